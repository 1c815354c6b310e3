// The abstract. Each finding is chosen by the results, and said once for the commodities that share it.

#import "findings.typ": *

// "it saves on oil and loses on tin", or just "it saves" where the finding is the same on all.
#let across(finding, names: commodities) = {
  let findings = names.map(finding).dedup()
  if findings.len() == 1 and names == commodities { return findings.first() }
  listed(findings.map(words => [#words on #listed(names.filter(name => finding(name) == words).map(name-of))]))
}
#let later(name) = where(results(name + "/after_publication"), policy: "revised")

*Abstract.* Should a firm buy a raw material ahead of need? Park (2013) proposes a policy that weighs the expected gain against
the holding cost and, with a weight $k$, against price risk, and that reallocates its stock each month. He finds it cheaper than buying as needed
on crude oil and aluminium. We rebuild the study from its text.
#if claims != () [Verdict: #facts.verdict]

#if commodities != () [
  #let readings = commodities.map(real-time-readings).flatten()
  #let bounded = readings.filter(row => row.low != "")
  #let clear = bounded.filter(row => surely-saves(row) or surely-loses(row))
  With its forecast fitted on the very months evaluated#if published.revised != facts.paper_weights.revised [ and $k = #short(published.revised)$], the policy
  #listed(commodities.map(name => [#saving(ratio(name, "in_sample", "revised")) on #name-of(name)])).
  When the monthly price changes are shuffled, which leaves no pattern to forecast, it
  #across(name => {
    let (paths, saving: gains) = shuffles(name)
    if gains == 0 [never saves] else if gains > paths / 2 [saves more often than not] else [saves at most half the time]
  }), at a holding rate of #short(100 * config.holding_rate)% a year.
  With the forecast fitted on the past alone, we try several readings of what the paper leaves open. The policy
  #across(name => {
    let rows = real-time-readings(name)
    if rows.all(saves) [saves under all of them] else if rows.any(saves) [saves under only some of them] else [saves under none of them]
  })#if bounded != () [, and #if clear == () [no gain or loss can] else if clear == bounded [every gain or loss can] else [some gains or losses can] be told from chance].
  #let worst = commodities.filter(worst-has-hindsight)
  Most of these readings#if worst != () [, including the worst on #listed(worst.map(name-of)),] still take the holding cost from later prices. Of those that do not,
  #listed(commodities.map(name => {
    let rows = without-hindsight(name)
    let count = rows.filter(saves).len()
    [#some-of(count, rows.len()) #if count == 1 [saves] else [save] on #name-of(name)#if count == rows.len() [ (by #savings(rows)%)]]
  })).
  #let continued = commodities.filter(name => later(name) != ())
  #if continued != () [In the years after the study, the policy #across(names: continued, name => {
    let row = later(name).first()
    if saves(row) [saves] else if float(row.cost_ratio) > 100 + rounding [loses] else [breaks even]
    if surely-saves(row) or surely-loses(row) [ by more than chance explains] else if row.low != "" [ by no more than chance explains]
  }).]
  Reallocation itself changes the cost by #reallocation-range(commodities)\; a point is 1% of the cost of buying as needed.

  We conclude that #if readings.all(surely-saves) [the policy pays on these prices, under every reading that we tried] else if readings.any(surely-saves) [whether the policy can be shown to pay depends on the prices or the reading] else if readings.any(saves) [the policy may pay, but that these prices do not show that it does] else [these prices give no sign that the policy pays without hindsight].
  #facts.held_fixed
]
