// The paper's gap between its two policies, split in two; and when the money is made.

#import "style.typ": *

#let (original: before, revised: after) = config.published_risk_weights
#let fit-words = (in_sample: "in sample", real_time: "in real time")
#let signed(value) = {
  let text = fixed(value, 3)
  if float(value) > 0 and text != fixed(0, 3) { "+" + text } else { text }
}

// The shortest run of months that gives more than half of the final saving, or of the final loss.
#let main-stretch(rows) = {
  let totals = (0,) + numbers(rows, "cumulative_saving")
  for length in range(1, totals.len()) {
    let shares = totals.zip(totals.slice(length)).map(((from, to)) => (to - from) / totals.last())
    let share = calc.max(..shares)
    if share > 0.5 {
      let first = shares.position(other => other == share)
      return (months: rows.slice(first, first + length).map(row => row.month), amount: share * totals.last())
    }
  }
}
#let outcome(amount) = saving(100 - amount)
#let when(name, fit) = {
  let rows = where(results(name + "/timeline"), fit: fit, policy: "revised")
  let total = float(rows.last().cumulative_saving)
  if fixed(total, 2) == fixed(0, 2) { return [it ends level with buying as needed] }
  let (months, amount) = main-stretch(rows)
  let stretch = if months.len() == 1 [#box(months.first()) alone] else [the #months.len() months #span((months.first(), months.last()))]
  [it #outcome(total) in all]
  if months.len() < rows.len() [. It #outcome(amount) in #stretch, and #outcome(total - amount) in the other #(rows.len() - months.len())]
}

#if commodities != () [
  = What reallocation is worth <reallocation>

  #if before == after [
    Both policies have $k = #short(after)$ in this run, so the whole gap between them is due to reallocation.
  ] else [
    Reallocation is the paper's contribution, but the comparison at the #published-word weights changes two things at
    once: the original policy has $k = #short(before)$, and the revised one $k = #short(after)$. @split makes one
    change at a time. The two interact, so it gives both orders.
  ]
  A point is 1% of the cost with no forward buying, and a negative number is a saving. All policies
  see the same demands here#if config.demand_draws != "shared" [, so their
  costs differ from those in the rest of this report].

  #for name in commodities {
    let rows = results(name + "/reallocation")
    let effects = numbers(rows, "reallocation_effect")
    let size(row, column) = calc.round(calc.abs(float(row.at(column))), digits: 3)
    let outweighed = rows.filter(row => size(row, "weight_effect") > size(row, "reallocation_effect"))
    [- #label-of(name): over both fits, reallocation alone changes the cost by
      #(calc.min(..effects), calc.max(..effects)).map(signed).dedup().join(" to ") points.
      #if before != after [The change of $k$ is the larger part in #outweighed.len() of the #rows.len() splits.]]
  }

  #sheet(
    [The revised policy's cost less the original's, in points, and its two parts in either order.],
    (
      [Commodity], [Forecast fitted], [Gap], [Change of $k$ \ first], [then \ reallocation],
      [Reallocation \ first], [then \ change of $k$],
    ),
    commodities.map(name => fit-words.pairs().map(((fit, fitted)) => {
      let (one, other) = ("weight", "reallocation").map(first => only(results(name + "/reallocation"), fit: fit, first_change: first))
      (
        if fit == "in_sample" { label-of(name) } else { "" }, fitted,
        (one.gap, one.weight_effect, one.reallocation_effect, other.reallocation_effect, other.weight_effect).map(signed),
      )
    })),
    text-columns: 2,
  ) <split>

  *When the money is made.* The figures follow each policy's saving against buying as needed, month
  by month. For the revised policy, we name the shortest run of months that gives more than half of
  its final saving or loss. The run is picked after the fact, and every percentage is of the whole
  window's cost.

  #for name in commodities [
    - #label-of(name): in sample, #when(name, "in_sample"). In real time, #when(name, "real_time").
  ]

  #for name in commodities { picture("timeline_" + name, "timeline", about: label-of(name)) }
]
