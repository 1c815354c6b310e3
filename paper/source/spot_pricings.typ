#import "style.typ": *

== Does it hold beyond crude oil?

#let source = only(results("studies/spot_inputs"), group: "spot")
#if source.notice != "" { warning[*Other data.* #source.notice] }

#let ratios = results("studies/spot_pricings")
#if ratios == () {
  warning[*The study of EIA's eleven spot prices was not run:* it needs enough of their daily quotes. #if source.found == "False" { source.origin }]
} else {
  let cases = (("spot", "none"), ("previous-month", "none"), ("previous-month", "storage_limit"))
  let headings = ([Spot], [Previous month, \ no limit], [Previous month, \ one month's room])
  let (spot, free, stored) = cases.map(((pricing, limit)) => where(ratios, pricing: pricing, limit: limit))
  let days = distinct(ratios, "order_day")
  let names = distinct(ratios, "series").filter(name => name != "mean")
  let means(rows) = where(rows, series: "mean")
  let members(rows) = rows.filter(row => row.series != "mean")
  let mean-ratio(rows) = numbers(rows, "cost_ratio").sum() / rows.len()
  let ranked(rows) = names.sorted(key: name => mean-ratio(where(rows, series: name)))
  let is-told(row) = float(row.high) < 100 or float(row.low) > 100
  let on-days(rows) = [#if rows.len() == 1 [day] else [days] #listed(distinct(rows, "order_day"))]
  let verdict(rows) = {
    let told = means(rows).filter(is-told)
    let untold = means(rows).filter(row => not is-told(row))
    if untold == () [can be told from zero on every order day] else if told == () [cannot be told from zero on any order day] else [
      cannot reliably be told from zero: its interval includes zero on #on-days(untold), though not on #on-days(told)]
  }
  let worst(rows) = {
    let name = ranked(rows).last()
    let year = highest(members(rows), "worst_ratio")
    [It does worst on #name, where it #saving(mean-ratio(where(rows, series: name))). In the worst calendar
      year of any series and day it #saving(year.worst_ratio) (#year.series in #year.worst_year, on day #year.order_day).]
  }
  let whole = means(spot).first()
  [
    The recommended policy, unchanged, was run in the same way on #names.len() of EIA's daily spot prices, with
    orders on #on-days(ratios). The span is #span((whole.first, whole.last)), or starts five years after a series does. Each saving in
    the text is a mean over those days. The interval of the mean over series keeps their common shocks, as
    in the panel. The series move together, and the span includes the years on which the policy was designed.

    *At the spot quote the policy #saving(mean-ratio(means(spot))) on average, which #verdict(spot).*
    #if names.len() > 3 {
      let best = ranked(spot).slice(0, 3)
      let (leading, others) = (true, false).map(is-best => members(spot).filter(row => (row.series in best) == is-best))
      [On the three series where it does best (#listed(best)) it #saving(mean-ratio(leading)), and on the others it #saving(mean-ratio(others)).]
    }
    #worst(spot)

    At the previous month's average with no limit it #saving(mean-ratio(means(free))), which #verdict(free).
    #worst(free) With one month's room it #saving(mean-ratio(means(stored))), which #verdict(stored). #worst(stored)
  ]
  sheet(
    [The recommended policy's mean cost over the series, with 95% intervals.],
    ([Order day], ..headings),
    days.map(day => (day, (spot, free, stored).map(rows => {
      let row = only(means(rows), order_day: day)
      [#fixed(row.cost_ratio, 2) (#interval(row.low, row.high, 2))]
    }))),
  )
  sheet(
    [The range of each series' cost over the order days, and in brackets its cost in the worst calendar year on any of them.],
    ([Series], [From], ..headings),
    names.map(name => (name, only(spot, series: name).first, (spot, free, stored).map(rows => {
      let series = where(rows, series: name)
      [#extent(numbers(series, "cost_ratio"), 1) (#fixed(highest(series, "worst_ratio").worst_ratio, 1))]
    }))),
    size: 8.5pt,
  )
}
