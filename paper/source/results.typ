#import "findings.typ": *

= Results

#include "comparison.typ"

== What reallocation is worth <reallocation>

#let (original: before, revised: after) = published
#if before == after [
  Reallocation is the paper's contribution. Both policies have $k = #short(after)$ in this run, so the whole gap between them is due to it (@split).
] else [
  Reallocation is the paper's contribution, but a comparison at the #published-word weights changes two things at
  once: the policy, and its weight, from $k = #short(before)$ to $k = #short(after)$. @split makes one
  change at a time, in both orders, since the two interact.
]
#for name in commodities {
  let rows = results(name + "/reallocation")
  let size(row, column) = calc.round(calc.abs(float(row.at(column))), digits: 3)
  let outweighed = rows.filter(row => size(row, "weight_effect") > size(row, "reallocation_effect"))
  [On #name-of(name), reallocation alone changes the cost by #reallocation-range((name,)). ]
  let best = grid-effects(name).sorted(key: row => row.effect).first()
  if has-grid-effects and best.effect <= -0.005 [It gains most at $k = #short(best.risk_weight)$, #fit-words.at(best.fit), where the revised policy #saving(best.cost_ratio) against buying as needed. ]
  if before != after [The change of weight is the larger part in #some-of(outweighed.len(), rows.len()) splits. ]
}
#if config.demand_draws != "shared" [All policies see the same demands here, so their costs differ from those in the rest of this article.]

#sheet(
  [The revised policy's cost less the original's, in points, and its two parts in either order. A negative number is a saving.],
  (
    [Commodity], [Forecast fitted], [Gap], [Change of $k$ \ first], [then \ reallocation],
    [Reallocation \ first], [then \ change of $k$],
  ),
  commodities.map(name => ("in_sample", "real_time").map(fit => {
    let (one, other) = ("weight", "reallocation").map(first => only(results(name + "/reallocation"), fit: fit, first_change: first))
    (
      if fit == "in_sample" { label-of(name) } else { "" }, fit-words.at(fit),
      (one.gap, one.weight_effect, one.reallocation_effect, other.reallocation_effect, other.weight_effect).map(effect => signed(effect, 3)),
    )
  })),
  text-columns: 2,
) <split>

== The same procedure on shuffled prices <noise>

The replicates differ in their demands and share one path of prices, so the ANOVA says nothing about the luck of that path.
To measure it, we use a placebo. We put the study's monthly changes in the log of the real price in a random order, and start from the same
first price. On each such path we work out $h$, fit the forecast in sample and run the policies, just as on the real prices (@placebo).

#for name in commodities {
  let (paths, saving: gains, significant, as-cheap) = shuffles(name)
  [On #name-of(name), the revised policy saves on #some-of(gains, paths) shuffled paths#if gains > 0 and numbers(results(name + "/placebo"), "anova_p") != () [, and the ANOVA is
    significant at 5% on #some-of(significant, gains)]. In sample on the real prices it #saving(ratio(name, "in_sample", "revised")), and it does at least as well on
    #as-cheap of the shuffles (#percent(as-cheap / paths)). ]
}

A shuffle keeps the size of the changes and the whole rise or fall of the span, which the fit can learn as a drift. It destroys their order, and with it
the runs of calm and storm, and the momentum that monthly averaging creates even in a random walk (Working, 1960). A saving on shuffled prices therefore
comes from drift, hindsight or luck, and not from foreseeing the next change. The converse does not follow: that shuffles often match a saving would not
prove that saving to be chance.

#picture("placebo", "placebo")

== Without hindsight <real-time>

@costs and @look_ahead set the fit in sample beside the fit in real time. The second rests on two choices that the paper does not settle: the month in which the buyer's price history starts, and the
months whose mean price sets $h$. We try the configured start, and every second January from 15 to 3 years before the evaluation where prices allow, with each of three means: over the whole study, the tuning window and the evaluation window (@history). Only the
tuning window's mean is known when the evaluation begins, so the other two take $h$ from later prices, although their forecast uses the past alone. The readings share their prices, and are not independent trials.

#picture("look_ahead", "look_ahead", width: 80%)

#for name in commodities {
  let rows = real-time-readings(name)
  let start = windows-of(name).history_start
  let starts = distinct(rows, "history_start").sorted()
  let width(rows) = calc.max(..numbers(rows, "cost_ratio")) - calc.min(..numbers(rows, "cost_ratio"))
  let widest(column) = {
    let points = calc.max(..distinct(rows, column).map(value => width(rows.filter(row => row.at(column) == value))))
    if points < 0.01 [less than 0.01 points] else [up to #fixed(points, 2) points]
  }
  let known = without-hindsight(name)
  let bounded = rows.filter(row => row.low != "")
  let (gains, losses) = (surely-saves, surely-loses).map(test => rows.filter(test).len())
  [On #name-of(name), with the history from #box(start) and $h$ from #configured-mean, the revised policy
    #saving(ratio(name, "real_time", "revised")) in real time. Over all the readings, with
    #if starts.len() > 1 [starts between #box(starts.first()) and #box(starts.last())] else [the one start that the prices allow], its cost is
    #extent(numbers(rows, "cost_ratio"), 2)% of buying as needed, and it saves in #some-of(rows.filter(saves).len(), rows.len()).
    #if starts.len() > 1 [The start moves the cost by #widest("holding_base"), and the choice of mean by #widest("history_start").]
    Of the readings, #(rows.len() - known.len())#if worst-has-hindsight(name) [, the worst among them,] take $h$ from later prices.
    With no hindsight in $h$, the policy saves in #some-of(known.filter(saves).len(), known.len())#if known.all(saves) [, by #savings(known)%].
    #if bounded == () [The window is too short for an interval.] else if gains + losses == 0 [Every 95% interval includes 100.] else [
      The 95% interval lies wholly below 100 in #some-of(gains, bounded.len()), and wholly above in #if losses == 0 [none] else [#losses].]
    #parbreak()]
}

These intervals allow for chance in the monthly savings, runs of good and bad months included. Each is the wider of Student's interval and that of the
equal-weighted cosine estimator (Lazarus, Lewis, Stock and Watson, 2018). @holding-cost also varies the holding rate, and @timing shows in which months the money is made or lost.

#picture("history", "history")

== The years after <afterwards>

Later prices give a test that nothing in the study was chosen to pass. We run both risk-averse policies on from the end of the evaluation window to the end of the data, with
the #published-word weights, the same $h$, the history from its configured start, and the forecast fitted in real time. Demand is fixed at its mean.
#for name in commodities {
  let later = results(name + "/after_publication")
  let source = only(sources, series: name)
  let cut-short = source.notice.find(regex("After the evaluation window, .*"))
  let result(row) = [#saving(row.cost_ratio)#if row.low != "" [ (95% interval of its cost: #interval(row.low, row.high, 1))]]
  if later != () {
    let (original, revised) = ("original", "revised").map(policy => only(later, policy: policy))
    [On #name-of(name), from #span((revised.first, revised.last)), the revised policy #result(revised), and the original #result(original). ]
  }
  if cut-short != none [#label-of(name): #cut-short ] else if later == () [The prices of #name-of(name) end in #box(source.last), too soon for this test. ]
}
