// Every number here is read from a result file or the config, and so is every judgement of one.

#import "findings.typ": *
#show: document-style.with(
  "[Re] Improving a risk-averse price-fluctuating inventory model by reallocating initial inventories",
  "The forwardbuy project",
)
// Figures and tables float, so that the text fills each page whatever the run holds.
#set figure(placement: auto)
#show math.equation.where(block: true): set block(above: 0.9em, below: 0.9em)

#include "front.typ"
#include "model.typ"
#include "data.typ"
#if commodities != () {
  include "results.typ"
  include "discussion.typ"
}
#include "references.typ"

#counter(heading).update(0)
#set heading(numbering: "A.1", supplement: [Appendix])
#show heading.where(level: 1): it => block(sticky: true)[Appendix #counter(heading).display(). #it.body]

#include "figures.typ"
#include "proofs.typ"
#if claims != () {
  include "claims.typ"
  include "diagnoses.typ"
}
#if commodities != () [
  = Weights, holding cost and timing

  == The choice of $k$

  Cross-validation takes the cheapest $k$ in the tuning window (@cross_validation).
  #on-each(name => [it gives the original policy $k = #short(tuned-weight(name, "original"))$ and the revised one $k = #short(tuned-weight(name, "revised"))$])

  #picture("cross_validation", "cross_validation", width: 94%)

  #include "holding.typ"
  #include "timing.typ"
  #if config.extra_policies != () { include "extra_policies.typ" }
]
#include "checks.typ"
