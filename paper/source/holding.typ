// How much the result owes to the holding cost.

#import "findings.typ": *

== The holding cost <holding-cost>

The paper sets the yearly cost of holding a unit at 10% of “the mean price”, and does not say of which
months. Where prices rise, that matters: a mean over the early months makes storage cheap. @bases and
@holding vary both the months and the rate, with the history from its configured start.
#for name in commodities {
  let rows = results(name + "/holding")
  let costs(fit) = numbers(where(rows, fit: fit), "cost_ratio")
  let gaps = costs("real_time").zip(costs("in_sample")).map(((real, seen)) => real - seen)
  let rates = numbers(rows, "holding_rate").map(rate => 100 * rate)
  let real = numbers(where(rows, fit: "real_time", holding_rate: config.holding_rate), "cost_ratio")
  [On #name-of(name), over all three means and rates of #extent(rates, 1)%, the real-time cost less the
    in-sample one is #extent(gaps, 1) points. At #short(100 * config.holding_rate)%, the real-time cost is
    #extent(real, 2)% of buying as needed#if calc.min(..real) < 100 and 100 < calc.max(..real) [, so whether it saves or loses depends on the choice of mean]. ]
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

#picture("holding", "holding", width: 88%)
