// Page one: the abstract, the main table, and the verdict with its reasons.

#import "style.typ": *

#let claims = results("claims")
#let diagnoses = results("diagnoses")
#let departures = results("departures")
#let sources = results("sources/sources")
#let absent = paper-figures.keys().filter(name => name not in commodities)

#for name in (absent + where(sources, origin: "missing").map(row => row.series)).dedup() {
  let notice = where(sources, series: name).map(row => row.notice).at(0, default: "The config leaves it out.")
  warning[
    *Missing: #label-of(name).* This run has no prices for it, so
    #paper-figures.at(name, default: "its figures") are missing#if name in absent [, and its claims were not run].
    #notice
  ]
}
#if departures != () {
  warning[
    *This run departs from the paper's design,* so the claims that a departure touches get no verdict.
    #for (key, paper, ours) in departures.map(row => (row.key, row.paper, row.ours)).dedup() {
      let rows = where(departures, key: key, ours: ours)
      let names = rows.filter(row => row.commodity != "").map(row => label-of(row.commodity))
      [- #raw(key)#if names != () [ for #listed(names)] is #ours\; the paper#if key != "repeats.seeds" [ has] #paper. Claims touched: #numbers(rows, "claims").sum().]
    }
  ]
}

#let afterwards(name) = where(results(name + "/after_publication"), policy: "revised")
#let finding(name) = {
  let (seen, real) = ("in_sample", "real_time").map(fit => ratio(name, fit, "revised"))
  let others = over-bases(name, "real_time")
  [_#label-of(name):_ the policy #saving(seen) if its price forecast is fitted on the very months evaluated,
    and #saving(real) if the forecast uses only the past.]
  let gaps = others.zip(over-bases(name, "in_sample")).map(((real, seen)) => real - seen)
  if calc.min(..others) < 100 and 100 < calc.max(..others) [ The gap is robust, at #extent(gaps, 1) points
    whichever mean price sets the storage cost, a choice that the paper leaves open. The real-time sign is not:
    with another mean, the policy #saving(if float(real) > 100 { calc.min(..others) } else { calc.max(..others) }).]
  for row in afterwards(name) [ After the study, from #span((row.first, row.last)), it #saving(row.cost_ratio)#if row.low != "" and float(row.low) < 100 and 100 < float(row.high) [, which cannot be told from zero].]
}

#block(inset: (x: 1.2em), above: 1.4em, text(size: 9.8pt)[
  *Abstract.* Should a firm buy a raw material ahead of need when it expects the price to rise? Park (2013)
  proposes the _revised policy_, which weighs the expected gain against storage cost and price risk,
  and finds it cheaper and less variable than three other policies on crude oil and aluminium. We rebuild the
  study from the paper's text and public prices, and compare each policy with buying as needed.
  #commodities.map(finding).join(" ")
])

= Summary

#if commodities != () {
  sheet(
    [The revised policy's cost, as a percentage of buying as needed; below 100 is a saving. Its weight on
      risk is the #published-word $k = #published.revised$. _In sample_, the forecast model has seen the months
      evaluated, which no buyer's could; _in real time_, it is refitted each month on the past (@look-ahead). The
      range is over three readings of the holding cost $h$ (@holding-cost). _Afterwards_ is in real time too (@afterwards).],
    ([Commodity], [In sample], [In real time], [Range over $h$], [Afterwards (95% interval)], [Until]),
    commodities.map(name => (
      label-of(name), ("in_sample", "real_time").map(fit => fixed(ratio(name, fit, "revised"), 2)),
      extent(over-bases(name, "real_time"), 2),
      afterwards(name).map(row => (
        [#fixed(row.cost_ratio, 2)#if row.low != "" [ (#interval(row.low, row.high, 1))]], row.last,
      )).at(0, default: ("–", "–")),
    )),
  )
}

#let main-claims(name) = {
  let own = where(stated(claims), commodity: name).filter(is-judged)
  let order = own.filter(row => row.measure in ("cost_order", "revised_then_original_tuned")).map(row => [the order of the policies at #if row.measure == "cost_order" [the paper's] else [our cross-validated] $k$ #if row.verdict == "replicated" [holds] else [fails]#if row.depends_on_draws == "True" [ (with #draws-words.at(config.demand_draws) only)]])
  let test = where(own, measure: "anova_f").map(row => [the paper's $F$ of #row.paper is #if row.verdict == "replicated" [within] else [outside] our range of #interval(row.seeds_low, row.seeds_high, 1)])
  if order + test != () [for #label-of(name), #listed(order + test)]
}
#let failures = diagnoses.filter(row => only(claims, commodity: row.commodity, measure: row.measure).basis == "stated")
#let causes = (
  "sampling noise": "can be sampling noise", "another Golabi rule": "might hold with another form of Golabi's policy",
  "another forecast": "might hold with another forecast",
  "cannot hold": "cannot hold under the paper's stated policies on these prices", "unexplained": "we cannot explain",
)
#let cause-count(cause) = {
  let rows = where(failures, cause: cause)
  let conditional = where(rows, needs_independent: "True").len()
  if rows != () [#rows.len() #causes.at(cause)#if conditional > 0 [ (#conditional of them only with #draws-words.independent)]]
}
#let present(parts) = parts.filter(part => part != none)

+ *Verdict:* #facts.verdict
#if present(commodities.map(main-claims)) != () [+ *The main claims:* #present(commodities.map(main-claims)).join("; ").]
#if failures != () [+ *Of the claims that fail,* #listed(present(causes.keys().map(cause-count))) (@why).]
#if results("draws") != () [
  + *One of our assumptions matters.* We give all policies the same random demands by default. The paper's
    normality statistics #if favours-independent() [suggest that each had its own] else [do not show whether it did],
    and that decides #where(stated(claims), depends_on_draws: "True").len() of the verdicts (@draws).
]

#if failures != () {
  sheet(
    [The stated claims that do not replicate. @claims lists all claims. Unless it says otherwise, a claim has
      the original policy at $k = #published.original$, whereas the figures over $k$ draw it at its cross-validated weight.],
    ([Commodity], [Claim], [Paper], [This run], [Possible cause]),
    failures.enumerate().map(((place, row)) => {
      let claim = only(claims, commodity: row.commodity, measure: row.measure)
      let is-first = place == 0 or failures.at(place - 1).commodity != row.commodity
      (if is-first { label-of(row.commodity) } else { "" }, row.claim, words(claim.paper), our-value(claim), row.cause)
    }),
    text-columns: 5, columns: (auto, 3.4fr, auto, 1fr, auto), size: 8.3pt,
  )
}

Each cost is a mean over #fixed(calc.min(config.replicates, config.csv_replicates), 0) demand paths along the one path that prices took, and says
nothing of another path. Where one reading resembles the paper more than another, that is evidence of
what was done, and not proof. Unless they say otherwise, the results use the #config.fit.replace("_", "-") fit.
#if config.replicates > config.csv_replicates [
  Cross-validation and the figures of mean cost and variance use all #fixed(config.replicates, 0) paths.
]
#if config.extra_policies != () and commodities != () [@extra adds policies that are not the paper's.]
