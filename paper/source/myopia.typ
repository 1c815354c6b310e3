#import "style.typ": *

= What does it cost to be myopic?

The paper's policies stand in for the dynamic program of its equation (1). With known demand, that
program splits into one stopping problem for each unit. Let $g$ be the expected gain from waiting one
month, and $W_m$ the worth of waiting with $m$ months to go. Then
$ W_0 = 0, quad W_m = max(0, g + "E"[W_(m-1) "next month"]), $
and a unit is bought as soon as $W_m = 0$. We find the expectation by regression on simulated states of
the in-sample AR(6), and score every policy on #(4 * config.studies.paths) fresh paths as long as the
evaluation window. All policies know the true process, which being normal can stray below zero. The regression makes our optimum approximate, so
the price of myopia that we find is, sampling error aside, a lower bound.

#if commodities != () {
  let cell(name, policy) = only(results("studies/myopia/" + name), policy: policy)
  for name in commodities [
    #label-of(name): the optimal policy #saving(cell(name, "optimal").cost_ratio). The myopic policy is
    #fixed(cell(name, "revised").excess, 2) points above it, and Golabi's, which takes prices to be
    independent, #fixed(cell(name, "golabi").excess, 2). Looking 24 months ahead changes the cost by
    #fixed(cell(name, "optimal_long").excess, 2) points.
  ]
  [These are gains within a model that is known exactly. The first chapter shows what is left in practice.]
  let titles = (
    optimal: [Optimal, #months(config.horizon) ahead], revised: [Myopic (revised, $k = 0$)],
    recommended: [Recommended policy], optimal_long: [Optimal, 24 months ahead],
  )
  // The yardstick comes first, and the policies that know more than it last.
  let policies = distinct(results("studies/myopia/" + commodities.first()), "policy").sorted(key: policy => (optimal: 0, optimal_long: 2, perfect_foresight: 3).at(policy, default: 1))
  sheet(
    [Mean cost on simulated paths, and its excess over the optimal policy's, with a 95% margin.],
    ([Policy], ..commodities.map(name => (label-of(name), [Excess])).flatten()),
    policies.map(policy => (titles.at(policy, default: policy-name(policy)), commodities.map(name => {
      let row = cell(name, policy)
      (fixed(row.cost_ratio, 2), if policy == "optimal" [] else [#fixed(row.excess, 2) ± #fixed(row.excess_margin, 2)])
    }))),
  )
}
