#import "style.typ": *

#let is-paired = config.demand_draws == "shared"
#let baselines = if is-paired { paper-policies } else { () }

= Extra policies <extra>

The config adds policies that are not the paper's. They meet #if is-paired [the same demands] else [their own demands, so there are no paired tests,] at the same prices, and
have no part in the claims. An extra policy always forecasts in real time, from the past alone.
#if not is-paired [The right column of @extra_policies is the fair comparison.] else if config.fit == "in_sample" [
  *The paired tests are therefore uneven:* under this run's #raw(config.fit) fit, the paper's
  forecasts have seen the months that they predict. The right column of @extra_policies is the fair comparison,
  and `fit: real_time` makes the tests fair too.
] else [In the paired tests, the paper's policies use this run's #raw(config.fit) fit.]

#for name in commodities {
  let weights = results(name + "/risk_weights")
  let costs = where(results(name + "/fits"), fit: "real_time")
  let tests = results(name + "/statistics/comparisons")
  let line(policy, choice) = {
    let k = only(weights, choice: choice, policy: policy).risk_weight
    (
      if choice == "published" { policy-name(policy) } else { "" },
      short(k) + if choice == "published" { " (default)" } else { " (CV)" },
      fixed(only(costs, policy: policy, risk_weight: if k == "" { k } else { float(k) }).cost_ratio, 2),
      baselines.map(baseline => {
        let test = only(tests, choice: choice, policy: policy, baseline: baseline)
        box[#fixed(test.difference_percent, 2) (#p-value(test.p_holm))]
      }),
    )
  }
  sheet(
    [#label-of(name): total cost in the evaluation window, as a percentage of the cost with no forward
      buying, at the default and the cross-validated (CV) $k$. #if is-paired [Then the difference in per cent from
      each of the paper's policies, at its #published-word or cross-validated $k$ to match; below zero, the
      extra policy is cheaper. In brackets is Holm's $p$ over the row's four paired tests.]],
    ([Policy], [$k$], [Cost], ..baselines.map(policy-name)),
    distinct(weights, "policy").filter(policy => policy not in paper-policies).map(policy => (
      ("published", "cross_validated").map(choice => line(policy, choice))
    )),
    text-columns: 2, columns: (1fr,) + (auto,) * (2 + baselines.len()), size: 8.5pt,
  )
}
#picture("extra_policies", "extra_policies")
