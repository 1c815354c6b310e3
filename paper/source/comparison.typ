// What Park found, beside what this run finds.

#import "findings.typ": *

#let compared = distinct(claims, "commodity").filter(name => name in paper-figures)
#let claims-on(name, measure) = where(stated-claims, commodity: name, measure: measure)
#let anova(name) = only(results(name + "/statistics/anova"), choice: "published", test: "one_way")
#let steadiest(name) = paper-policies.sorted(key: policy => float(outcome-of(name, policy).variance)).first()
#let in-words(claim) = verdict-word(claim.verdict) + if is-borderline(claim) { "°" }

== #if compared != () [What Park found, and what we find] else [The paper's experiment] <replication>

#if claims != () [
  #let (normality, others) = (true, false).map(wanted => stated-claims.filter(row => is-judged(row) and row.measure.starts-with("w_") == wanted))
  #let tally(rows) = some-of(where(rows, verdict: "replicated").len(), rows.len())
  #if others != () [We replicate #tally(others) claims on cost and risk that the paper states and this run can judge.]
  #if normality != () [We match #tally(normality) values of $W$, but nearly any run would, so we count them apart.]
  #if where(claims, verdict: "not judged") != () [This run departs from the paper's design, so #some-of(where(stated-claims, verdict: "not judged").len(), stated-claims.len()) stated claims get no verdict.]
  #if compared != () [@beside sets the main results side by side.] @claims has every claim.
]

#for name in commodities {
  let cost(policy) = saving(outcome-of(name, policy).cost_ratio)
  let judged(measure) = claims-on(name, measure).filter(is-judged)
  [*#label-of(name).* Against buying as needed, Golabi's policy #cost("golabi"), the original policy #cost("original"), and the revised one #cost("revised"). ]
  for claim in judged("cost_order") [At the #published-word weights, Park's order of the four policies #verdict-word(claim.verdict): #evidence(claim) of the seeds give it. ]
  for claim in judged("revised_then_original_tuned") [
    At the weights that our own cross-validation picks, $k = #short(tuned-weight(name, "original"))$ for the original policy and $k = #short(tuned-weight(name, "revised"))$ for the revised,
    the paper's finding that the revised policy is cheapest and the original second #verdict-word(claim.verdict)#if claim.seeds_agreeing != "" [, with #evidence(claim) of the seeds]. ]
  if anova(name).f != "" [The ANOVA gives $F = #fixed(anova(name).f, 1)$, which is #if float(anova(name).p_value) >= 0.05 [not] significant at 5%]
  for claim in where(judged("anova_f"), rule: "range") [\; Park's #claim.paper is #if claim.verdict == "replicated" [within] else [outside] the seeds' range of #interval(claim.seeds_low, claim.seeds_high, 1)]
  if anova(name).f != "" [. ]
  let variance = where(judged("least_variance") + judged("least_variance_everywhere"), rule: "majority", paper: "yes")
  for claim in variance [The claim that the revised policy has the least variance#if claim.measure != "least_variance" [ at every $k$] #verdict-word(claim.verdict), with #evidence(claim) of the seeds. ]
  if variance == () [In this run the variance of total cost is least under #policy-words.at(steadiest(name)). ]
  parbreak()
}

#let borderline = stated-claims.filter(is-borderline)
#if borderline != () [
  #let shares = borderline.filter(row => row.rule != "range")
  Of the verdicts counted, #borderline.len() #if borderline.len() == 1 [is] else [are] borderline.
  #for row in shares.slice(0, calc.min(1, shares.len())) [
    On #name-of(row.commodity), for instance, “#sentence(row)” #verdict-word(row.verdict) with #calc.round(float(row.seeds_agreeing) * config.repeats.seeds) of
    #config.repeats.seeds seeds against a level of #percent(row.level), a margin within the seeds' own noise.
  ]
]
@cross_validation shows the tuning window's costs, from which cross-validation picks $k$.
#if config.extra_policies != () [@extra adds policies that are not the paper's.]

#if compared != () [
  #let measures = (
    ("ratio_golabi", [Cost of Golabi's policy], name => fixed(outcome-of(name, "golabi").cost_ratio, 2)),
    ("cost_order", [Order of all four, #published-word $k$], name => "–"),
    ("tuned_weight_original", [Cross-validated $k$, original], name => short(tuned-weight(name, "original"))),
    ("tuned_weight_revised", [Cross-validated $k$, revised], name => short(tuned-weight(name, "revised"))),
    ("revised_then_original_tuned", [Order of best two, those $k$], name => "–"),
    ("anova_f", [One-way ANOVA, $F$], name => fixed(anova(name).f, 2)),
    ("cheapest_weight", [$k$ of least cost, revised], name => short(best-weight(name, "total_cost").risk_weight)),
    ("least_variance_weight", [$k$ of least variance, revised], name => short(best-weight(name, "variance").risk_weight)),
  )
  #let values(claim) = if claim.measure == "cost_order" { ("yes", if claim.ours == claim.paper { "yes" } else { "no" }) } else { (claim.paper, our-value(claim)) }
  #let cells(name, measure, ours) = claims-on(name, measure).map(claim => (..values(claim), evidence(claim), in-words(claim))).at(0, default: ("–", ours(name), "", ""))
  #sheet(
    [Park's results and this run's. A verdict rests not on this run alone but on the seeds: their central range, or the share that agrees with Park. A ring (°) marks a borderline verdict.
      Park's order, from the cheapest, is the revised policy, the original, Golabi's and no forward buying. A dash stands where the paper's text gives no value.],
    ([], ..compared.map(name => table.cell(colspan: 4, align: center, label-of(name)))),
    (
      [], compared.map(_ => ([Park], [Ours], [Seeds], [Verdict])),
      measures.map(((measure, title, ours)) => (title, compared.map(name => cells(name, measure, ours)))),
    ),
    columns: (if compared.len() > 1 { 1fr } else { auto },) + (auto,) * 4 * compared.len(), size: 8.5pt,
  ) <beside>
]

#picture("cross_validation", "cross_validation")

#sheet(
  [Total cost in the evaluation window at the #published-word weights, as a percentage of buying as needed.],
  ([Commodity], [Forecast fitted], [Golabi], [Original], [Revised]),
  commodities.map(name => ("in_sample", "real_time").map(fit => (
    if fit == "in_sample" { label-of(name) } else { "" }, fit-words.at(fit),
    ("golabi", "original", "revised").map(policy => fixed(ratio(name, fit, policy), 2)),
  ))),
  text-columns: 2,
) <costs>
