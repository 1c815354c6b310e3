// Every number here is read from a result file or the config, and so is every judgement of one.

#import "style.typ": *
#show: document-style.with("Buying ahead: further studies", "The forwardbuy project")

The replication asks whether the paper's numbers can be had again. These studies ask what a buyer
would want to know: whether buying ahead pays without hindsight, how that depends on the way the price is set,
what it does to the risk from prices,
how good a forecast it needs, and how much the paper's shortcuts cost. The last chapter returns to how
the paper may be read. `snakemake studies` rebuilds everything here. Prices are real, except in the
chapter on pricing, where they are nominal. Costs are
percentages of the cost of buying as needed, so a figure below 100 is a saving.

#block(above: 1.2em, outline(title: none, depth: 1))

#include "panel.typ"
#include "pricings.typ"
#include "price_risk.typ"
#include "skill.typ"
#include "myopia.typ"
#include "readings.typ"
