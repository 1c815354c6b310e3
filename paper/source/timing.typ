// When the money is made.

#import "findings.typ": *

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

== When the money is made <timing>

#listed(commodities.map(name => ref(label("timeline_" + name)))) #if commodities.len() == 1 [follows] else [follow] each policy's
saving against buying as needed, month by month. For the revised policy, we name the shortest run of months
that gives more than half of its final saving or loss. The run is picked after the fact, and every percentage
is of the whole window's cost.
#for name in commodities [
  On #name-of(name), in sample, #when(name, "in_sample"). In real time, #when(name, "real_time").
]

#for name in commodities { picture("timeline_" + name, "timeline", about: label-of(name), width: 84%) }
