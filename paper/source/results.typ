// The findings. A check that fails replaces the whole article with the plain report.

#import "numbers.typ": *
#import "tables.typ": *

#let holds(commodity, measure) = claim(commodity, measure).verdict == "replicated"
#let agreeing(commodity, measure) = percent(claim(commodity, measure).seeds_agreeing)
#let (oil, metal) = parks-commodities.map(name => split(name, "in_sample"))

= Park's comparison of the policies <replication>

@beside sets Park's main results beside ours, with the forecast fitted in sample. @claims judges every claim.

*The ranking.* On oil, at Park's weights, the four policies rank as he reports. Against buying as needed, Golabi's policy saves
#tenths(split("wti", "in_sample", policy: "golabi").saving)%, the original policy #tenths(split("wti", "in_sample", policy: "original").saving)% and the
revised one #tenths(oil.saving)%. The same order comes out in #agreeing("wti", "cost_order") of the seeds.
#check(holds("wti", "cost_order") and claim("wti", "cost_order").ours == "no_forward > golabi > original > revised", "Park's ranking holds on oil at his weights")
#let tuned(policy) = row-of("wti/risk_weights", choice: "cross_validated", policy: policy).risk_weight
#let tuned-lead = headline("revised saving over original, cross-validated")
But our cross-validation does not pick his weights. It gives $k = #short(tuned("original"))$ to the original policy and $k = #short(tuned("revised"))$ to the revised one (@cross_validation),
and then the original is the cheaper, by #fixed(-tuned-lead, 2) points. On aluminium, too, his order of the two fails at our cross-validated weights.
#check(tuned("revised") != published.revised and -0.5 < tuned-lead and tuned-lead < 0, "cross-validation narrowly reverses the best two policies on oil")
#check(parks-commodities.all(name => not holds(name, "revised_then_original_tuned")), "Park's order fails at the cross-validated weights")

*The variance.* Park finds that the revised policy's total cost varies least. On oil that is so in only
#agreeing("wti", "least_variance") of our seeds, so one experiment could show it, but it is no property of the policy. On aluminium he finds it at every $k$,
and we do in #agreeing("aluminium", "least_variance_everywhere") of the seeds. This variance is over paths of demand, on one path of prices. It is not the risk from prices that the policy is built to avoid.
#check(not holds("wti", "least_variance") and float(claim("wti", "least_variance").seeds_agreeing) > 0.05, "the revised policy sometimes varies least on oil, but not reliably")
#check(not holds("aluminium", "least_variance_everywhere"), "the revised policy does not vary least at every k on aluminium")

#let (oil-f, metal-f) = parks-commodities.map(name => claim(name, "anova_f"))
#let golabi-windows = results("golabi_windows")
#let fitting = distinct(golabi-windows, "golabi_window").filter(window => where(golabi-windows, golabi_window: window).all(row => row.fits == "True"))
#check(holds("wti", "anova_f") and not holds("aluminium", "anova_f"), "Park's F is reproduced on oil, and not on aluminium")
#check(row-of("aluminium/statistics/anova", choice: "published", test: "one_way").p_value > 0.05, "the ANOVA is not significant on aluminium")
#check(fitting != () and float(only(golabi-windows, golabi_window: fitting.at(0), commodity: "aluminium", measure: "ratio_golabi").low) > 100, "another form of Golabi's policy loses on aluminium, and gives Park's F")
*The test.* On oil, Park's $F$ of #tenths(oil-f.paper) lies within the range of our seeds, #interval(oil-f.seeds_low, oil-f.seeds_high, 0). On aluminium he reports
#tenths(metal-f.paper), and we find #tenths(metal-f.ours), which is not significant. We can reach his number only by changing Golabi's policy, for which he gives no formula.
If that policy looks at the last #fitting.first() months' prices in place of a forecast, it loses on aluminium, and its loss makes $F$ large. We found this afterwards, among many variants (@golabi).

#let effects = parks-commodities.map(name => numbers(results(name + "/reallocation"), "reallocation_effect")).flatten()
#check(effects.all(effect => calc.abs(effect) < 0.7), "reallocation is worth well under 1%")
*Reallocation.* Park's comparison changes two things at once: the policy, and its weight. To isolate reallocation, we run both policies at
the same weight, first one of his two and then the other. Over both commodities and both fits, reallocation then saves at most #fixed(-calc.min(..effects), 2) points, and costs at most
#fixed(calc.max(..effects), 2) (@reallocation). At his weights it is worth well under 1% of the bill.

