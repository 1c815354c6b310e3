// Every number here is read from a result file or the config, and so is every judgement of one.

#import "style.typ": *
#show: document-style.with(
  "Does buying ahead pay? A replication of Park (2013)",
  "The forwardbuy project",
)

#let claims = results("claims")
#let sources = results("sources/sources")
#let published = config.published_risk_weights
#let count(verdict) = where(claims, verdict: verdict).len()
#let ratio(name, fit, policy) = {
  let rows = where(results(name + "/fits"), fit: fit, policy: policy)
  (if policy in published { where(rows, risk_weight: published.at(policy)) } else { rows }).first().cost_ratio
}
#let paper-figures = (wti: "Figures 4 to 8", aluminium: "Figures 9 to 13")
#let has-extras = config.at("extra_policies", default: ()) != () and commodities != ()
#let absent = ("wti", "aluminium").filter(name => name not in commodities)

#for name in (absent + where(sources, origin: "missing").map(row => row.series)).dedup() {
  let notice = where(sources, series: name).map(row => row.notice).at(0, default: "The config leaves it out.")
  warning[
    *Missing: #label-of(name).* This run has no prices for it, so
    #paper-figures.at(name, default: "its figures") are missing#if name in absent [, and its claims were not run].
    #notice
  ]
}

= Summary

Park (2013) proposes a risk-averse rule for buying a raw material ahead of need, which reallocates
the stock on hand each month. On crude oil and aluminium, the paper finds it cheaper and less variable
than three other rules. We rebuilt the study from the paper's text and the public price series.

#let departures = results("departures")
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

*Verdict:* #facts.verdict @claims judges each.
#let easy = where(claims, verdict: "replicated").filter(row => row.measure.starts-with("w_")).len()
#if easy > 0 [The count flatters: #easy of the successes are normality statistics, which most runs would match.]
#for row in where(claims, measure: "anova_f").filter(row => row.verdict.ends-with("replicated")) [
  #label-of(row.commodity): the paper's $F$ of #row.paper lies
  #if row.verdict == "replicated" [within] else [outside] our range over seeds, #interval(row.seeds_low, row.seeds_high, 1).
]

*The saving, with and without look-ahead.* The paper does not say on which months its forecast model
was fitted. We run two readings: fitted on a span that includes the months being evaluated, which no
buyer could do, and refitted each month on the past alone. Against buying as needed, at the #published-word
$k = #published.revised$:

#for name in commodities [
  - #label-of(name): the revised policy #saving(ratio(name, "in_sample", "revised")) with the
    in-sample fit, and *#saving(ratio(name, "real_time", "revised"))* in real time.
]

#if commodities != () {
  sheet(
    [Total cost in the evaluation window, as a percentage of the cost with no forward buying. The
      original policy has $k = #published.original$, and the revised one $k = #published.revised$.],
    ([Commodity], [Forecast fitted], [Golabi], [Original], [Revised]),
    commodities.map(name => ("in_sample", "real_time").map(fit => (
      if fit == "in_sample" { (label-of(name), "in sample") } else { ("", "in real time") },
      ("golabi", "original", "revised").map(policy => fixed(ratio(name, fit, policy), 2)),
    ))),
    text-columns: 2,
  )
}

Each figure is a mean over #fixed(calc.min(config.replicates, config.csv_replicates), 0) demand paths along the one path that prices took. None
says what a policy would save on another path. Where one reading resembles the paper more than the
other, that is evidence of what was done, and not proof. Unless they say otherwise, the results below
use the #raw(config.fit) fit.
#if config.replicates > config.csv_replicates [
  Cross-validation and the figures of mean cost and variance use all #fixed(config.replicates, 0) paths.
]
#if has-extras [This run also has policies that are not the paper's; they appear only in @extra.]

#include "model.typ"

= Data

#let credits = (
  deflator: "The default deflator is the U.S. Bureau of Labor Statistics' producer price index for all commodities (PPIACO).",
  wti: "The default oil price is the Cushing spot price of the U.S. Energy Information Administration (RWTC), which credits Refinitiv.",
  aluminium: "The default aluminium price is from the International Monetary Fund's Primary Commodity Prices (PALUM).",
)
#let present = sources.filter(row => row.origin != "missing")
#present.map(row => credits.at(row.series, default: "")).join(" ")
Real prices are in the money of #config.deflator.base_month. The paper's own copies of its data are
not available, and providers revise history.

