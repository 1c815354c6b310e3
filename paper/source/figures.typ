// The paper's figures: its three diagrams, and five for each commodity.

#import "findings.typ": *

#let commodity-figures(name) = {
  let stems = facts.figures.at(name)
  let (prices, costs, histograms, weight-costs, weight-variance) = stems.map(stem => ref(label(stem)))
  let summary = results(name + "/evaluation/summary")
  let revised = where(summary, policy: "revised")
  let cheapest = best-weight(name, "total_cost")
  let tuned = tuned-weight(name, "original")
  let tuned-ratio = float(only(summary, policy: "original", risk_weight: tuned).cost_ratio)
  let beating = revised.filter(row => float(row.cost_ratio) < tuned-ratio - rounding).map(row => row.risk_weight)
  let normality = numbers(where(results(name + "/statistics/normality"), choice: "published").filter(row => row.policy in paper-policies), "w")
  [
    == #label-of(name)

    #prices shows the prices, #costs the policies' costs, and #histograms how total cost varies with
    demand#if normality != () [\; $W$ is #extent(normality, 3)].
    The revised policy is cheapest at $k = #short(cheapest.risk_weight)$, where it
    #saving(cheapest.cost_ratio)\; at $k = #short(revised.last().risk_weight)$ it
    #saving(revised.last().cost_ratio) (#weight-costs). In this run its variance is lowest at
    $k = #short(best-weight(name, "variance").risk_weight)$ (#weight-variance).
    #if tuned != published.original [
      As in the paper, #weight-costs draws the original policy at its cross-validated weight, here
      $k = #short(tuned)$, where it #saving(tuned-ratio)\; the revised one is cheaper than that at
      #if beating == () [no $k$] else [$k = #beating.map(short).join(", ")$].
      #if where(claims, commodity: name) != () [The claims of @claims
        hold the original at $k = #short(published.original)$ unless they say “cross-validated”, so
        there the revised policy can win where it loses in the figure.]
    ]

    #for stem in stems { picture(stem, stem.slice(7 + name.len()), about: label-of(name), width: 88%) }
  ]
}

// These follow their text, since a float would drift pages away from it.
#set figure(placement: none)

= The paper's figures <paper-figures>

A figure whose number starts with A has that number in Park (2013), but is drawn from our reading and our results.
The first three use the paper's own figure numbers and symbols: $N$ is the last month, $d_j$ the demand still to plan, and $R$ the stock to hold for later months.

#picture("fig01_original_algorithm", "original_algorithm")
#picture("fig02_monthly_loop", "monthly_loop")
#picture("fig03_revised_algorithm", "revised_algorithm")

#for name in commodities.sorted(key: name => name not in paper-figures) { commodity-figures(name) }
