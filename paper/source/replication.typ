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

#pagebreak(weak: true)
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
  = The holding cost, and timing

  #include "holding.typ"
  #include "timing.typ"
  #if config.extra_policies != () { include "extra_policies.typ" }
]
#include "checks.typ"
