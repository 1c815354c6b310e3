// Page one: what the run lacks or changes, the abstract, and the introduction.

#import "findings.typ": *

#for row in where(sources, origin: "missing") {
  warning[
    *Missing: #label-of(row.series).* This run has no prices for it, so
    #if row.series in paper-figures [Park's #paper-figures.at(row.series) are missing, and its claims were not run.] else [its figures are missing.]
    #row.notice
  ]
}
#if departures != () and claims != () {
  warning[
    *This run departs from the paper's design,* so the claims that a departure touches get no verdict.
    #for (key, paper, ours) in departures.map(row => (row.key, row.paper, row.ours)).dedup() {
      let rows = where(departures, key: key, ours: ours)
      let names = rows.filter(row => row.commodity != "").map(row => name-of(row.commodity))
      [- #raw(key)#if names != () [ for #listed(names)] is #ours\; the paper#if key != "repeats.seeds" [ has] #paper. Claims touched: #numbers(rows, "claims").sum().]
    }
  ]
}

#block(inset: (x: 1.2em), above: 1.4em, text(size: 9.5pt)[
  #include "abstract.typ"

  #set text(size: 9pt)
  *A replication of* Park, C.-K. (2013), _Journal of the Korean Operations Research and Management Science Society_ 38(2), 95–115.
  *Code:* forwardbuy #facts.version, in Python, under the GPL, version 3 or later.
  *Keywords:* replication, forward buying, inventory, commodity prices, look-ahead bias.
])

= Introduction

A firm that uses oil or metal every month can buy it as needed, or buy ahead when the price looks low and pay to
store it. When prices are random and the buyer minds only the expected cost, the problem is a classic of inventory
theory (Kalymon, 1971; Golabi, 1985). Yoo, Park and Jung (2010) added aversion to risk: their buyer also minds the
variance of what remains to be paid, and so spreads each month's purchases over the months before it. But stock bought
for one month stays reserved for that month, so this buyer may pay a high price today with a full warehouse.

Park (2013) removes that restriction. The _revised policy_ reallocates all the stock on hand each month, and the paper
shows how to find its order from a few small quadratic programs. In simulations on the prices of West Texas Intermediate (WTI) crude oil
and of aluminium from 2001 to 2012, it reports that the revised policy costs less, and varies less, than the original
one, than Golabi's, and than buying as needed, and that the differences in cost are significant.

The result is worth checking, because the policy is simple enough to use and asks only for past prices. The paper is in
Korean, its programs were solved in Matlab, and we had neither its code nor its data. We wrote everything anew from the text, and
*have not contacted the author*. Where the text is silent, the choices are ours, and so may be the disagreements that follow from them.

#if commodities != () [
  We ask #if claims != () [whether the paper's results can be had again (@replication), and then] what #if claims != () [they mean] else [its experiment gives on other prices (@replication), and what that means] for a
  buyer. How much of any gain is due to reallocation (@reallocation)? Would the same procedure find a gain in prices that have
  no pattern (@noise)? Does it survive when the forecast is denied hindsight (@real-time), and in the years after the
  study (@afterwards)?
]
@paper-figures redraws the paper's figures under their own numbers, so that our Figure A3 is Park's Figure 3.
