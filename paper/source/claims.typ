#import "findings.typ": *

= The claims, one by one <claims>

The tables of this appendix apply the criteria of @criteria, both when the policies share their demands and when each has its
own. The criteria are set in `config/claims.csv`, and the run only applies them. Unless a claim says otherwise, it has the
#published-word weights, whereas the figures over $k$ draw the original policy at its cross-validated weight. Where $k$
varies, it is the revised policy's. @seeds places the paper's numbers among those of the seeds.

A claim marked _inferred_ is our reading, not the paper's word, and the verdict does not count it. #if commodities.any(name => name in paper-figures) [On
aluminium the paper compares the policies at cross-validated weights that it does not report, so that order
counts once, at the weights that we find. On oil it reports the weights too, so there the order is tested
both at its weights and by its whole procedure.]

A verdict is _borderline_ if the 95% interval (Wilson, 1927) of the share of seeds behind it includes the share that its criterion
asks for. For a number, that is the share of seeds at or beyond the paper's value.

#let cells(row, draws) = {
  let verdict = verdict-word(row.at("verdict_" + draws))
  ([#if verdict == "fails" { strong(verdict) } else { verdict }#if is-borderline(row, draws: draws) [°]], evidence(row, draws: draws))
}
#let ours(row) = if row.ours == row.paper { "agrees" } else if row.measure == "weights_not_cheapest" and row.ours not in ("", "none") [not at #our-value(row)] else { our-value(row) }
#for name in distinct(claims, "commodity") {
  sheet(
    [#label-of(name): the claims, with shared draws of demand and with a separate draw for each policy. Beside each verdict is the
      seeds' central range, or the share that agrees with the paper. A ring (°) marks a borderline verdict, and a dagger one that depends on the draws.],
    ([Park's claim], [This run], [Shared], [], [Separate], []),
    where(claims, commodity: name).map(row => (
      [#sentence(row)#if row.basis == "inferred" [ (inferred)].#if row.depends_on_draws == "True" [~†]], ours(row),
      draws-words.keys().map(draws => cells(row, draws)),
    )),
    text-columns: 6, columns: (3.2fr, 1fr, auto, auto, auto, auto), size: 8.3pt,
  )
}

#picture("seeds", "seeds", width: 84%)
