#import "style.typ": *

= What does buying ahead do to the risk from prices?

The paper's variance comes from demand, along one path of prices, so it says little about the risk that
its model weighs. We fix demand, scale prices as in the panel, and measure that risk in two ways.

/ The budget gap: is a month's realised cost less its budget from three months before, when stock
  already bought is taken at cost and the rest at the real-time forecast. We give its root mean square
  over the evaluation window.
/ The spread and the tail: are those of total cost over #config.studies.paths paths of two years. They
  start where the evaluation window ends, and resample the past's monthly changes in blocks of twelve,
  with no trend on average. The model is fitted once, at their start.

*These costs differ from the replication report's, and can differ in sign.* Here $h$ is a share of the mean price
up to the evaluation's first month, which a buyer would have known. The report's default takes the mean over
the whole study, which makes storage dearer where prices rose, as oil's did. Its section on the holding cost
shows the same change of sign. Scaling a series also changes what a given $k$ means, most of all for aluminium,
whose price per kilogram is multiplied many times.

#for name in commodities {
  let rows = results("studies/price_risk/" + name)
  let base = only(rows, policy: "no_forward")
  let revised = where(rows, policy: "revised")
  let last = highest(revised, "risk_weight")
  // The two policies are compared at one k: the nearest to the published one that both ran at.
  let shared = numbers(revised, "risk_weight").filter(k => where(rows, policy: "original", risk_weight: k) != ())
  let weight = shared.sorted(key: k => calc.abs(k - config.published_risk_weights.revised)).first()
  let (ours, theirs) = ("revised", "original").map(policy => only(rows, policy: policy, risk_weight: weight))
  let gains = numbers(revised, "gain_at_equal_spread")
  [
    *#label-of(name).* From buying as needed to the revised policy at $k = #short(last.risk_weight)$,
    the spread goes from #fixed(base.spread, 1) to #fixed(last.spread, 1), the tail from
    #fixed(base.tail, 0) to #fixed(last.tail, 0), and the mean cost to #fixed(last.path_cost, 1).
    At $k = #weight$ the budget gap is #fixed(ours.budget_gap, 1), against #fixed(theirs.budget_gap, 1)
    for the original policy and #fixed(base.budget_gap, 1) as needed. There, reallocation changes the
    mean cost by #fixed(float(ours.path_cost) - float(theirs.path_cost), 2) (± #fixed(ours.difference_margin, 2))
    points and the spread by #fixed(float(ours.spread) - float(theirs.spread), 2).
    #if gains != () [
      At equal spread, the revised policy is cheaper by #interval(calc.min(..gains), calc.max(..gains), 2)
      points over the grid, so reallocation
      #if calc.max(..gains.map(calc.abs)) < 0.25 [barely moves the frontier] else [moves the frontier by more than a quarter of a point].
    ]

  ]
}
#if commodities != () { picture("studies/price_risk", "price_risk") }
