// Every number here is read from a result file or the config, and so is every judgement of one.

#import "style.typ": *
#show: document-style.with(
  "Does buying ahead pay? A replication of Park (2013)",
  "The forwardbuy project",
)

#import "commodity.typ": commodity-section
#let sources = results("sources/sources")
#let is-paired = config.demand_draws == "shared"

#include "summary.typ"
#include "model.typ"

= Data <data>

#let credits = (
  deflator: "The default deflator is the U.S. Bureau of Labor Statistics' producer price index for all commodities (PPIACO).",
  wti: "The default oil price is the Cushing spot price of the U.S. Energy Information Administration (RWTC), which credits Refinitiv.",
  aluminium: "The default aluminium price is from the International Monetary Fund's Primary Commodity Prices (PALUM).",
)
#let present = sources.filter(row => row.origin != "missing")
#let credit(row) = if row.origin == "snapshot" and row.route == "worldbank_aluminium.csv" [
  The aluminium price is from the World Bank's Commodity Price Data (the Pink Sheet), under
  #link("https://creativecommons.org/licenses/by/4.0/")[CC BY 4.0], in place of the International
  Monetary Fund's.
] else { credits.at(row.series, default: "") }
#present.map(credit).join(" ")
Real prices are in the money of #config.deflator.base_month. The paper's own copies of its data are
not available, so its prices may differ from these.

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

The paper leaves much open. @reading gives this run's choices. All but the windows' ends are
keys in the config.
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
    ([Forecast], [AR(#config.forecast.lags) #if config.forecast.constant [with] else [without] a constant, by least squares on real prices; #config.forecast.method, #months(config.horizon) ahead; #config.forecast.covariance covariance of the errors]),
    ([Fit], fits.at(config.fit)),
    ([Holding cost], [#short(100 * config.holding_rate)% a year of the mean price (base: #config.holding_base)]),
    ([Demand], [uniform on #short(config.demand.low) to #short(config.demand.high)\; #config.replicates paths from seed #config.seed\; #draws-words.at(config.demand_draws)]),
    ([Risk weights], [$k$ in #config.risk_weights.map(short).join(", ")\; cross-validation takes the cheapest in the tuning window, and the #config.tie_break on a tie]),
    ([Golabi's policy], [nested #config.golabi_nesting, on #if config.golabi_window == none [the forecast] else [the mean and spread of the last #config.golabi_window prices]]),
    ([A window's ends], [not configurable: each starts with no stock, and the horizon shrinks at its end]),
    commodities.map(name => {
      let own = config.commodities.at(name)
      let cost = float(results(name + "/" + config.fit + "/solutions").first().holding_cost)
      (own.label, [#own.unit, $h = #fixed(cost, 4)$; history from #box(own.windows.history_start), study from #box(own.windows.study_start)\; tuning #span(own.windows.tuning), evaluation #span(own.windows.evaluation)])
    }),
  ),
  text-columns: 2, columns: (auto, 1fr),
) <reading>

#for name in paper-figures.keys().filter(name => name in commodities) { commodity-section(name) }
#counter(figure.where(kind: image)).update(13)

#if commodities != () [
  = The choice of $k$, and look-ahead <look-ahead>

  Figures 1 to 13 are numbered as in the paper, though they show our results; those from here on have
  no counterpart there. Cross-validation takes the
  cheapest $k$ in the tuning window (@cross_validation).

  #picture("cross_validation", "cross_validation", width: 94%)

  The paper does not say on which months its forecast model was fitted. @look_ahead shows two readings:
  fitted on a span that includes the months being evaluated, which no buyer could do, and refitted each
  month on the past alone.

  #picture("look_ahead", "look_ahead", width: 94%)

  #sheet(
    [Total cost in the evaluation window, as a percentage of the cost with no forward buying. The
      original policy has $k = #published.original$, and the revised one $k = #published.revised$.],
    ([Commodity], [Forecast fitted], [Golabi], [Original], [Revised]),
    commodities.map(name => ("in_sample", "real_time").map(fit => (
      if fit == "in_sample" { (label-of(name), "in sample") } else { ("", "in real time") },
      ("golabi", "original", "revised").map(policy => fixed(ratio(name, fit, policy), 2)),
    ))),
    text-columns: 2,
  )
]

#include "robustness.typ"
#include "claims.typ"
#include "reallocation.typ"
#for name in commodities.filter(name => name not in paper-figures) { commodity-section(name) }

= Tests of cost

The paper's one-way ANOVA treats the policies as independent samples, which is right if each had its
own demands. #if is-paired [In this run they share them, so we add the repeated-measures ANOVA and paired comparisons. These remove
the noise of demand, so they can find a very small difference significant.] else [They do in this run, so there are no paired tests.]
No test here measures the noise of prices.

#if commodities != () {
  sheet(
    [Analyses of variance of total cost. #if is-paired [The repeated-measures $p$ has the Greenhouse-Geisser correction.]],
    ([Commodity], [Weights], [$k$ original, revised], [One-way $F$], [$p$], ..if is-paired { ([Repeated-measures $F$], [$p$]) }),
    commodities.map(name => ("published", "cross_validated").map(choice => (
      if choice == "published" { label-of(name) } else { "" },
      choice.replace("_", "-").replace("published", published-word),
      ("original", "revised").map(policy => short(only(results(name + "/risk_weights"), choice: choice, policy: policy).risk_weight)).join(", "),
      where(results(name + "/statistics/anova"), choice: choice).map(row => (fixed(row.f, 2), p-value(row.p_value))),
    ))),
    text-columns: 2,
  )
  if is-paired { sheet(
    [The revised policy's total cost minus each other policy's, at the #published-word weights, with
      Bonferroni's 95% intervals and Holm's $p$ over all six pairs, and Cohen's $d_z$.],
    ([Commodity], [Against], [Difference], [Interval], [%], [$d_z$], [$p$]),
    commodities.map(name => where(results(name + "/statistics/comparisons"), choice: "published", policy: "revised").map(row => (
      if row.baseline == "no_forward" { label-of(name) } else { "" },
      policy-name(row.baseline), fixed(row.difference, 1), interval(row.difference_low, row.difference_high, 1),
      fixed(row.difference_percent, 2), fixed(row.effect_size, 1), p-value(row.p_holm),
    ))),
    text-columns: 2,
  ) }
}

= Audit

The run solves a seeded sample of its decisions again, with $"IM"(i)$ and $"OM"(i)$ as the paper prints
them, and adds up its ledgers. It stops before this report if a difference exceeds
#short(config.audit.tolerance). `forwardbuy audit` derives every table again, and `forwardbuy explain` follows any one decision.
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

#if config.extra_policies != () and commodities != () { include "extra_policies.typ" }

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

#include "references.typ"
