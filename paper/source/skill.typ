#import "style.typ": *

= How good must the forecast be?

The paper leaves open how the forecast's accuracy affects its result. We take the evaluation window's
prices, remove their trend, and give the buyer a signal of each coming monthly change: the truth mixed
with noise, in #config.studies.paths draws. The signal's correlation with the truth runs from 0 to 1,
and is the same at every lead, which is kinder than any real forecast. Its square compares with the
skill in the first chapter. The policies ignore risk, so that only accuracy matters.

#if commodities != () {
  let titles = (revised: [Revised, $k = 0$], recommended: [Recommended rule])
  let policies(name) = distinct(results("studies/skill/" + name), "policy")
  let first(name, forecaster, policy) = only(results("studies/skill/" + name), forecaster: forecaster, policy: policy)
  for name in commodities [
    #label-of(name): taking its forecasts at face value, the revised policy breaks even at a correlation of
    #fixed(first(name, "overconfident", "revised").break_even, 2), and pays in 95% of draws from
    #fixed(first(name, "overconfident", "revised").reliable, 2). With perfect forecasts it
    #saving(highest(where(results("studies/skill/" + name), policy: "revised"), "correlation").cost_ratio).
  ]
  sheet(
    [The correlation from which buying ahead does not lose: on average, and in 95% of draws.],
    ([Commodity], [Policy], [Calibrated: on average], [95% of draws], [Overconfident: on average], [95% of draws]),
    commodities.map(name => policies(name).map(policy => (
      if policy == policies(name).first() { label-of(name) } else { "" }, titles.at(policy, default: policy-name(policy)),
      ("calibrated", "overconfident").map(kind => ("break_even", "reliable").map(column => fixed(first(name, kind, policy).at(column), 2))),
    ))),
    text-columns: 2,
  )
  picture("studies/skill", "skill")
}
