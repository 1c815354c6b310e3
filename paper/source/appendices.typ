#import "numbers.typ": *
#import "tables.typ": *

= The claims, one by one <claims>

#let claims = results("claims")
#let counted = stated(claims).filter(row => not row.measure.starts-with("w_"))
The tables apply the criteria of @criteria. Of the #counted.len() claims that Park states on cost and risk, #where(counted, verdict: "replicated").len() hold and #where(counted, verdict: "not replicated").len() fail.
That count gives minor and major claims equal weight. It leaves out the values of $W$, which nearly any run would match, and the claims marked _inferred_, which are our reading and not his word.
Unless a claim says otherwise, it is at Park's weights. Where $k$ varies, it is the revised policy's.

#claims-tables(parks-commodities)
#picture("seeds", "seeds", width: 84%)

== Did the policies share their demands? <draws>

#let spreads = results("draws")
#let share-as-wide(draws) = where(spreads, draws: draws).map(row => (int(row.seeds_as_wide) + 0.5) / int(row.seeds)).product(default: 1)
Park does not say. We take it that they did, which is the sharper experiment. But shared demands make the four policies' total costs move together, so that their four $W$
nearly agree, and his do not (@spread). He more likely drew demands for each policy, which is a legitimate design, and the one that his ANOVA assumes. Its noise could then account for several of the claims that fail.
#check(share-as-wide("independent") > 10 * share-as-wide("shared"), "Park's four W favour a draw of demand for each policy")
#check(where(results("diagnoses"), needs_independent: "True").len() > 1, "separate draws could account for several failed claims")

#sheet(
  [The largest of the four $W$ less the smallest, and the seeds that reach the paper's spread, less 0.001 for its rounding.],
  ([Commodity], [Draws], [Park], [Our median], [Seeds as wide]),
  spreads.map(row => (
    label-of(row.commodity), draws-words.at(row.draws), fixed(row.paper_spread, 3), fixed(row.median_spread, 4), [#row.seeds_as_wide of #row.seeds],
  )),
  text-columns: 2,
) <spread>

== What could account for each failure <why>

We looked for these causes after seeing the verdicts. They show what could account for a result, and not what happened.
Only $k Sigma$ enters the programs, so the best $k$ moves with the forecast's variance, which Park does not give.

#diagnoses-table()

== The search for Golabi's policy <golabi>

Park gives no formula for this policy, and never says that it beats buying as needed on aluminium.
Suppose that it used no forecast, and took every later price as one normal, with the mean and the spread of
the last few months' prices. @windows shows each length that we tried.
*We found this explanation afterwards, among about 55 variants, and without Golabi's own text.* It can show
that a published number is attainable, but not what the author did. It changes no verdict.

#let fitting = results("golabi_windows")
#let columns = fitting.map(row => (row.commodity, row.measure)).dedup()
#let measure-words = (ratio_golabi: [Golabi's cost], anova_f: [$F$])
#sheet(
  [The seeds' central range, with a draw of demand for each policy. Bold ranges include Park's number.],
  ([Months], ..columns.map(((name, key)) => [#label-of(name): \ #measure-words.at(key)])),
  (
    distinct(fitting, "golabi_window").map(window => (window, columns.map(((name, key)) => {
      let row = only(fitting, golabi_window: window, commodity: name, measure: key)
      let ends = interval(row.low, row.high, if key == "anova_f" { 1 } else { 2 })
      if row.paper != "" and row.fits == "True" { strong(ends) } else { ends }
    }))),
    [Park], columns.map(((name, key)) => or-dash(only(fitting, commodity: name, measure: key).paper)),
  ),
) <windows>

= Further results <further>

The tables below support @replication and @saving. @look_ahead compares the two fits at every $k$, @holding varies the holding cost, and @timeline_wti and @timeline_aluminium follow each policy month by month.

#splits-table(parks-commodities, compared-policies) <splits>
#reallocation-table(parks-commodities) <reallocation>
#tests-tables(parks-commodities)
#further-figures(parks-commodities)

= The paper's figures <paper-figures>

A figure whose number starts with A has that number in Park (2013), but is drawn from our reading and our results. As in the paper, the figures over $k$ draw the original policy at its cross-validated weight.
The first three use the paper's own figure numbers and symbols: $N$ is the last month, $d_j$ the demand still to plan, and $R$ the stock to hold for later months.

#diagrams
#for name in parks-commodities { commodity-figures(name) }

#let added = config.commodities.keys().filter(name => name not in parks-commodities)
#if added != () or config.extra_policies != () [
  = What this run adds <added>

  The config adds what follows to the paper's experiment. It has no part in the claims, and the text of this article does not speak of it.
  An added commodity also has its panels in the figures above.

  #let present = added.filter(name => name in commodities)
  #missing-prices
  #extra-policies(commodities)
  #if present != () {
    settings-table(present)
    splits-table(present, compared-policies)
    for name in present { commodity-figures(name); timeline-figure(name) }
  }
]

= Checks, and how to rerun <audit>

The run solves a seeded sample of its decisions again, with $"IM"(i)$ and $"OM"(i)$ as the paper prints
them, and adds up its ledgers (@differences). It stops before this article if a difference exceeds #short(config.audit.tolerance).

#audit-table() <differences>
#files-table() <files>
#notices

In the project's folder, `make` installs the locked versions and runs `snakemake --cores 8`. With this run's config, that
rebuilds every table, every figure and this article. Each number in the text is read from a result table, and each finding has a check on those tables.
`results/headlines.csv` has the numbers of the abstract, and `results/manifest.json` the inputs, the
config, the package versions and the hash of every output. `forwardbuy audit` derives every table again, and `forwardbuy explain` follows any one decision.

*Slips in the original.* None of these changes a result. In its equation (1), the order's lower bound should be $max(D_i - I_(i-1), 0)$.
An inequality in the proof of Lemma 1 points the wrong way, though the lemma holds. Its section 4.2 refers to Figure 7 where it means Figure 8.
