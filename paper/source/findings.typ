// What several parts of the article read from the results, and the words for it.

#import "style.typ": *

#let sources = results("sources/sources")
#let departures = results("departures")
#let diagnoses = results("diagnoses")
// Only the claims on commodities that this run has.
#let claims = results("claims").filter(row => row.commodity in commodities)
#let stated-claims = stated(claims)
#let claim-of(row) = only(claims, commodity: row.commodity, measure: row.measure, claim: row.claim)

#let windows-of(name) = config.commodities.at(name).windows
// A label inside a sentence. A user's own label keeps its capitals.
#let name-of(name) = if label-of(name) == "Aluminium" { "aluminium" } else { label-of(name) }
#let counted(count, noun) = [#fixed(count, 0) #noun#if count != 1 [s]]
#let some-of(count, total) = if count == 0 [none of the #total] else if count == total [all #total] else [#count of the #total]
#let signed(value, digits) = (if calc.round(float(value), digits: digits) > 0 { "+" } else { "" }) + fixed(value, digits)
// A pointer to a part that some runs lack.
#let see(target) = context if query(target) != () [ (#ref(target))]
// One sentence for each different finding, naming the commodities that share it.
#let on-each(finding) = for words in commodities.map(finding).dedup().filter(words => words != none) {
  [On #listed(commodities.filter(name => finding(name) == words).map(name-of)), #words. ]
}

#let fit-words = (in_sample: "in sample", real_time: "in real time", rolling: "on a rolling window", tuning_only: "up to the end of the tuning window")
#let base-words = (study: "the whole study", tuning: "the tuning window", evaluation: "the evaluation window")
#let configured-mean = if config.holding_base == "nominal" [the mean nominal price over the whole study] else [the mean real price over #base-words.at(config.holding_base)]

// The run's own fit, with each policy at its fixed weight.
#let outcome-of(name, policy) = {
  let rows = where(results(name + "/evaluation/summary"), policy: policy)
  (if policy in published { where(rows, risk_weight: published.at(policy)) } else { rows }).first()
}
#let best-weight(name, column) = where(results(name + "/evaluation/summary"), policy: "revised").sorted(key: row => float(row.at(column))).first()
#let tuned-weight(name, policy) = float(only(results(name + "/risk_weights"), choice: "cross_validated", policy: policy).risk_weight)
#let real-time-readings(name) = results(name + "/history").filter(row => row.cost_ratio != "")
// The readings whose h is known when the evaluation begins.
#let without-hindsight(name) = where(real-time-readings(name), holding_base: "tuning")
#let worst-has-hindsight(name) = highest(real-time-readings(name), "cost_ratio").holding_base != "tuning"
// Cost ratios that are this close are equal, as in the closing message.
#let rounding = 1e-9
#let saves(row) = float(row.cost_ratio) < 100 - rounding
#let surely-saves(row) = row.high != "" and float(row.high) < 100 - rounding
#let surely-loses(row) = row.low != "" and float(row.low) > 100 + rounding
#let savings(rows) = extent(numbers(rows, "cost_ratio").map(ratio => 100 - ratio), 2)

// The revised policy's cost less the original's at one k, under both fits: at the two fixed weights, and over the grid.
#let fixed-effects(name) = numbers(results(name + "/reallocation"), "reallocation_effect")
#let grid-effects(name) = {
  let rows = results(name + "/fits")
  where(rows, policy: "revised").map(row => where(rows, policy: "original", fit: row.fit, risk_weight: row.risk_weight).map(original => {
    row + (effect: float(row.cost_ratio) - float(original.cost_ratio))
  })).flatten()
}
// With a draw for each policy, the gaps over the grid are partly the noise of demand.
#let has-grid-effects = config.demand_draws == "shared"
#let effect-range(effects) = (calc.min(..effects), calc.max(..effects)).map(effect => signed(effect, 2)).dedup().join(" to ")
#let fixed-pair = (published.original, published.revised).map(weight => $k = #short(weight)$).dedup().join(" and ")
#let reallocation-range(names) = {
  [#effect-range(names.map(fixed-effects).flatten()) points at the #if has-paper-weights [weights published for oil] else [configured weights] (#fixed-pair)]
  if has-grid-effects [, and by #effect-range(names.map(grid-effects).flatten().map(row => row.effect)) over the whole grid of $k$]
}

// For each real-time reading, its cost less the in-sample cost with the same h.
#let hindsight(name) = {
  let seen = where(results(name + "/holding"), fit: "in_sample", holding_rate: config.holding_rate)
  real-time-readings(name).map(row => float(row.cost_ratio) - float(only(seen, holding_base: row.holding_base).cost_ratio))
}
#let shuffles(name) = {
  let rows = results(name + "/placebo")
  let real = float(ratio(name, "in_sample", "revised"))
  (
    paths: rows.len(),
    saving: rows.filter(saves).len(),
    significant: rows.filter(row => saves(row) and row.anova_p != "" and float(row.anova_p) < 0.05).len(),
    as-cheap: rows.filter(row => float(row.cost_ratio) <= real + rounding).len(),
  )
}
// Whether the paper's spread of W is over ten times likelier with a draw for each policy.
#let favours-independent() = {
  let chance(draws) = where(results("draws"), draws: draws).map(row => (int(row.seeds_as_wide) + 0.5) / int(row.seeds)).product()
  chance("independent") > 10 * chance("shared")
}

