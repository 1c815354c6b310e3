// Each judgement here is chosen by the results, so that another config gets other words.

#import "findings.typ": *

= Discussion

#let failures = diagnoses.filter(row => claim-of(row).basis == "stated")
#if failures != () [
  #let causes = (
    "sampling noise": "could be sampling noise", "another Golabi rule": "might hold with another form of Golabi's policy",
    "another forecast": "might hold with another forecast",
    "cannot hold": "cannot hold under the paper's stated policies on these prices", "unexplained": "we cannot explain",
  )
  #let cause-count(cause) = {
    let rows = where(failures, cause: cause)
    let conditional = where(rows, needs_independent: "True").len()
    [#rows.len() #causes.at(cause)#if conditional > 0 [ (#conditional of them only with #draws-words.independent)]]
  }
  *Why we differ from Park.* Of the #counted(failures.len(), "stated claim") that we cannot replicate, #listed(causes.keys().filter(cause => where(failures, cause: cause) != ()).map(cause-count)) (@why).
  We looked for these causes after seeing the verdicts. They show what could account for a difference, and not what the author did.
]
#if results("draws") != () [
  The paper does not say whether its policies met the same demands, and this run has #draws-words.at(config.demand_draws). The spread of the paper's four $W$
  #if favours-independent() [suggests that each policy had its own] else [does not settle the question], and the choice decides the verdict on
  #counted(where(stated-claims, depends_on_draws: "True").len(), "stated claim") (@draws). Where one reading resembles the paper more than another, that is evidence of
  what was done, and not proof.
]

*What the paper's test shows.* A significant ANOVA says that, on one path of prices, the policies' costs differ by more than the noise of demand. Enough replicates
make any difference significant, whatever its cause. The variance that the paper compares is likewise variance over demands, and not the risk from prices that the
policies are built to avoid. The placebo asks the question that the ANOVA leaves out.
#on-each(name => {
  let (paths, as-cheap) = shuffles(name)
  if (as-cheap + 1) / (paths + 1) <= 0.05 [the real prices give a lower cost than shuffled ones do, at the 5% level]
  else if paths < 19 [the run has too few shuffles for a test at the 5% level]
  else [the result in sample cannot be told, at the 5% level, from what shuffled prices give]
})

*What hindsight is worth.* A model fitted in sample knows the level and the swings of the prices to come, even though each forecast starts from past prices only.
#for name in commodities {
  let gaps = hindsight(name)
  [On #name-of(name), it is cheaper than #some-of(gaps.filter(gap => gap > rounding).len(), gaps.len()) real-time readings, each compared at its own $h$; their cost less its own is #extent(gaps, 1) points. ]
}
The two fits can also start in different months, so this gap is not hindsight alone. We do not know which fit Park used.

*What we did not vary.* The run varies the seed, the sharing of demands, the risk weight, the fit, the start of the history, and the rate and mean behind $h$, though not all against one another:
the placebo, the starts of history and the later years have the #published-word weights, a holding rate of #short(100 * config.holding_rate)% and one seed only. It keeps one
form of forecast, an AR(#config.forecast.lags) #if config.forecast.constant [with] else [without] a constant and with a #config.forecast.covariance covariance\; one horizon, #months(config.horizon)\; one deflator, one distribution of demand, and one pair of windows for each commodity. Any of these could
change a finding, and we claim nothing beyond them. The model also lets the buyer trade at the month's quoted price, which for the paper's series is an average known only when the month is over, and has no
lead time, storage limit or futures market. The workflow's `sweep` reruns the experiment over any of its settings, and its `studies` take up other readings, commodities and ways of pricing.

= Conclusion

The paper's model can be rebuilt from its text, and its policy reduces to a simple level to order up to.
#let judged = stated-claims.filter(is-judged).filter(row => not row.measure.starts-with("w_"))
#if judged != () [Of the claims on cost and risk that we could judge, #some-of(where(judged, verdict: "replicated").len(), judged.len()) replicate.]
Reallocation, the paper's own contribution, changes the cost by #reallocation-range(commodities).
#on-each(name => {
  let rows = real-time-readings(name)
  let sign = if rows.all(saves) [saves in real time under every reading that we tried] else if rows.any(saves) [saves or loses in real time according to choices that the paper leaves open] else [saves in real time under no reading that we tried]
  let bounded = rows.filter(row => row.low != "")
  [the revised policy #sign#if bounded != () and rows.any(saves) [, and #if not bounded.any(surely-saves) [no such saving can] else if bounded.all(surely-saves) [each saving can] else [only some of the savings can] be told from chance]]
})
#on-each(name => if without-hindsight(name).all(saves) and not real-time-readings(name).all(saves) [it does save under every reading that has no hindsight in $h$])
#on-each(name => where(results(name + "/after_publication"), policy: "revised").filter(row => row.low != "").map(row => {
  if surely-saves(row) [the later years show a saving beyond chance] else if surely-loses(row) [the later years show a loss beyond chance] else [the later years show neither a saving nor a loss beyond chance]
}).at(0, default: none))

A policy that buys on a forecast is best judged with that forecast fitted in real time, over the choices that a buyer could fairly have made, and against the luck of prices as well as that of demand.
