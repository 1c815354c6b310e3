#import "style.typ": *

#let claims = results("claims")

= The claims <claims>

Our copy of the paper lacks its images, so we compare with the numbers and the main statements in its text. The
paper reports one set of random demands. We therefore repeat the whole experiment under
#config.repeats.seeds seeds, with #config.repeats.replicates replicates each, and judge every claim by
one of three criteria. They are set by the kind of claim in `config/claims.csv`, and the run only applies
them.

#let levels(rule) = where(claims, rule: rule).map(row => percent(row.level)).dedup().join(" or ")
- A *number* replicates if, allowing for its rounding, it lies in the central #levels("range") of the seeds' values.
- A *best weight* replicates if at least #levels("occurs") of the seeds give it.
- A *statement* replicates if it is true under more than #levels("majority") of the seeds.

The first two criteria ask only whether the paper's result could have been one of our draws, so passing
them is weak support. Comparisons are at the #published-word weights; the paper gives none for aluminium, so
we use those for oil. Where $k$ varies, it is the revised policy's.

A claim marked _inferred_ is our reading, not the paper's word, and the verdict does not count it. On
aluminium the paper compares the policies at cross-validated weights that it does not report, so that order
counts once, at the weights that we find. On oil it reports the weights too, so there the order is tested
both at its weights and by its whole procedure.

#let evidence(row, draws) = {
  let verdict = row.at("verdict_" + draws)
  if not verdict.ends-with("replicated") { return (verdict, "") }
  (
    if verdict == "replicated" [holds] else [*fails*],
    if row.rule == "range" { box(interval(row.at("low_" + draws), row.at("high_" + draws), paper-digits(row))) } else { percent(row.at("agreeing_" + draws)) },
  )
}
#for name in distinct(claims, "commodity") {
  sheet(
    [#label-of(name): the claims, with shared draws of demand and with a draw for each policy. Beside each verdict is the
      seeds' central range, or the share that agrees with the paper. A dagger marks a verdict that depends on the draws.],
    ([Claim], [Paper], [This run], [Shared], [], [Separate], []),
    where(claims, commodity: name).map(row => (
      row.claim + if row.basis == "inferred" { " (inferred)" } + if row.depends_on_draws == "True" { " †" }, words(row.paper), our-value(row),
      draws-words.keys().map(draws => evidence(row, draws)),
    )),
    text-columns: 7, columns: (2.2fr, 1fr, 1fr, auto, auto, auto, auto), size: 8.3pt,
  )
}

#if commodities != () [
  @seeds places the paper's numbers among those of the seeds.
  #picture("seeds", "seeds")
]

#let spreads = results("draws")
#if spreads != () [
  == Did the policies share their demands? <draws>

  The paper does not say. Our default is that they did, which is the sharper experiment, and this run
  has #draws-words.at(config.demand_draws). Shared demands make the four policies' total costs move together, so their four $W$
  nearly agree. @spread compares the spread of the paper's four with ours.
  #if favours-independent() [It is much likelier with a draw for each policy, which is a legitimate design,
    and the one that the paper's one-way ANOVA assumes.] else [It does not clearly favour a draw for each policy.]
  #let changed(verdict) = where(claims, depends_on_draws: "True", verdict_independent: verdict).map(row => [“#row.claim” for #label-of(row.commodity)])
  #if changed("replicated") != () [Separate draws gain #listed(changed("replicated")).]
  #if changed("not replicated") != () [Their noise loses #listed(changed("not replicated")).]

  #sheet(
    [The largest of the four $W$ less the smallest, and the seeds that reach the paper's spread, less 0.001 for its rounding.],
    ([Commodity], [Draws], [Paper], [Our median], [Seeds as wide]),
    spreads.map(row => (
      if row.draws == "shared" { label-of(row.commodity) } else { "" }, draws-words.at(row.draws),
      fixed(row.paper_spread, 3), fixed(row.median_spread, 4), [#row.seeds_as_wide of #row.seeds],
    )),
    text-columns: 2,
  ) <spread>
]

#let diagnoses = results("diagnoses")
#if diagnoses != () [
  == Why claims fail <why>

  Each takes the first of four causes for which we have evidence. We chose these tests after seeing the
  verdicts, and they change none. A cause shows what could account for a result, and not what happened.

  #let meanings = (
    "sampling noise": [*Sampling noise.* At least one seed in forty gives the paper's answer, under either kind of draws.],
    "another Golabi rule": [*Another form of Golabi's policy might,* as the next section explains.],
    "another forecast": [*Another forecast might.* The paper does not give its fitted model. We tried #(distinct(results(diagnoses.first().commodity + "/probes").map(row => (key: row.foresight + row.variance_factor)), "key").len())
      others, on five seeds each: means moved towards the true prices, and error variances from a tenth to ten times
      ours. Only $k Sigma$ enters the programs, so the best $k$ moves with the variance.],
    "cannot hold": [*Cannot hold under the stated policies on these prices,* with forecast errors of the size that they show. This rests on the limits of @limits.],
    "unexplained": [*Unexplained.*],
  )
  #for (cause, meaning) in meanings {
    let rows = where(diagnoses, cause: cause)
    if rows != () [
      #meaning
      #for row in rows [- _#label-of(row.commodity), “#row.claim”._ #row.diagnosis]

    ]
  }
  `snakemake studies` tries further readings, such as nominal prices, under which some of these hold.
]

#let fitting = results("golabi_windows")
#if fitting != () [
  == Golabi's policy without a forecast <golabi>

  The paper gives no formula for this policy, and never says that it beats buying as needed on aluminium.
  Suppose that it used no forecast, and took every later price as one normal, with the mean and the spread of
  the last few months' prices (`golabi_window` in the config). Where the policy then loses, $F$ grows, with no
  gain by the revised policy. @windows shows each length that the run tried.

  *We found this explanation afterwards, among about 55 variants, and without Golabi's own text.* It can show
  that a published number is attainable, but not what the author did. It changes no default and no verdict.

  #let columns = fitting.map(row => (row.commodity, row.measure)).dedup()
  #let measure-words = (ratio_golabi: [Golabi's cost], anova_f: [$F$])
  #sheet(
    [The seeds' central range, with a draw for each policy. Bold ranges include the paper's number.],
    ([Months], ..columns.map(((name, key)) => [#label-of(name): \ #measure-words.at(key)])),
    (
      distinct(fitting, "golabi_window").map(window => (window, columns.map(((name, key)) => {
        let row = only(fitting, golabi_window: window, commodity: name, measure: key)
        let ends = interval(row.low, row.high, if key == "anova_f" { 1 } else { 2 })
        if row.paper != "" and row.fits == "True" { strong(ends) } else { ends }
      }))),
      [The paper], columns.map(((name, key)) => {
        let number = only(fitting, commodity: name, measure: key).paper
        if number == "" { "–" } else { number }
      }),
    ),
  ) <windows>
]