// The claims of config/claims.csv as sentences. Any other claim keeps its user's words.
#let statements = (
  "Revised is cheapest, then original: at cross-validated k": [At the cross-validated weights, the revised policy is cheapest and the original second],
  "Revised is cheapest, then original: at WTI's published k": [At the #published-word weights, the revised policy is cheapest and the original second],
  "Revised holds more stock than original": [The revised policy holds more stock than the original],
  "Revised pays less for its purchases than original": [The revised policy pays less for its purchases than the original],
  "Both risk-averse policies pay less for their purchases than Golabi: at cross-validated k": [At the cross-validated weights, both risk-averse policies pay less for their purchases than Golabi's],
  "The purchase share of cost falls as k grows": [Purchases fall as a share of cost as $k$ grows],
  "Revised has the least variance": [The revised policy has the least variance],
  "Revised has the least variance at every k": [The revised policy has the least variance at every $k$],
)
#let policy-words = (no_forward: "no forward buying", golabi: "Golabi's policy", original: "the original policy", revised: "the revised policy")
#let ranking(order) = listed(order.split(" > ").map(policy => policy-words.at(policy, default: policy)))
#let sentence(claim) = {
  let value = claim.paper
  let sentences = (
    "Order of total cost": [From dearest to cheapest, the order is #ranking(value)],
    "Cross-validated k: original": [Cross-validation gives the original policy $k = #value$],
    "Cross-validated k: revised": [Cross-validation gives the revised policy $k = #value$],
    "Golabi's cost, % of no forward buying": [Golabi's policy costs #value% of no forward buying],
    "Shapiro-Wilk W: no forward buying": [With no forward buying, $W$ is #value],
    "Shapiro-Wilk W: Golabi": [Under Golabi's policy, $W$ is #value],
    "Shapiro-Wilk W: original": [Under the original policy, $W$ is #value],
    "Shapiro-Wilk W: revised": [Under the revised policy, $W$ is #value],
    "One-way ANOVA F": [The ANOVA's $F$ is #value],
    "k at which revised is cheapest": [The revised policy is cheapest at $k = #value$],
    "k at which revised does not beat all others": [The revised policy beats all others at every $k$#if value != "none" [ but #listed(value.split())]],
    "k at which its variance is lowest": [The revised policy's variance is lowest at $k = #value$],
    "k at which its coefficient of variation is lowest": [The revised policy's coefficient of variation is lowest at $k = #value$],
  )
  if value == "yes" { sentences += statements }
  sentences.at(claim.claim, default: [#claim.claim: #words(value)])
}
#let evidence(claim, draws: config.demand_draws) = if not claim.at("verdict_" + draws).ends-with("replicated") { "" } else if claim.rule == "range" {
  box(interval(claim.at("low_" + draws), claim.at("high_" + draws), paper-digits(claim)))
} else {
  short(calc.round(100 * float(claim.at("agreeing_" + draws)), digits: 1)) + "%"
}
#let verdict-word(verdict) = ("replicated": "holds", "not replicated": "fails").at(verdict, default: verdict)

// The share of seeds on which a verdict rests, and the level that it must reach.
#let support(claim, draws) = if claim.rule == "range" {
  let values = numbers(results(claim.commodity + if draws == config.demand_draws { "/seeds" } else { "/seeds_" + draws }), claim.measure)
  let slack = 0.5 * calc.pow(10.0, -claim.paper.split(".").at(1, default: "").len())
  let above = values.filter(value => value >= float(claim.paper) - slack).len()
  let below = values.filter(value => value <= float(claim.paper) + slack).len()
  (share: calc.min(above, below) / values.len(), level: (1 - float(claim.level)) / 2)
} else {
  (share: float(claim.at("agreeing_" + draws)), level: float(claim.level))
}
// Whether Wilson's 95% interval for that share includes the level.
#let is-borderline(claim, draws: config.demand_draws) = claim.at("verdict_" + draws).ends-with("replicated") and {
  let (share, level) = support(claim, draws)
  calc.abs(share - level) <= 1.96 * calc.sqrt(level * (1 - level) / config.repeats.seeds)
}
