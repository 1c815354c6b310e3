// What could account for the claims that fail.

#import "findings.typ": *

#let spreads = results("draws")
#if spreads != () [
  == Did the policies share their demands? <draws>

  The paper does not say. Our default is that they did, which is the sharper experiment, and this run
  has #draws-words.at(config.demand_draws). Shared demands make the four policies' total costs move together, so their four $W$
  nearly agree. @spread compares the spread of the paper's four with ours.
  #if favours-independent() [It is much likelier with a draw for each policy, which is a legitimate design,
    and the one that the paper's one-way ANOVA assumes.] else [It does not clearly favour a draw for each policy.]
  #let changed(verdict) = where(claims, depends_on_draws: "True", verdict_independent: verdict).map(row => [“#sentence(row)” on #name-of(row.commodity)])
  #if changed("replicated") != () [Only with separate draws do we replicate #listed(changed("replicated")).]
  #if changed("not replicated") != () [Only with shared draws do we replicate #listed(changed("not replicated")).]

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

#if diagnoses != () [
  == Why claims fail <why>

  Each claim that fails takes the first of four causes for which we have evidence. We chose these tests after seeing the
  verdicts, and they change none. A cause shows what could account for a result, and not what happened.

  #let probes = results(diagnoses.first().commodity + "/probes")
  #let meanings = (
    "sampling noise": [*Sampling noise.* At least one seed in forty gives the paper's answer, under either kind of draws, so a single run can show it.],
    "another Golabi rule": [*Another form of Golabi's policy might,* on a moving window of prices#see(<golabi>).],
    "another forecast": [*Another forecast might.* The paper does not give its fitted model. We tried #probes.map(row => (row.foresight, row.variance_factor)).dedup().len()
      forecasts, on #counted(distinct(probes, "seed").len(), "seed") each: means moved towards the true prices, and error variances of
      #extent(numbers(probes, "variance_factor"), 1) times ours. Only $k Sigma$ enters the programs, so the best $k$ moves with the variance.],
    "cannot hold": [*Cannot hold under the stated policies on these prices,* with forecast errors of the size that they show. This rests on the limits of @limits.],
    "unexplained": [*Unexplained.*],
  )
  #for (cause, meaning) in meanings {
    let rows = where(diagnoses, cause: cause)
    if rows != () [
      #meaning
      #for row in rows [- _#label-of(row.commodity): #sentence(claim-of(row))._ #row.diagnosis.replace(", so a single run can show it", "")]

    ]
  }
  `snakemake studies` tries further readings, such as nominal prices.
]

#let fitting = results("golabi_windows")
#if fitting != () [
  = The search for Golabi's policy <golabi>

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
