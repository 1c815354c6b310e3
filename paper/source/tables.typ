// The tables and figures that the article and the plain report share. Each is true of any run.

#import "style.typ": *

#let sources = results("sources/sources")
#let draws-words = (shared: "the same for all policies", independent: "separate for each policy")
#let fit-words = (in_sample: "In sample", real_time: "In real time")
#let or-dash(cell) = if cell == "" { "–" } else { cell }
#let bounds(low, high, digits: 1) = if low == "" { "–" } else { box(interval(low, high, digits)) }
// Rows by commodity, with its name beside the first.
#let by-commodity(names, rows-of) = names.map(name => rows-of(name).enumerate().map(((place, row)) => (if place == 0 { label-of(name) } else { "" }, row)))

// The settings and the data

#let settings-table(names) = {
  let fits = (
    in_sample: "in sample: once for each window, on a span that ends with that window",
    real_time: "in real time: each month, on all the past",
    rolling: "each month, on the last " + str(config.forecast.rolling_months) + " months",
    tuning_only: "once, on a span that ends with the tuning window",
  )
  let means = (
    study: "real price from the study's start on", tuning: "real price in the tuning window",
    evaluation: "real price in the evaluation window", nominal: "nominal price from the study's start on",
  )
  let forecast = config.forecast
  sheet(
    [The settings of the experiment.],
    ([Point], [Choice]),
    (
      ([Forecast], [autoregression of order #forecast.lags, #if forecast.constant [with] else [without] a constant, by least squares on real prices; #forecast.method, #months(config.horizon) ahead; #forecast.covariance covariance of the errors]),
      ([Fit, unless named], fits.at(config.fit)),
      ([Holding cost $h$], [#short(100 * config.holding_rate)% a year of the mean #means.at(config.holding_base), in the money of #box(config.deflator.base_month)]),
      ([Demand], [uniform on #short(config.demand.low) to #short(config.demand.high)\; #fixed(config.replicates, 0) replicates from seed #config.seed\; #draws-words.at(config.demand_draws)
        #if config.replicates > config.csv_replicates [(the tests and the splits use the first #fixed(config.csv_replicates, 0))]]),
      ([Risk weights], [$k = #short(published.original)$ for the original policy and $k = #short(published.revised)$ for the revised; cross-validation takes the cheapest $k$ on the grid #config.risk_weights.map(short).join(", "), and the #config.tie_break on a tie]),
      ([Golabi's policy], [recursion #config.golabi_nesting in time, on #if config.golabi_window == none [the forecast] else [the mean and spread of the last #config.golabi_window prices]]),
      ([A window's ends], [each starts with no stock, and the horizon shrinks at its end]),
      names.map(name => {
        let (label, unit, windows, ..) = config.commodities.at(name)
        let cost = results(name + "/" + config.fit + "/solutions").first().holding_cost
        (label, [#unit, $h = #fixed(cost, 4)$; history from #box(windows.history_start), study from #box(windows.study_start)\; tuning #span(windows.tuning), evaluation #span(windows.evaluation)])
      }),
    ),
    text-columns: 2, columns: (auto, 1fr),
  )
}

#let files-table() = sheet(
  [The files that this run read. The fingerprint is a hash of the values in the study's span.],
  ([Series], [Origin], [Months], [SHA-256 starts], [Fingerprint]),
  sources.filter(row => row.origin != "missing").map(row => (
    label-of(row.series), row.origin + ": " + row.route.split("/").last().split("?").first(),
    span((row.first, row.last)), raw(row.sha256.slice(0, 10)), raw(row.fingerprint),
  )),
  text-columns: 5,
)
#let notices = for row in sources.filter(row => row.origin != "missing" and row.notice != "") [_Notice on #label-of(row.series):_ #row.notice #parbreak()]
#let missing-prices = for row in where(sources, origin: "missing") {
  warning[*Missing: #label-of(row.series).* This run has no prices for it, and so no results. #row.notice]
}

// Savings

#let compared-policies = ("golabi", "original", "revised", "full_cover")
#let splits-table(names, policies) = sheet(
  [Savings in per cent of the bill, with 95% intervals for the luck of prices. Stock is the mean, in months of demand. A dash stands where no interval is valid.],
  ([], [Forecast fitted], [Policy], [Saving], [Interval], [Carry], [Timing], [Interval], [Stock]),
  by-commodity(names, name => {
    let rows = results(name + "/attribution").filter(row => row.policy in policies and (row.fit, row.policy) != ("in_sample", "full_cover"))
    rows.sorted(key: row => (row.span, row.fit, policies.position(policy => policy == row.policy))).map(row => (
      if row.policy != policies.first() { "" } else if row.span == "later" [Later, to #box(row.last)] else { fit-words.at(row.fit) },
      policy-name(row.policy), fixed(row.saving, 2), bounds(row.low, row.high), fixed(row.carry, 2),
      fixed(row.timing, 2), bounds(row.timing_low, row.timing_high), fixed(row.months_of_stock, 1),
    ))
  }),
  text-columns: 3, size: 8.5pt,
)

#let reallocation-table(names) = sheet(
  [The revised policy's cost less the original's, in per cent of the bill and on the same demands: with each at its own weight, and with both at one. A negative number is a saving.],
  ([], [Forecast fitted], [Each at its own $k$], [Both at $k = #short(published.original)$], [Both at $k = #short(published.revised)$]),
  by-commodity(names, name => fit-words.pairs().map(((fit, words)) => {
    let (at-original, at-revised) = ("reallocation", "weight").map(first => only(results(name + "/reallocation"), fit: fit, first_change: first))
    (words, (at-original.gap, at-original.reallocation_effect, at-revised.reallocation_effect).map(effect => fixed(effect, 3)))
  })),
  text-columns: 2,
)

#let extra-policies(names) = if config.extra_policies != () {
  let policies = distinct(results(names.first() + "/extra_policies/solutions"), "policy").map(name => if name == "full_cover" { "full_cover (own)" } else { name })
  splits-table(names, policies)
  sheet(
    [The added policies in the evaluation window, in real time. The lead is the saving less the original policy's, with its 95% interval for the luck of prices. A saving is detectable if these months would show it four times in five.],
    ([], [Policy], [$k$], [Lead], [Interval], [Detectable saving]),
    by-commodity(names, name => where(results(name + "/attribution"), span: "evaluation").filter(row => row.policy in policies).map(row => (
      policy-name(row.policy), short(row.risk_weight), fixed(row.over_original, 2), bounds(row.over_original_low, row.over_original_high), fixed(row.detectable, 1),
    ))),
    text-columns: 2,
  )
  picture("extra_policies", "extra_policies")
}

// The claims

#let paper-digits(claim) = claim.paper.split(".").at(1, default: "").len()
#let our-value(claim) = if claim.rule == "range" { fixed(claim.ours, paper-digits(claim)) } else if claim.measure == "weights_not_cheapest" { claim.ours.replace(" ", ", ") } else { or-dash(words(claim.ours)) }
// Whether Wilson's 95% interval for the share of seeds behind a verdict includes the share that it needs.
#let is-borderline(claim, draws) = {
  let (share, level) = (claim.at("agreeing_" + draws), float(claim.level))
  if claim.rule == "range" {
    let values = numbers(results(claim.commodity + if draws == config.demand_draws { "/seeds" } else { "/seeds_" + draws }), claim.measure)
    let (paper, slack) = (float(claim.paper), 0.5 * calc.pow(10.0, -paper-digits(claim)))
    share = calc.min(values.filter(value => value >= paper - slack).len(), values.filter(value => value <= paper + slack).len()) / values.len()
    level = (1 - level) / 2
  }
  calc.abs(float(share) - level) <= 1.96 * calc.sqrt(level * (1 - level) / config.repeats.seeds)
}
#let verdict-of(claim, draws) = {
  let verdict = claim.at("verdict_" + draws)
  if not verdict.ends-with("replicated") { return verdict }
  if verdict == "replicated" [holds] else [*fails*]
  if is-borderline(claim, draws) [°]
}
#let seeds-of(claim, draws) = if not claim.at("verdict_" + draws).ends-with("replicated") { "" } else if claim.rule == "range" {
  bounds(claim.at("low_" + draws), claim.at("high_" + draws), digits: calc.min(paper-digits(claim), if claim.measure == "anova_f" { 1 } else { 9 }))
} else { percent(claim.at("agreeing_" + draws)) }

#let claims-tables(names) = for name in names {
  sheet(
    [#label-of(name): Park's claims, with shared draws of demand and with a separate draw for each policy. Beside each verdict is the
      seeds' central range, or the share that agrees with Park. A ring (°) marks a verdict that other seeds could reverse, by Wilson's (1927) 95% interval for that share.],
    ([Claim], [Park], [This run], [Shared], [], [Separate], []),
    where(results("claims"), commodity: name).map(row => (
      [#row.claim#if row.basis == "inferred" [ (inferred)]], words(row.paper), if row.verdict == "not judged" [–] else if row.ours == row.paper [the same] else { our-value(row) },
      draws-words.keys().map(draws => (verdict-of(row, draws), seeds-of(row, draws))),
    )),
    text-columns: 7, columns: (2.6fr, 1fr, 1fr, auto, auto, auto, auto), size: 8pt,
  )
}

#let diagnoses-table() = if results("diagnoses") != () {
  sheet(
    [For each claim that fails, the first cause for which the run has evidence.],
    ([], [Claim], [Cause], [Evidence]),
    by-commodity(distinct(results("diagnoses"), "commodity"), name => where(results("diagnoses"), commodity: name).map(row => (row.claim, row.cause, row.diagnosis))),
    text-columns: 4, columns: (0.7fr, 1.3fr, 0.8fr, 3.4fr), size: 8pt,
  )
}

// Tests and checks

#let tests-tables(names) = {
  let is-paired = config.demand_draws == "shared"
  sheet(
    [Analyses of variance of total cost, which weigh only the noise of demand. #if is-paired [The repeated-measures ANOVA allows for the shared demands, with the Greenhouse-Geisser correction.]],
    ([], [Weights], [$k$ original, revised], [One-way $F$], [p-value], ..if is-paired { ([Repeated-measures $F$], [p-value]) }),
    by-commodity(names, name => (published: "Fixed", cross_validated: "Cross-validated").pairs().map(((choice, title)) => (
      title,
      ("original", "revised").map(policy => short(only(results(name + "/risk_weights"), choice: choice, policy: policy).risk_weight)).join(", "),
      where(results(name + "/statistics/anova"), choice: choice).map(row => (fixed(row.f, 2), p-value(row.p_value))),
    ))),
    text-columns: 2,
  )
  if is-paired {
    sheet(
      [The revised policy's total cost less each other policy's, at the fixed weights and in the prices' currency, with
        Bonferroni's 95% intervals and Holm's p-values over all six pairs. These too weigh only the noise of demand.],
      ([], [Against], [Difference], [Interval], [% of the other's cost], [p-value]),
      by-commodity(names, name => where(results(name + "/statistics/comparisons"), choice: "published", policy: "revised").map(row => (
        policy-name(row.baseline), fixed(row.difference, 1), bounds(row.difference_low, row.difference_high), fixed(row.difference_percent, 2), p-value(row.p_holm),
      ))),
      text-columns: 2,
    )
  }
}

#let tiny(value) = if float(value) == 0 [0] else {
  let power = calc.floor(calc.log(float(value) / 0.95))  // 9.5 rounds up to the next power.
  $#fixed(float(value) / calc.pow(10.0, power), 0) times 10^#power$
}
#let audit-table() = sheet(
  [The audit. Differences are in units of demand, except the last, which is a share of cost.],
  ([Check], [Cases], [Largest difference]),
  distinct(results("audit"), "check").map(name => {
    let rows = where(results("audit"), check: name)
    (name, fixed(numbers(rows, "cases").sum(), 0), tiny(calc.max(..numbers(rows, "largest_difference"))))
  }),
)

// Figures

#let timeline-figure(name) = picture("timeline_" + name, "timeline", about: label-of(name), width: 80%)
#let further-figures(names) = {
  picture("cross_validation", "cross_validation")
  picture("placebo", "placebo")
  picture("look_ahead", "look_ahead", width: 80%)
  picture("holding", "holding", width: 88%)
  for name in names { timeline-figure(name) }
}
#let diagrams = {
  picture("fig01_original_algorithm", "original_algorithm")
  picture("fig02_monthly_loop", "monthly_loop")
  picture("fig03_revised_algorithm", "revised_algorithm")
}
#let commodity-figures(name) = for stem in facts.figures.at(name) {
  picture(stem, stem.slice(7 + name.len()), about: label-of(name), width: 88%)
}