#sheet(
  [The files that this run read. The fingerprint is a hash of the values in the study's span.],
  ([Series], [Origin], [Months], [SHA-256 starts], [Fingerprint]),
  present.map(row => (
    label-of(row.series), row.origin + ": " + row.route.split("/").last().split("?").first(),
    span((row.first, row.last)), raw(row.sha256.slice(0, 10)), raw(row.fingerprint),
  )),
  text-columns: 5,
)
#for row in present.filter(row => row.notice != "") [_Notice on #label-of(row.series):_ #row.notice #parbreak()]

= Our reading

The paper leaves much open. @reading gives this run's choices, each a key in the config.
`snakemake studies` tries the alternatives.

#let fits = (
  in_sample: "once for each window, on a span that ends with that window",
  real_time: "each month, on all the past",
  rolling: "each month, on the last " + str(config.forecast.rolling_months) + " months",
  tuning_only: "once, on a span that ends with the tuning window",
)
#sheet(
  [This run's reading of the paper.],
  ([Point], [Choice]),
  (
    ([Forecast], [AR(#config.forecast.lags) #if config.forecast.constant [with] else [without] a constant, by least squares on real prices; #config.forecast.method, #config.horizon months ahead; #config.forecast.covariance covariance of the errors]),
    ([Fit], fits.at(config.fit)),
    ([Holding cost], [#short(100 * config.holding_rate)% a year of the mean price (base: #config.holding_base)]),
    ([Demand], [uniform on #short(config.demand.low) to #short(config.demand.high)\; #config.replicates paths from seed #config.seed, shared by the policies]),
    ([Risk weights], [$k$ in #config.risk_weights.map(short).join(", ")\; cross-validation takes the cheapest in the tuning window, and the #config.tie_break on a tie]),
    ([Golabi's recursion], [nested #config.golabi_nesting]),
    ([Ends], [each window starts with no stock, and the horizon shrinks at its end]),
    commodities.map(name => {
      let own = config.commodities.at(name)
      let cost = float(results(name + "/" + config.fit + "/solutions").first().holding_cost)
      (own.label, [#own.unit, $h = #fixed(cost, 4)$; history from #box(own.windows.history_start), study from #box(own.windows.study_start)\; tuning #span(own.windows.tuning), evaluation #span(own.windows.evaluation)])
    }),
  ),
  text-columns: 2, columns: (auto, 1fr),
) <reading>

= The claims <claims>

Our copy of the paper lacks its images, so we compare with the numbers and statements in its text. The
paper reports one set of random demands. We therefore repeat the whole experiment under
#config.repeats.seeds seeds, with #config.repeats.replicates replicates each, and judge every claim by
one of three rules. They are set by the kind of claim in `config/claims.csv`, and the run only applies
them.

#let levels(rule) = where(claims, rule: rule).map(row => percent(row.level)).dedup().join(" or ")
- A *number* replicates if, allowing for its rounding, it lies in the central #levels("range") of the seeds' values.
- A *best weight* replicates if at least #levels("occurs") of the seeds give it.
- A *statement* replicates if it is true under more than #levels("majority") of the seeds.

The first two rules ask only whether the paper's result could have been one of our draws, so passing
them is weak support. Comparisons are at the #published-word weights; the paper gives none for aluminium, so
we use those for oil. Where $k$ varies, it is the revised policy's.

#for name in claims.map(row => row.commodity).dedup() {
  let digits(row) = row.paper.split(".").last().len()
  sheet(
    [#label-of(name): the claims. "Over the seeds" is the central range, or the share that agrees with the paper.],
    ([Claim], [Paper], [This run], [Over the seeds], [Verdict]),
    where(claims, commodity: name).map(row => (
      row.claim,
      words(row.paper),
      if row.rule == "range" { fixed(row.ours, digits(row)) } else if row.ours == "" { "–" } else if row.measure == "weights_not_cheapest" { row.ours.replace(" ", ", ") } else { words(row.ours) },
      if not row.verdict.ends-with("replicated") { "–" } else if row.rule == "range" { interval(row.seeds_low, row.seeds_high, digits(row)) } else { percent(row.seeds_agreeing) },
      if row.verdict == "not replicated" { strong(row.verdict) } else { row.verdict },
    )),
    text-columns: 5, columns: (2.25fr, 1fr, 1fr, auto, auto), size: 8.5pt,
  )
}

= Tests of cost

The paper's one-way ANOVA treats the policies as independent samples, although they share their
demands. We add the repeated-measures ANOVA and paired comparisons. These remove the noise of demand,
so they can find a very small difference significant. They do not measure the noise of prices.

#if commodities != () {
  sheet(
    [Analyses of variance of total cost. The repeated-measures $p$ has the Greenhouse-Geisser correction.],
    ([Commodity], [Weights], [$k$ original, revised], [One-way $F$], [$p$], [Repeated-measures $F$], [$p$]),
    commodities.map(name => ("published", "cross_validated").map(choice => (
      if choice == "published" { label-of(name) } else { "" },
      choice.replace("_", "-").replace("published", published-word),
      ("original", "revised").map(policy => short(only(results(name + "/risk_weights"), choice: choice, policy: policy).risk_weight)).join(", "),
      where(results(name + "/statistics/anova"), choice: choice).map(row => (fixed(row.f, 2), p-value(row.p_value))),
    ))),
    text-columns: 2,
  )
  sheet(
    [The revised policy's total cost minus each other policy's, at the #published-word weights, with
      Bonferroni's 95% intervals and Holm's $p$ over all six pairs, and Cohen's $d_z$.],
    ([Commodity], [Against], [Difference], [Interval], [%], [$d_z$], [$p$]),
    commodities.map(name => where(results(name + "/statistics/comparisons"), choice: "published", policy: "revised").map(row => (
      if row.baseline == "no_forward" { label-of(name) } else { "" },
      policy-name(row.baseline), fixed(row.difference, 1), interval(row.difference_low, row.difference_high, 1),
      fixed(row.difference_percent, 2), fixed(row.effect_size, 1), p-value(row.p_holm),
    ))),
    text-columns: 2,
  )
}

= Audit

The run solves a seeded sample of its decisions again, with $"IM"(i)$ and $"OM"(i)$ as the paper prints
them, and adds up its ledgers. It stops before this report if a difference exceeds
#short(config.audit.tolerance).
#if commodities != () {
  let audit = results("audit")
  let statuses = commodities.map(name => results(name + "/audit/decisions")).flatten().map(row => row.status)
  [CVXOPT reported an optimum in #statuses.filter(status => status == "optimal").len() of the
    #statuses.len() programs. Whatever its status, each answer is then refined until the optimality
    conditions hold.]
  sheet(
    [The audit. Differences are in units of demand, except the last, which is a share of cost.],
    ([Check], [Cases], [Largest difference]),
    audit.map(row => row.check).dedup().map(check => {
      let rows = where(audit, check: check)
      (check, fixed(rows.map(row => int(row.cases)).sum(), 0), tiny(calc.max(..rows.map(row => float(row.largest_difference)))))
    }),
  )
}

= Slips in the original

None of these changes a result.

- In equation (1), the order's lower bound should be $max(D_i - I_(i-1), 0)$.
- An inequality in the proof of Lemma 1 points the wrong way. The lemma holds.
- Section 4.2 refers to Figure 7 where it means Figure 8.

The weight $lambda$ also has units, which the paper does not mention: quoting a price per tonne and
not per kilogram acts like multiplying $k$ by a thousand. A weight tuned on one commodity therefore
says little about another.

= How to rerun

In the project's folder, `make` installs the locked versions and runs `snakemake --cores 8`. That
rebuilds every table, every figure and this report. `results/manifest.json` lists the inputs, the
config, the seeds, the package versions and the hash of every output. `docs/figures.md` maps each
figure and table to its rule, script and inputs, and `results/README.md` explains every column.

#heading(numbering: none)[Reference]

Chan-Kyoo Park. Improving a risk-averse price-fluctuating inventory model by reallocating initial
inventories. _Journal of the Korean Operations Research and Management Science Society_ 38(2),
95–115, 2013. In Korean.

#pagebreak()
= Figures

Figures 1 to 13 have the paper's numbers. The others are ours.

#picture("fig01_original_algorithm", "original_algorithm", width: 88%)
#picture("fig02_monthly_loop", "monthly_loop", width: 88%)
#picture("fig03_revised_algorithm", "revised_algorithm", width: 88%)

#let pictures(name) = for stem in facts.figures.at(name) {
  if stem.starts-with("fig") { counter(figure.where(kind: image)).update(int(stem.slice(3, 5)) - 1) }
  picture(stem, stem.slice(7 + name.len()), about: label-of(name))
}
#for name in paper-figures.keys().filter(name => name in commodities) { pictures(name) }
#counter(figure.where(kind: image)).update(13)
#if commodities != () {
  for stem in ("cross_validation", "look_ahead", "seeds") { picture(stem, stem) }
}
#for name in commodities.filter(name => name not in paper-figures) { pictures(name) }

#if has-extras { include "extra_policies.typ" }
