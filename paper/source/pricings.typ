#import "style.typ": *

= What does it save at the price that a buyer pays?

An order may pay the month's _average_, the _spot_ quote of the day on which it is placed, or the average
of the _previous month_, as under many metal contracts and alloy surcharges. A monthly average tends to
rise after a rise even when daily prices are a random walk, but by the time that it is known nobody can
deal at it. A back-test on averages can therefore find a saving that no spot buyer could have had.

#for row in where(results("studies/inputs"), group: "daily").filter(row => row.notice != "") {
  warning[*Other data.* #row.notice]
}

#let ratios = results("studies/pricings")
#if ratios == () {
  let row = only(results("studies/inputs"), group: "daily")
  warning[*This study was not run:* it needs enough of WTI's daily quotes. #if row.found == "False" { row.origin }]
} else {
  let day = only(ratios, pricing: "spot").order_day
  let usual = where(ratios, order_day: day)
  let cases = (("average", "none"), ("spot", "none"), ("previous-month", "none"), ("previous-month", "storage_limit"))
  let headings = ([Average], [Spot], [Previous month, \ no limit], [Previous month, \ one month's room])
  let across(span: "whole", policy: "recommended") = cases.map(((pricing, limit)) => only(usual, pricing: pricing, limit: limit, span: span, policy: policy))
  let estimate(row) = [#fixed(row.cost_ratio, 2) (#interval(row.low, row.high, 1))]
  let told(row) = if float(row.high) < 100 or float(row.low) > 100 [can] else [cannot]
  let (average, spot, free, stored) = across()
  let formula = where(ratios, pricing: "previous-month", span: "whole", policy: "recommended")
  let caps = where(formula, limit: "maximum_order")
  let days = distinct(formula, "order_day")
  let on(day, limit) = only(formula, order_day: day, limit: limit)
  [
    On WTI over #span((spot.first, spot.last)), the recommended policy #saving(average.cost_ratio) on
    averages, which #told(average) be told from zero. At WTI's spot quote it #saving(spot.cost_ratio), which
    #told(spot). *At the previous month's average it #saving(free.cost_ratio) with no limit, and
    #saving(stored.cost_ratio) with room for one month's stock.* There, much of next month's price is known
    before this month's expires, so the buyer hardly needs a forecast.

    *Method.* These are the runs of `forwardbuy backtest` on EIA's daily quotes, in nominal dollars. There is
    one order a month, on day #day, which knows the quotes up to and including that day. Demand is
    constant, plans look #months(config.horizon) ahead, and holding costs #short(100 * config.holding_rate)% a year of
    the month's price. Each policy has that command's default attitude to risk. The intervals are found
    as in the panel.
  ]
  sheet(
    [Cost on WTI under each pricing, with 95% intervals. Each shorter span is a back-test of its own, which starts with no stock.],
    ([Policy], ..headings),
    (
      distinct(where(usual, pricing: "spot"), "policy").map(policy => (policy-name(policy), across(policy: policy).map(estimate))),
      table.hline(stroke: 0.4pt),
      table.cell(colspan: 5, emph[Recommended]),
      distinct(usual, "span").filter(name => name != "whole").map(name => {
        let rows = across(span: name)
        (span((rows.first().first, rows.first().last)), rows.map(estimate))
      }),
      [Worst calendar year], across().map(row => [#fixed(row.worst_ratio, 2) in #row.worst_year]),
    ),
    size: 8.5pt,
  )
  [
    *A saving on the previous month's average is the supplier's loss.* Contracts therefore often cap the
    volume, or price by the day of delivery, which takes the choice of price away. With orders capped at
    #short(caps.last().multiple) times a month's demand the policy #saving(caps.last().cost_ratio), and at
    #short(caps.first().multiple) times it #saving(caps.first().cost_ratio). An earlier order knows less of next month's
    price. On day #days.first() the policy #saving(on(days.first(), "none").cost_ratio) with no limit and
    #saving(on(days.first(), "storage_limit").cost_ratio) with one month's room; on the month's last day it
    #saving(on(days.last(), "none").cost_ratio) and #saving(on(days.last(), "storage_limit").cost_ratio).
  ]
  picture("studies/pricings", "pricings")
  sheet(
    [The recommended policy's cost at the previous month's average, with 95% intervals. The maximum order is in months of demand, for orders on day #day.],
    ([Maximum order], [Cost], [#h(2em) Order day], [No limit], [One month's room]),
    range(calc.max(days.len(), caps.len() + 1)).map(place => (
      if place < caps.len() { (short(caps.at(place).multiple), estimate(caps.at(place))) } else if place == caps.len() { ([None], estimate(free)) } else { ([], []) },
      if place < days.len() { (days.at(place), ("none", "storage_limit").map(limit => estimate(on(days.at(place), limit)))) } else { ([], [], []) },
    )),
    text-columns: 0,
  )
  let coverage = results("studies/pricing_coverage")
  let shares = numbers(coverage, "coverage")
  [
    *The plan's 90% intervals* held the price that was later paid in #fixed(calc.min(..shares), 1)% to
    #fixed(calc.max(..shares), 1)% of the months, depending on the pricing and the lead.
  ]
  sheet(
    [Prices paid that fell within the recommended policy's 90% interval (%).],
    ([Months ahead], [Forecasts], [Spot], [Previous month]),
    where(coverage, pricing: "spot").map(row => (
      row.lead, row.cases,
      ("spot", "previous-month").map(pricing => fixed(only(coverage, pricing: pricing, lead: row.lead).coverage, 1)),
    )),
    text-columns: 0,
  )
}

#include "month_ends.typ"
#include "spot_pricings.typ"

*What follows for a buyer.* One series on one order day says little about another, and least about its
worst year. Back-test the price that your contract sets, with `--pricing` and
`--order-day`, and give its limits with `--maximum-order` and `--storage-limit`. Trust a result on averages
only if you may choose the quantity after the month's average is known.
