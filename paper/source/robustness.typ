// How much the result owes to the holding cost, and what happened after the paper's last month.

#import "style.typ": *

#let base-words = (study: "the whole study", tuning: "the tuning window", evaluation: "the evaluation window")

#if commodities != () [
  = The holding cost <holding-cost>

  The paper sets the yearly cost of holding a unit at 10% of “the mean price”, and does not say of which
  months. Where prices rose, that matters: a mean over the early months makes storage cheap. Only the
  tuning window's mean is known when the evaluation begins. The other two see the evaluation months, so
  with them even a forecast fitted in real time is not wholly free of hindsight. @bases and @holding vary
  both the months and the rate.

  #for name in commodities {
    let rows = results(name + "/holding")
    let gaps = numbers(where(rows, fit: "real_time"), "cost_ratio").zip(numbers(where(rows, fit: "in_sample"), "cost_ratio")).map(((real, seen)) => real - seen)
    let rates = numbers(rows, "holding_rate").map(rate => 100 * rate)
    let real = over-bases(name, "real_time")
    [- #label-of(name): over all three means, and rates of #extent(rates, 1)%, the real-time cost less the
      in-sample one is #extent(gaps, 1) points. At #short(100 * config.holding_rate)%, the real-time cost is
      #extent(real, 2)% of buying as needed#if calc.min(..real) < 100 and 100 < calc.max(..real) [, so *whether it saves or loses depends on the choice of mean*].]
  }

  #sheet(
    [The revised policy's cost at the #published-word $k$, as a percentage of buying as needed, when $h$ is
      #short(100 * config.holding_rate)% a year of each mean. In real time, the policy saves below the
      break-even rate, which is interpolated; a dash means that it lies outside the rates tried.],
    ([Commodity], [Mean over], [Mean price], [In sample], [In real time], [Break-even rate]),
    commodities.map(name => base-words.pairs().map(((base, months)) => {
      let even = only(results(name + "/break_even"), fit: "real_time", holding_base: base)
      let cost(fit) = only(results(name + "/holding"), fit: fit, holding_base: base, holding_rate: config.holding_rate).cost_ratio
      (
        if base == "study" { label-of(name) } else { "" }, months, fixed(even.mean_price, 2),
        fixed(cost("in_sample"), 2), fixed(cost("real_time"), 2),
        if even.break_even_rate == "" { "–" } else { fixed(100 * float(even.break_even_rate), 1) + "%" },
      )
    })),
    text-columns: 2,
  ) <bases>

  #picture("holding", "holding", width: 94%)

  = Did it hold afterwards? <afterwards>

  We ran the paper's two policies on from the end of the evaluation window to the end of the data, with
  nothing tuned again: the #published-word weights, this study's $h$, and the forecast refitted each month on the
  past alone. Demand is fixed at its mean. Each interval allows for chance in the monthly savings, runs of
  good and bad months included (`docs/evidence.md`). `snakemake studies` asks the same of many more commodities.

  #let later = commodities.map(name => results(name + "/after_publication").map(row => row + (name: name))).flatten()
  #if later != () {
    sheet(
      [Cost after the evaluation window, as a percentage of buying as needed.],
      ([Commodity], [Months], [Policy], [$k$], [Cost], [95% interval]),
      later.map(row => (
        if row.policy == "original" { (label-of(row.name), span((row.first, row.last))) } else { ("", "") },
        policy-name(row.policy), short(row.risk_weight), fixed(row.cost_ratio, 2),
        if row.low == "" { "–" } else { interval(row.low, row.high, 1) },
      )),
      text-columns: 3,
    )
  }
  #for name in commodities {
    let source = only(results("sources/sources"), series: name)
    let cut-short = source.notice.find(regex("After the evaluation window, .*"))
    if cut-short != none [
      *#label-of(name).* #cut-short #parbreak()
    ] else if where(later, name: name) == () [
      *#label-of(name).* The prices end in #source.last, too soon after the evaluation window. #parbreak()
    ]
  }
]