#let beside(title, measure, digits: none) = (title, parks-commodities.map(name => {
  let rows = where(results("claims"), commodity: name, measure: measure)
  if rows == () { return ("–", "", "") }
  let row = rows.first()
  let values = if measure == "cost_order" { ("yes", "yes") } else { (row.paper, our-value(row)) }
  (values, if holds(name, measure) [holds] else [*fails*])
}))
#sheet(
  [Park's results and ours. A verdict rests on all the seeds, and not on our one experiment. A dash stands where the paper states no result.],
  ([], ..parks-commodities.map(name => table.cell(colspan: 3, align: center, label-of(name)))),
  (
    [], parks-commodities.map(_ => ([Park], [Ours], [Verdict])),
    beside([Revised is cheapest, then original, then Golabi], "cost_order"),
    beside([The same first two at cross-validated $k$], "revised_then_original_tuned"),
    beside([Cross-validated $k$ of the original policy], "tuned_weight_original"),
    beside([Cross-validated $k$ of the revised policy], "tuned_weight_revised"),
    beside([The $k$ at which revised is cheapest], "cheapest_weight"),
    beside([Revised varies least], "least_variance"),
    beside([Revised varies least at every $k$], "least_variance_everywhere"),
    beside([Golabi's cost, in per cent of the bill], "ratio_golabi"),
    beside([The ANOVA's $F$], "anova_f"),
  ),
  columns: 7,
) <beside>

= Where the saving comes from <saving>

Park's ANOVA shows that, on one path of prices, the policies' costs differ by more than the noise of demand. It cannot show why they differ, or whether they would on another path.

== Carry and timing <split>

A window of $N$ months starts and ends with no stock, so a policy saves exactly what its stock gains in price, less the cost of holding it. Write $Delta p_i = p_(i+1) - p_i$, and
$macron(I)$ for the mean of the closing stocks $I_1, ..., I_(N-1)$. The saving is then
#numbered($ sum_(i < N) I_i (Delta p_i - h) = underbrace(macron(I) sum_(i < N) (Delta p_i - h), "carry") + underbrace(sum_(i < N) (I_i - macron(I)) Delta p_i, "timing"). $)
_Carry_ is what the policy's mean stock would have saved had it been held throughout. It needs no forecast, only prices that rise by more than storage costs. _Timing_ is what came of
holding more before rises than before falls, and it is what a forecast is for. This is Lo's (2008) split of a fund's return into a passive and an active part, applied to stock.
As a baseline with no forecast we add _full cover_, which always holds the next #word-for(config.horizon) months' demand. @attribution shows the results, and @splits in the appendix has them for every policy.

#picture("attribution", "attribution")

== In sample, oil's timing is mostly one crash

#let fall(fit) = where(results("wti/build_up"), span: "evaluation", fit: fit, is_in_largest_fall: "True")
#let stock-in-fall = mean(numbers(fall("in_sample"), "months_of_stock"))
#let fall-timing(fit) = headline("revised timing in the largest fall, " + fit)
With the forecast fitted in sample, the revised policy saves #tenths(oil.saving)% on oil. Carry costs it #tenths(-oil.carry) points, because oil rose by less than the cost of storing it, and
timing gains #tenths(oil.timing). Of that timing, #tenths(fall-timing("in_sample")) points come in the crash from #month-name(fall("in_sample").first().month) to #month-name(fall("in_sample").last().month).
The policy usually holds #tenths(oil.months_of_stock) months of demand, but through the crash it held #tenths(stock-in-fall), and so escaped most of the loss (@timeline_wti). The fit had seen that crash. Fitted in real time, the same policy loses #tenths(-fall-timing("real_time")) points of timing in those months.
#check(oil.saving > 0 and oil.carry < 0, "in sample, oil saves by timing and loses by carry")
#check(fall("in_sample").first().month.starts-with("2008") and fall-timing("in_sample") > oil.timing / 2 and stock-in-fall < 0.6 * oil.months_of_stock, "most of oil's timing comes of holding little stock in the crash of 2008")
#check(fall-timing("real_time") < 0, "in real time, the crash costs timing")

On aluminium, carry of #tenths(metal.carry) points takes away most of the timing of #tenths(metal.timing), and the policy saves #tenths(metal.saving)%.
#check(metal.saving > 0 and -metal.carry > metal.timing / 2, "on aluminium, carry takes most of the timing")

#let error(fit) = fixed(row-of("wti/accuracy", span: "evaluation", fit: fit, lead: 1).error_ratio, 2)
#let far-error = row-of("wti/accuracy", span: "evaluation", fit: "real_time", lead: config.horizon).error_ratio
Hindsight shows in the forecast itself. A month ahead on oil, its root mean squared error is #error("in_sample") times that of forecasting no change when it is fitted in sample, and #error("real_time") times in real time.
In real time and #word-for(config.horizon) months ahead it does worse than no change, with #fixed(far-error, 2) times the error.
#check(float(error("in_sample")) < float(error("real_time")) and far-error > 1, "the forecast is worse in real time, and far ahead worse than no change")

== Random walks save too <noise>

How much would the same procedure find in prices that nobody can forecast? We draw #fixed(walk-count, 0) daily random walks and average each by the month, as the real prices are averaged.
A walk has the volatility of the real prices, and the same first and last price. On each we work out $h$, fit the forecast in sample and run the policy (@walks). *We chose this comparison after seeing the results.*

#let walks(result, commodity: "wti") = headline("walks, " + result, commodity: commodity)
#let shuffled-timing = mean(numbers(results("wti/placebo"), "timing"))
On walks like oil, the procedure finds #tenths(walks("mean timing")) points of timing on average, against #tenths(oil.timing) on the real prices. One walk in #one-walk-in saves as much as oil does
(#fixed(walks-as-good, 0) of #fixed(walk-count, 0)), and #percent(walks("paths with as much timing") / walk-count) have as much timing. On #percent(walks("paths that save significantly") / walk-count) the policy saves and Park's ANOVA is significant, so that test is no evidence of foresight.
On aluminium, #percent(walks("paths that save as much", commodity: "aluminium") / walk-count) of the walks save as much as the real prices.
#check(walks("paths that save significantly") > walk-count / 2, "Park's ANOVA is significant on most random walks")

This timing has two sources. One is hindsight: a model fitted in sample knows the level to which each path will return. The other is averaging, which gives even a random walk a momentum from month to month
(Working, 1960) that nobody can trade. Oil's real monthly changes, put in a random order (@placebo), have no momentum and still give #tenths(shuffled-timing) points of timing. That suggests that most of it is hindsight.
#check(walks("mean timing") / 2 < shuffled-timing and shuffled-timing < walks("mean timing"), "shuffles keep most of the walks' timing, but not all")

#picture("walks", "walks")

== Without hindsight, the years are too few to tell <real-time>

#let (oil-now, metal-now) = parks-commodities.map(name => split(name, "real_time"))
#let readings = results("wti/history").map(as-numbers)
#let starts = distinct(readings, "history_start").sorted().map(month => month.slice(0, 4))
With the forecast fitted in real time, the revised policy costs #tenths(-oil-now.saving)% more than buying as needed on oil, and has almost no timing (#tenths(oil-now.timing) points). On aluminium it saves #tenths(metal-now.saving)%.
#check(oil-now.saving < 0 and calc.abs(oil-now.timing) < 0.5 and metal-now.saving > 0, "in real time, oil loses with almost no timing, and aluminium saves")
These results rest on two more choices that the paper leaves open: where the buyer's price history starts, and which months' mean price sets $h$. With starts from #starts.first() to #starts.last() and three such means,
oil's result runs from a loss of #tenths(-headline("history, worst saving"))% to a saving of #tenths(headline("history, best saving"))% (@history).
#check(headline("history, worst saving") < 0 and headline("history, best saving") > 0, "oil saves under some readings and loses under others")
#let best = readings.sorted(key: row => row.cost_ratio).first()
#let mean-price(base) = row-of("wti/break_even", fit: "real_time", holding_base: base).mean_price
The best results come with an early start, and with $h$ from the tuning window, when oil was cheap. Storage then costs only #tenths(100 * config.holding_rate * mean-price("tuning") / mean-price("evaluation"))% a year of the prices later paid,
so that holding stock about breaks even without any timing.
#check(best.holding_base == "tuning" and calc.abs(best.carry) < 0.5 and best.history_start < config.commodities.wti.windows.history_start, "the best reading has an early start and cheap storage")

All these differences are small beside the luck of prices. We measure that luck by how the saving varies from month to month. We give each saving a 95% interval, the wider of Student's and that of the
equal-weighted cosine estimator (Lazarus, Lewis, Stock and Watson, 2018), which allows for runs of good and bad months. It is not valid for a fit in sample, whose test is the random walks.
On oil, the intervals reach about #fixed(headline("history, mean margin"), 0) points to each side. Every one of them includes both no saving and the #tenths(oil.saving)% found in sample.
#check(readings.all(row => row.low < 100 - oil.saving and 100 < row.high), "every interval on oil includes both no saving and the saving in sample")
#let foresight = 100 - row-of("wti/limits", case: "perfect_foresight").cost_ratio
These prices would reliably detect, four times in five, only a saving of #tenths(oil-now.detectable)% on oil or #tenths(metal-now.detectable)% on aluminium. Perfect foresight saves #tenths(foresight)% on oil.

Park's own comparison fares the same. In real time on oil, with each at its own weight, the revised policy is #tenths(oil-now.over_original) points cheaper than the original, with an interval of #interval(oil-now.over_original_low, oil-now.over_original_high, 1).
#check(oil-now.over_original > 0 and oil-now.over_original_low < 0, "in real time, the revised policy leads the original by no more than chance explains")

#picture("history", "history", width: 90%)

== The years after <afterwards>

#let (oil-later, metal-later) = parks-commodities.map(name => split(name, "real_time", span: "later"))
#let outcome(row) = [#saving(100 - row.saving, digits: 1) up to #month-name(row.last)]
Later prices give a test that nothing in the study was chosen to pass. We run on from #month-name(oil-later.first) in real time, with the same weights and $h$, and with demand fixed at its mean.
The revised policy #outcome(oil-later) on oil, and #outcome(metal-later) on aluminium. On both, storage cost more than prices rose: carry is #tenths(oil-later.carry) and #tenths(metal-later.carry) points.
Timing is #tenths(oil-later.timing) points on oil, with an interval of #interval(oil-later.timing_low, oil-later.timing_high, 1), and #tenths(metal-later.timing) on aluminium, with one of #interval(metal-later.timing_low, metal-later.timing_high, 1).
#check(oil-later.carry < 0 and metal-later.carry < 0, "carry is negative in the later years")
