// The statistical tests, the audit, and how to run it all again.

#import "findings.typ": *

#let is-paired = config.demand_draws == "shared"

= Tests and checks <checks>

== Tests of cost

The paper's one-way ANOVA treats the policies as independent samples, which is right if each had its
own demands. #if is-paired [In this run they share them, so we add the repeated-measures ANOVA and paired comparisons. These remove
the noise of demand, so they can find a very small difference significant.] else [They do in this run, so there are no paired tests.]
#if commodities != () [@anovas has the analyses#if is-paired [, and @pairs the comparisons].]
No test here measures the noise of prices; the placebo does#see(<noise>).

#if commodities != () {
  [#sheet(
    [Analyses of variance of total cost. #if is-paired [The repeated-measures p-value has the Greenhouse-Geisser correction.]],
    ([Commodity], [Weights], [$k$ original, revised], [One-way $F$], [p-value], ..if is-paired { ([Repeated-measures $F$], [p-value]) }),
    commodities.map(name => ("published", "cross_validated").map(choice => (
      if choice == "published" { label-of(name) } else { "" },
      choice.replace("_", "-").replace("published", published-word),
      ("original", "revised").map(policy => short(only(results(name + "/risk_weights"), choice: choice, policy: policy).risk_weight)).join(", "),
      where(results(name + "/statistics/anova"), choice: choice).map(row => (fixed(row.f, 2), p-value(row.p_value))),
    ))),
    text-columns: 2,
  ) <anovas>]
  if is-paired [#sheet(
    [The revised policy's total cost minus each other policy's, at the #published-word weights, with
      Bonferroni's 95% intervals and Holm's p-values over all six pairs. Differences are in the prices' currency, in the money of
      #box(config.deflator.base_month). The effect size is Cohen's: the mean difference over its standard deviation.],
    ([Commodity], [Against], [Difference \ (money)], [Interval \ (money)], [% of the \ other's cost], [Effect \ size], [p-value]),
    commodities.map(name => where(results(name + "/statistics/comparisons"), choice: "published", policy: "revised").map(row => (
      if row.baseline == "no_forward" { label-of(name) } else { "" },
      policy-name(row.baseline), fixed(row.difference, 1), interval(row.difference_low, row.difference_high, 1),
      fixed(row.difference_percent, 2), fixed(row.effect_size, 1), p-value(row.p_holm),
    ))),
    text-columns: 2,
  ) <pairs>]
}

== Audit <audit>

The run solves a seeded sample of its decisions again, with $"IM"(i)$ and $"OM"(i)$ as the paper prints
them, and adds up its ledgers#see(<differences>). It stops before this report if a difference exceeds
#short(config.audit.tolerance). `forwardbuy audit` derives every table again, and `forwardbuy explain` follows any one decision.
#if commodities != () {
  let audit = results("audit")
  let statuses = commodities.map(name => results(name + "/audit/decisions")).flatten().map(row => row.status)
  [CVXOPT reported an optimum in #statuses.filter(status => status == "optimal").len() of the
    #statuses.len() programs. Whatever its status, each answer is then refined until the optimality
    conditions hold.]
  [#sheet(
    [The audit. Differences are in units of demand, except the last, which is a share of cost.],
    ([Check], [Cases], [Largest difference]),
    audit.map(row => row.check).dedup().map(check => {
      let rows = where(audit, check: check)
      (check, fixed(rows.map(row => int(row.cases)).sum(), 0), tiny(calc.max(..rows.map(row => float(row.largest_difference)))))
    }),
  ) <differences>]
}

== Slips in the original

None of these changes a result.

- In its equation (1), the order's lower bound should be $max(D_i - I_(i-1), 0)$.
- An inequality in the proof of Lemma 1 points the wrong way. The lemma holds.
- Its section 4.2 refers to Figure 7 where it means Figure 8.

The weight $lambda$ also has units, which the paper does not mention: quoting a price per tonne and
not per kilogram acts like multiplying $k$ by a thousand. A weight tuned on one commodity therefore
says little about another.

== How to rerun <rerun>

In the project's folder, `make` installs the locked versions and runs `snakemake --cores 8`. That
rebuilds every table, every figure and this report. `results/manifest.json` lists the inputs, the
config, the seeds, the package versions and the hash of every output. `docs/figures.md` maps each
figure and table to its rule, script and inputs, and `results/README.md` explains every column.
