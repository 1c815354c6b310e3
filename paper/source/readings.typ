#import "style.typ": *

= Which reading of the paper comes nearest?

#let studied = ("wti", "aluminium").filter(name => name in commodities)
#if studied == () [This run has neither of the paper's commodities.] else [
#let ranking = results("studies/readings")
#let claims = csv("claims.csv", row-type: dictionary)
#let range-of(rows, column, digits) = interval(calc.min(..numbers(rows, column)), calc.max(..numbers(rows, column)), digits)
#let choices(row) = (
  words(row.fit), row.method, if row.constant == "True" { "yes" } else { "no" }, row.covariance,
  row.holding_base, row.golabi_nesting, row.aluminium_unit,
)

The paper leaves six points open: the months on which the model is fitted, iterated or direct
forecasts, a constant, a full or diagonal covariance, the mean price behind $h$, and the nesting of Golabi's
recursion. We also price aluminium per tonne, although the paper's Figure 9 is per kilogram, so a reading in
tonnes departs from it. We ran all #ranking.len() combinations, on the same
#config.repeats.replicates demand paths.

A reading's *distance* is the mean of its misses of the published numbers. A miss of 1 is a factor of
$e$ in $F$, an error as large as Golabi's whole published saving, or two steps on the grid in a
cross-validated or cheapest $k$. Shapiro-Wilk's $W$ and the place of the lowest variance are left out,
because they follow the seed more than the reading.

#if "wti" in studied [
  *Oil.* At the #published-word weight, the revised policy's cost as a percentage of no forward buying is
  #listed(ranking.map(row => row.fit).dedup().map(fit => [#range-of(where(ranking, fit: fit), "wti_ratio_revised", 1) under the #raw(fit) fit])).
  Of the fits, only #raw("in_sample") sees the evaluation months, but $h$ sees them too unless its base is
  #raw("tuning"). That base moves the cost under every fit.
]

#if "aluminium" in studied {
  let paper = float(only(claims, commodity: "aluminium", measure: "anova_f").paper)
  let miss(row) = calc.abs(calc.ln(float(row.aluminium_anova_f) / paper))
  let near = ranking.filter(row => miss(row) <= calc.ln(1.3))
  let ordered = where(ranking, aluminium_revised_then_original: "yes")
  let both = near.filter(row => row in ordered)
  let tuned = calc.max(..numbers(ranking, "aluminium_anova_f_tuned"))
  [
    *Does any of these readings give aluminium's $F$ of #paper?*
    #if both != () [Yes.] else if near != () [Only for the wrong reason.] else [No.]
    At the #published-word weights, $F$ is #range-of(where(ranking, aluminium_unit: "kg"), "aluminium_anova_f", 1)
    with prices per kilogram, and #range-of(where(ranking, aluminium_unit: "tonne"), "aluminium_anova_f", 1)
    per tonne, where the revised policy costs
    #range-of(where(ranking, aluminium_unit: "tonne"), "aluminium_ratio_revised", 1)% of no forward buying.
    #near.len() readings come within a factor of 1.3 of the paper's value, and #both.len() of those
    also rank the policies as the paper does.
    #if ordered != () [Among the #ordered.len() readings with the paper's ranking, the largest $F$ is #fixed(calc.max(..numbers(ordered, "aluminium_anova_f")), 1).]
    At cross-validated weights, the largest $F$ of any reading is #fixed(tuned, 1). The last of the further
    readings, below, comes nearer.
  ]
} else { warning[This run has no aluminium prices, so the distances are for oil alone, and aluminium's $F$ was not sought.] }

*A match found by search is weak evidence.* With this many readings and so few published numbers, some
will come close by chance. The ranking does not show what the author did, and we have not changed our
default to follow it.

#sheet(
  [The ten readings nearest to the published numbers.],
  ([Fit], [Forecast], [Const.], [$Sigma$], [Base of $h$], [Golabi], [Unit], ..studied.map(name => [$F$, #if name == "wti" [oil] else [alum.]]), [Distance]),
  ranking.slice(0, 10).map(row => (choices(row), studied.map(name => fixed(row.at(name + "_anova_f"), 1)), fixed(row.distance, 2))),
  text-columns: 7,
)
#let default = where(
  ranking, fit: config.fit, method: config.forecast.method, covariance: config.forecast.covariance,
  constant: if config.forecast.constant { "True" } else { "False" }, holding_base: config.holding_base,
  golabi_nesting: config.golabi_nesting, aluminium_unit: "kg",
)
#for row in default [The configured reading, with aluminium per kilogram, ranks #row.rank, at a distance of #fixed(row.distance, 2).]

The nearest reading in kilograms ranks #only(ranking, aluminium_unit: "kg").rank.

#let faithful = ranking.filter(row => studied.all(name => row.at(name + "_revised_then_original") == "yes"))
The distance ignores the order of the policies, so a large $F$ counts in a reading's favour whatever its cause.
#if faithful == () [No reading has the paper's order throughout.] else [
  The nearest reading that has the paper's order throughout ranks #faithful.first().rank
  (#choices(faithful.first()).join(", "), in the table's order).
]

#picture("studies/readings", "readings")

== Five further readings

#let further = results("studies/further_readings")
#let titles = (
  separate_draws: [Separate draws: each policy has its own demands],
  nominal_prices: [Nominal prices: nothing is deflated],
  carried_stock: [Stock carried over: the policies run on from the tuning window, whose purchases are not charged again],
  selling_back: [Selling back: the revised policy's order in Figure 3 may be negative],
  golabi_window: [Golabi's policy on the last 24 prices' mean and spread, with separate draws],
).pairs().filter(((reading, _)) => where(further, reading: reading) != ()).to-dict()
#let changes(reading, change) = {
  let rows = where(stated(further), reading: reading, change: change)
  if rows == () [None] else { list(body-indent: 3pt, ..rows.map(row => [#label-of(row.commodity): #row.claim])) }
}
#let holding(reading) = where(stated(further), reading: reading, verdict: "replicated").filter(row => not row.measure.starts-with("w_")).len()

Each of these but the last is one change from the configured reading, and is judged as the replication judges its
claims, over #config.repeats.seeds seeds. The paper's text points away from some of them: it deflates
its prices, and its Figure 3 orders nothing when stock is ample. They are here to show what the claims
are sensitive to. With the grid above, *this document has #(ranking.len() + titles.len()) readings,* so a gain here and there is to be
expected by chance. The last was found afterwards, among about 55 variants of our own, and the replication
report shows the windows that do not fit.
#if further.filter(is-judged) == () [This run departs from the paper's design, so no claim is judged.] else {
  let never = where(stated(further), reading: "configured", verdict: "not replicated").filter(row => where(further, commodity: row.commodity, measure: row.measure, verdict: "replicated") == ())
  [Apart from the normality statistics, #holding("configured") stated claims hold under the configured reading.
    #if never != () [None of these further readings rescues #listed(never.map(row => [“#row.claim” for #label-of(row.commodity)])).]]
  sheet(
    [The stated claims that each reading gains and loses, and how many then hold.],
    ([Reading], [Gains], [Loses], [Hold]),
    titles.pairs().map(((reading, title)) => (title, changes(reading, "gained"), changes(reading, "lost"), str(holding(reading)))).intersperse(table.hline(stroke: 0.2pt)),
    text-columns: 3, columns: (1fr, 1.5fr, 1.5fr, auto), size: 8.5pt,
  )
}
]
