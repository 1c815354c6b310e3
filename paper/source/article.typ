// Every number comes from a result table. Each finding that is put in words has a `check` beside
// it; those of the abstract and the conclusion are in results.typ.

#import "numbers.typ": *
#show: document-style.with(
  "[Re] Improving a risk-averse price-fluctuating inventory model by reallocating initial inventories",
  "The forwardbuy project",
)
#show math.equation.where(block: true): set block(above: 0.9em, below: 0.9em)
// Figures and tables float, but never out of their section.
#set figure(placement: auto)
#show heading: it => { place.flush(); it }

#let saving-in-sample = tenths(headline("revised saving, in_sample"))

#block(inset: (x: 1.2em), above: 1.4em, text(size: 9.5pt)[
  *Abstract.* Park (2013) proposes a policy for buying a raw material ahead of need. It acts on a
  price forecast, gives a weight to risk, and reallocates its stock each month. On crude oil and aluminium he finds it
  cheaper and steadier than a policy that does not reallocate. We rebuild the study from its text.

  On oil we reproduce his ranking at his own weights; tuning them as he did narrowly reverses the best two.
  His policy does not reliably vary least. His significant test on aluminium is not reproduced. At his weights, reallocation itself saves at most
  #tenths(headline("reallocation, largest saving"))% of the cost.

  Park does not say on which months the forecast was fitted. Fitted on the months evaluated, it saves
  #saving-in-sample% on oil against buying as needed, mostly by holding little stock in a crash that the fit had seen.
  It saves as much on one in #one-walk-in random walks. Fitted on the past alone, it gives from a loss of
  #tenths(-headline("history, worst saving"))% to a saving of #tenths(headline("history, best saving"))%, by the history used and the cost of storage. Each is uncertain by about
  #fixed(headline("history, mean margin"), 0) percentage points, so these months can neither confirm nor exclude a saving of #saving-in-sample%.

  #set text(size: 9pt)
  *A replication of* Park, C.-K. (2013), _Journal of the Korean Operations Research and Management Science Society_ 38(2), 95–115.
  *Code:* forwardbuy #facts.version, in Python, under the GPL, version 3 or later.
  *Keywords:* replication, forward buying, inventory, commodity prices, look-ahead bias.
])

= Introduction

A firm that uses oil or metal every month can buy it as needed, or buy ahead when the price looks low and pay to
store it. When prices are random and the buyer minds only the expected cost, the problem is a classic of inventory
theory (Kalymon, 1971; Golabi, 1985). Yoo, Park and Jung (2010) added aversion to risk. Their _original policy_ also minds the
variance of what remains to be paid, and so spreads each month's purchases over the months before it. But stock bought
for one month stays reserved for that month, so this buyer may pay a high price today with a full warehouse.

Park (2013) removes that restriction. His _revised policy_ reallocates all the stock on hand each month, and he
shows how to find its order from a few small quadratic programs. He simulates it on the prices of West Texas Intermediate (WTI) crude oil
and of aluminium from 2001 to 2012. His main claim is that it costs less, and varies less, than the original
policy. It also beats Golabi's policy and buying as needed, and the differences in cost are significant.

The result is worth checking, because the policy is simple enough to use and asks only for past prices. The paper is in
Korean, and we had neither its code nor its data. We wrote everything anew from the text, and
*have not contacted the author*. Where the text is silent, the choices are ours, and some disagreements may come from them.

We ask two questions. Does Park's comparison of the policies replicate (@replication)? And where does the saving come from (@saving)? @paper-figures redraws the paper's figures under their own numbers, so that our Figure A3 is Park's Figure 3.

#include "model.typ"
#include "method.typ"
#include "results.typ"

= Limits

We do not know how Park fitted his forecast, and ours is only one reading. The run varies the seed, the sharing of demands, the risk
weight, the fit, the start of the history and the holding cost, though not all against one another. It keeps one
form of forecast, one horizon, one deflator, one distribution of demand and one pair of windows. Any of these could change a
finding. The workflow's `sweep` reruns the experiment over such settings.

The split into carry and timing describes a window, and is no constant of a policy: carry depends on prices only through the first and
the last. The model also lets the buyer trade at a month's average price, which is known only when the month is over, and it has no
lead time, storage limit or futures market. The workflow's `studies` repeat the split on oil's month-end quotes, at which one can trade.

= Conclusion

Park's model can be rebuilt from his text, and his policy reduces to a simple level to order up to. At his weights it is the
cheapest of the four on oil, as he found. But reallocation, his own contribution, adds little to it, and at our tuned weights the two risk-averse policies are about level.

On our reading, the saving against buying as needed rests on one crash, through which the policy held little stock, with a forecast that had seen it. Without that hindsight,
these years are too few to say whether the policy pays. A policy that buys on a forecast is best judged with the forecast
fitted on the past alone, and against the luck of prices as well as that of demand.

#include "references.typ"

#pagebreak(weak: true)
#counter(heading).update(0)
#set heading(numbering: "A.1", supplement: [Appendix])
#show heading.where(level: 1): it => block(sticky: true)[Appendix #counter(heading).display(). #it.body]
// Here there is too little text for a float to pass.
#set figure(placement: none)

#include "proofs.typ"
#include "appendices.typ"
