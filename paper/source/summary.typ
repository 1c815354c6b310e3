// Page one: the verdict and its reasons in five sentences, and the two tables behind them.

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

= Summary

Park (2013) proposes a risk-averse rule for buying a raw material ahead of need, which reallocates
the stock on hand each month. On crude oil and aluminium, the paper finds it cheaper and less variable
than three other rules. We rebuilt the study from the paper's text and the public price series.

#let main-claims(name) = {
  let own = where(claims, commodity: name).filter(is-judged)
  let order = own.filter(row => row.measure in ("cost_order", "revised_then_original")).map(row => [
    the order of the policies #if row.verdict == "replicated" [holds] else [fails]#if row.depends_on_draws == "True" [ (with #draws-words.at(config.demand_draws) only)]])
  let test = where(own, measure: "anova_f").map(row => [
    the paper's $F$ of #row.paper is #if row.verdict == "replicated" [within] else [outside] our range of #interval(row.seeds_low, row.seeds_high, 1)])
  if order + test != () [for #label-of(name), #(order + test).join([ and])]
}
#let causes = (
  "sampling noise": "can be sampling noise", "another forecast": "might hold with another forecast",
  "cannot hold": "cannot hold under the paper's stated rules on these prices", "unexplained": "we cannot explain",
)
#let cause-count(cause) = {
  let rows = where(diagnoses, cause: cause)
  let conditional = where(rows, needs_independent: "True").len()
  if rows != () [#rows.len() #causes.at(cause)#if conditional > 0 [ (#conditional of them only with #draws-words.independent)]]
}
#let present(parts) = parts.filter(part => part != none)

+ *Verdict:* #facts.verdict
#if present(commodities.map(main-claims)) != () [+ *What holds:* #present(commodities.map(main-claims)).join("; ").]
#if diagnoses != () [+ *Why claims fail:* #listed(present(causes.keys().map(cause-count))) (@why).]
#if results("draws") != () [
  + *Our own assumption matters:* the spread of the paper's normality statistics
    #if favours-independent() [suggests that each policy had its own demands] else [does not show whether the policies shared their demands],
    and #where(claims, depends_on_draws: "True").len() of the verdicts depend on that (@draws).
]
#if commodities != () [
  + *Look-ahead:* against buying as needed, at the #published-word $k = #published.revised$, the revised policy
    #commodities.map(name => [#saving(ratio(name, "in_sample", "revised")) on #label-of(name) when its forecast is
      fitted on the months evaluated and *#saving(ratio(name, "real_time", "revised"))* in real time]).join([; it ]) (@look-ahead).
]

#if diagnoses != () {
  sheet(
    [The claims that do not replicate. @claims lists them all.],
    ([Commodity], [Claim], [Paper], [This run], [Cause]),
    diagnoses.enumerate().map(((place, row)) => {
      let claim = only(claims, commodity: row.commodity, measure: row.measure)
      let is-first = place == 0 or diagnoses.at(place - 1).commodity != row.commodity
      (if is-first { label-of(row.commodity) } else { "" }, row.claim, words(claim.paper), our-value(claim), row.cause)
    }),
    text-columns: 5, columns: (auto, 2.6fr, auto, 1fr, auto), size: 8.5pt,
  )
}
#if commodities != () {
  sheet(
    [Total cost in the evaluation window, as a percentage of the cost with no forward buying. The
      original policy has $k = #published.original$, and the revised one $k = #published.revised$.],
    ([Commodity], [Forecast fitted], [Golabi], [Original], [Revised]),
    commodities.map(name => ("in_sample", "real_time").map(fit => (
      if fit == "in_sample" { (label-of(name), "in sample") } else { ("", "in real time") },
      ("golabi", "original", "revised").map(policy => fixed(ratio(name, fit, policy), 2)),
    ))),
    text-columns: 2, size: 8.5pt,
  )
}

Each cost is a mean over #fixed(calc.min(config.replicates, config.csv_replicates), 0) demand paths along the one path that prices took, and says
nothing of another path. Where one reading resembles the paper more than another, that is evidence of
what was done, and not proof. Unless they say otherwise, the results use the #raw(config.fit) fit.
#if config.replicates > config.csv_replicates [
  Cross-validation and the figures of mean cost and variance use all #fixed(config.replicates, 0) paths.
]
#if config.extra_policies != () and commodities != () [@extra adds policies that are not the paper's.]
