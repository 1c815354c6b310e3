// One commodity's five figures, each after the words on it.

#import "style.typ": *

#let commodity-section(name) = {
  let (prices, costs, histograms, weight-costs, weight-variance) = facts.figures.at(name).map(stem => (
    body: picture(stem, stem.slice(7 + name.len()), about: label-of(name), width: 94%), link: ref(label(stem)),
  ))
  let real = results(name + "/prices").filter(row => row.month >= config.commodities.at(name).windows.evaluation.first())
  let (low, ..others, high) = real.sorted(key: row => float(row.real))
  let summary = results(name + "/evaluation/summary")
  let cost(policy) = (if policy in published { only(summary, policy: policy, risk_weight: published.at(policy)) } else { only(summary, policy: policy) }).cost_ratio
  let revised = where(summary, policy: "revised")
  let lowest(column) = revised.sorted(key: row => float(row.at(column))).first()
  let tuned = float(only(results(name + "/risk_weights"), choice: "cross_validated", policy: "original").risk_weight)
  let fixed-weights = if not has-paper-weights [the configured weights] else if name == "wti" [the published weights] else [Park's weights for WTI]
  let tuned-ratio = float(only(summary, policy: "original", risk_weight: tuned).cost_ratio)
  let beating = revised.filter(row => float(row.cost_ratio) < tuned-ratio - 1e-9).map(row => row.risk_weight)
  let normality = numbers(where(results(name + "/statistics/normality"), choice: "published").filter(row => row.policy in paper-policies), "w")
  [
    = Results for #label-of(name)

    In the evaluation window the real price runs from #fixed(low.real, 2) in #box(low.month) to #fixed(high.real, 2) in
    #box(high.month) (#prices.link). Against no forward buying, and at #fixed-weights, Golabi's policy
    #saving(cost("golabi")), the original policy #saving(cost("original")), and the revised one
    #saving(cost("revised")) (#costs.link).

    #prices.body
    #costs.body

    #histograms.link shows how total cost varies with demand#if normality != () [\; Shapiro-Wilk's $W$ is #interval(calc.min(..normality), calc.max(..normality), 3)].

    #histograms.body

    The revised policy is cheapest at $k = #short(lowest("total_cost").risk_weight)$, where it
    #saving(lowest("total_cost").cost_ratio)\; at $k = #short(revised.last().risk_weight)$ it
    #saving(revised.last().cost_ratio) (#weight-costs.link). In this run its variance is lowest at
    $k = #short(lowest("variance").risk_weight)$ (#weight-variance.link).

    #if tuned != published.original [
      As in the paper, #weight-costs.link draws the original policy at its cross-validated weight, here
      $k = #short(tuned)$, where it #saving(tuned-ratio)\; the revised one is cheaper than that at
      #if beating == () [no $k$] else [$k = #beating.map(short).join(", ")$]. The claims of @claims
      hold the original at $k = #short(published.original)$ unless they say “cross-validated”, so
      there the revised policy can win where it loses in the figure.
    ]

    #weight-costs.body
    #weight-variance.body
  ]
}
