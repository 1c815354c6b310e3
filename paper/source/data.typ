// The prices, the experiment as this run read it, and how claims are judged.

#import "findings.typ": *

= Data and method

== Prices <data>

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
Prices are monthly, and deflated to the money of #box(config.deflator.base_month).
#present.map(credit).join(" ")
@files identifies the files that this run read. #if commodities.any(name => name in paper-figures) [We do not have Park's own copies of the data, so the paper's
  prices may differ from ours.]
#let left-out = paper-figures.keys().filter(name => name not in config.commodities)
#if left-out not in ((), paper-figures.keys()) [This run leaves out the paper's #listed(left-out.map(name => (wti: "crude oil").at(name, default: name))).]
#let price-range(name) = {
  let (first, last) = windows-of(name).evaluation
  let prices = results(name + "/prices").filter(row => first <= row.month and row.month <= last).sorted(key: row => float(row.real))
  let (low, high) = (prices.first(), prices.last())
  [of #name-of(name) ranges from #fixed(low.real, 2) (#box(low.month)) to
    #fixed(high.real, 2) #config.commodities.at(name).unit (#box(high.month)\; #ref(label(facts.figures.at(name).first())))]
}
#if commodities != () [In the months evaluated, the real price #commodities.map(price-range).join([, and that ]).]
The _study_ spans the months from the start that @reading gives to the last month evaluated; earlier prices serve only the forecast.

#sheet(
  [The files that this run read. The fingerprint is a hash of the values in the study's span.],
  ([Series], [Origin], [Months], [SHA-256 starts], [Fingerprint]),
  present.map(row => (
    label-of(row.series), row.origin + ": " + row.route.split("/").last().split("?").first(),
    span((row.first, row.last)), raw(row.sha256.slice(0, 10)), raw(row.fingerprint),
  )),
  text-columns: 5,
) <files>
#for row in present.filter(row => row.notice != "") [_Notice on #label-of(row.series):_ #row.notice #parbreak()]

== The experiment <experiment>

Park divides the prices in two. In the _tuning window_ each risk-averse policy is run over a grid of $k$, and the
cheapest is kept; the paper calls this cross-validation. The policies are then compared in the later
_evaluation window_, on many random paths of demand, or _replicates_. The paper checks that their total costs are
normal with Shapiro and Wilk's statistic $W$, and that they differ with the statistic $F$ of a one-way analysis of variance (ANOVA).
We give costs as a percentage of the cost with no forward buying, so that below 100 is a saving, and call 1% of that cost a _point_.
Unless we say otherwise, we use the _#published-word weights_, $k = #short(published.original)$ for the original policy and
$k = #short(published.revised)$ for the revised one. #if has-paper-weights [Park reports these for oil, and gives none for any other commodity.] else [The config sets this pair, in place of Park's.]

The text leaves several points open, and @reading gives this run's _reading_ of them. Above all, prices are forecast by an
autoregression (AR), and the paper does not say on which months it was fitted. A fit _in sample_ includes the
months being evaluated, which no buyer's could. A fit _in real time_ is made again each month from the past alone.
We report both. Where neither is named, the model is fitted #fit-words.at(config.fit).

#let fits = (
  in_sample: "once for each window, on a span that ends with that window",
  real_time: "each month, on all the past",
  rolling: "each month, on the last " + str(config.forecast.rolling_months) + " months",
  tuning_only: "once, on a span that ends with the tuning window",
)
#sheet(
  [This run's reading of the paper. All but the windows' ends are keys in the config.],
  ([Point], [Choice]),
  (
    ([Forecast], [AR(#config.forecast.lags) #if config.forecast.constant [with] else [without] a constant, by least squares on real prices; #config.forecast.method, #months(config.horizon) ahead; #config.forecast.covariance covariance of the errors]),
    ([Fit], fits.at(config.fit)),
    ([Holding cost], [#short(100 * config.holding_rate)% a year of #configured-mean]),
    ([Demand], [uniform on #short(config.demand.low) to #short(config.demand.high)\; #fixed(config.replicates, 0) replicates from seed #config.seed\; #if config.demand_draws == "shared" [all policies meet the same demands (shared draws)] else [#draws-words.independent]]),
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

#if config.replicates > config.csv_replicates [
  Cross-validation and the figures of mean cost and variance use all #fixed(config.replicates, 0) replicates, and the
  rest use #fixed(config.csv_replicates, 0).
]

#if claims != () [
  == How we judge a claim <criteria>

  Our copy of the paper lacks its images, so we compare with the numbers and statements in its text. These come from
  one set of random demands, which we cannot draw again. We therefore repeat the whole experiment under
  #counted(config.repeats.seeds, "seed"), with #config.repeats.replicates replicates each, and judge a claim by its kind.

  #let criteria = (
    range: level => [A *number* holds if, allowing for its rounding, it lies in the central #level of the seeds' values.],
    occurs: level => [A *best weight* holds if at least #level of the seeds give it.],
    majority: level => [A *statement* holds if it is true under more than #level of the seeds.],
  )
  #list(..criteria.pairs().filter(((rule, _)) => where(claims, rule: rule) != ()).map(((rule, criterion)) => {
    criterion(where(claims, rule: rule).map(row => percent(row.level)).dedup().join(" or "))
  }))

  The criteria differ because the claims do. A number or a best weight reports what one experiment gave, and we ask only
  whether that experiment could have been one of ours; passing is weak support. A statement is offered as a property of the
  policies, so it should be true more often than not.
  #let by-share(rule, verdict) = where(claims, rule: rule, verdict: verdict, basis: "stated").sorted(key: row => float(row.seeds_agreeing))
  #let (weights, statements) = (by-share("occurs", "replicated"), by-share("majority", "not replicated"))
  #if weights != () and statements != () and float(weights.first().seeds_agreeing) < float(statements.last().seeds_agreeing) {
    let example(row) = [“#sentence(row)” #verdict-word(row.verdict) on #name-of(row.commodity) with #evidence(row) of the seeds]
    [That is why #example(weights.first()), while #example(statements.last()).]
  }
  The seeds are themselves a sample, so we call a verdict _borderline_ if other seeds could well reverse it#see(<claims>).
]
