#import "style.typ": *

#let panel = results("studies/panel")
#let inputs = results("studies/inputs")
#let group-names = (imf: "IMF commodities", fuels: "EIA fuels")
#let groups = group-names.keys().filter(group => where(panel, group: group) != ())
#let policies = distinct(panel, "policy")
#let members(..keys) = where(panel, ..keys).filter(row => row.series != "mean")
#let estimate(rows) = if rows == () [–] else {
  let row = rows.first()
  [#fixed(row.cost_ratio, 2) (#interval(row.low, row.high, 1))]
}

= Does buying ahead pay in real time?

#for row in where(inputs, group: "imf", found: "False") {
  warning[*The IMF's panel is missing,* so this chapter rests on the embedded fuels. #row.origin]
}
#for row in where(inputs, group: "imf").filter(row => row.notice != "") {
  warning[*Other data.* #row.notice]
}

#let group = groups.find(group => where(panel, group: group, span: "later") != ())
#if group != none {
  let mean(policy) = only(panel, group: group, span: "later", series: "mean", policy: policy)
  let own = members(group: group, span: "later", policy: "recommended")
  let worst = highest(own, "cost_ratio")
  let ours = mean("recommended")
  [
    Over #own.len() #group-names.at(group) and #span((ours.first, ours.last)), the paper's revised
    policy #saving(mean("revised").cost_ratio) on average, and *the recommended policy
    #saving(ours.cost_ratio)*, which
    #if float(ours.high) < 100 or float(ours.low) > 100 [can] else [cannot] be told from zero. It is
    cheaper than buying as needed on #own.filter(row => float(row.cost_ratio) < 100).len() of the
    series; on the median one it #saving(median(numbers(own, "cost_ratio"))), and on the worst
    (#worst.series) it #saving(worst.cost_ratio). Perfect foresight #saving(mean("perfect_foresight").cost_ratio).
    #for policy in other-policies(panel) [_#policy-name(policy)_ #saving(mean(policy).cost_ratio) on average. ]
  ]
}

*Method.* The IMF's panel is its dollar series that are complete and positive over
#span((config.studies.history_start, config.studies.later.last())), and unchanged in under a tenth of
the months. The fuels are EIA's spot prices, each from five years after it starts. Every series is
scaled so that its mean up to a span's first month is 46, about WTI's level, which keeps the meaning
of the paper's $k$. Demand is 100 a month, plans look #months(config.horizon) ahead, and holding costs
#short(100 * config.holding_rate)% a year of that mean. The paper's policies refit AR(6) each month,
with $k = #config.published_risk_weights.original$ for the original and
$k = #config.published_risk_weights.revised$ for the revised one. Each 95% interval is the wider
of two $t$ intervals on the monthly savings: one treats the months as uncorrelated, and the other allows
for runs of good or bad months. Savings are averaged over the series month by month, which keeps
their common shocks. `docs/evidence.md` gives the method and its error rates.

*The recommended policy* forecasts the change in the log price from last month's change, the past
year's trend, the gap to the recent level and the calendar month. Each effect starts at what
commodities have in common, and moves towards the series' own record. It buys ahead only when the
expected gain clears the holding cost and a margin that grows with volatility and lead. It was designed
on prices up to 2012-06, so its results up to that month flatter it. It keeps less of a forecast rise
once the price is far above its recent level, a limit that was also designed on prices up to 2012-06,
and on simulated booms.
`docs/evidence.md` gives its constants, and how they were chosen.

#sheet(
  [Mean real-time cost over the series, with 95% intervals, and the worst series on the later span.],
  ([Series], [Policy], span(config.studies.design), [From #config.studies.later.first()], [Worst]),
  groups.map(group => policies.map(policy => {
    let later = numbers(members(group: group, span: "later", policy: policy), "cost_ratio")
    (
      if policy == policies.first() { group-names.at(group) } else { "" }, policy-name(policy),
      ("design", "later").map(name => estimate(where(panel, group: group, span: name, series: "mean", policy: policy))),
      if later == () [–] else { fixed(calc.max(..later), 2) },
    )
  })),
  text-columns: 2,
)
#picture("studies/panel", "panel")

#let carried = members(group: "commodities", span: "later", policy: "recommended")
#if carried != () {
  sheet(
    [The replication's commodities, carried on to the end of their monthly files: real-time cost with 95% intervals.
      The series are scaled as above, so $h$ and the meaning of $k$ differ from those of the replication report, which
      keeps the paper's own.],
    ([Policy], ..carried.map(row => [#label-of(row.series), #span((row.first, row.last))])),
    policies.map(policy => (
      policy-name(policy),
      carried.map(row => estimate(members(group: "commodities", span: "later", policy: policy, series: row.series))),
    )),
  )
}

#let accuracy = where(results("studies/accuracy"), span: "later")
#let forecasters = distinct(accuracy, "forecaster")
#let forecaster-names = (autoregression: "AR(6)", shrinkage: "Recommended")
#sheet(
  [Next month's forecasts on the later span, as medians over the series. Skill is the share of squared
    error removed, against a forecast of no change.],
  ([Series], [Forecaster], [Skill (%)], [Outcomes in the 90% interval (%)]),
  groups.filter(group => where(accuracy, group: group) != ()).map(group => forecasters.map(key => (
    if key == forecasters.first() { group-names.at(group) } else { "" },
    forecaster-names.at(key, default: policy-name(key)),
    ("skill", "coverage").map(column => fixed(median(numbers(where(accuracy, group: group, forecaster: key), column)), 1)),
  ))),
  text-columns: 2,
)
