#import "numbers.typ": *
#import "tables.typ": *

#set figure(placement: none)

= Data and method

== Prices <data>

Prices are monthly averages. Oil is the Cushing spot price of the U.S. Energy Information Administration, which credits Refinitiv.
#if only(sources, series: "aluminium").origin == "snapshot" [
  Aluminium is from the World Bank's Commodity Price Data, under #link("https://creativecommons.org/licenses/by/4.0/")[CC BY 4.0], in place of the International Monetary Fund's series.
] else [Aluminium is from the International Monetary Fund's Primary Commodity Prices.]
Both are deflated to the money of #month-name(config.deflator.base_month) by the U.S. Bureau of Labor Statistics' producer price index for all commodities
(@fig04_wti_prices and @fig09_aluminium_prices). We do not have Park's own copies of the data, so his prices may differ from ours. @files identifies the files that we read.

== The experiment <experiment>

#let windows = config.commodities.wti.windows
Park's data begin in #month-name(windows.study_start), and he divides them in two. In the _tuning window_, #windows.tuning.map(month-name).join(" to "), each risk-averse policy is run over a grid of $k$, and the
cheapest $k$ is kept; he calls this cross-validation. The policies are then compared in the
_evaluation window_, #windows.evaluation.map(month-name).join(" to "), on #config.replicates random paths of demand, or _replicates_. He checks that their total costs are
normal with Shapiro and Wilk's statistic $W$, and that they differ with the statistic $F$ of a one-way analysis of variance (ANOVA).

The _bill_ is the cost of buying as needed. We give savings in per cent of it, and call 1% of it a _point_. Unless we say otherwise, we use
_Park's weights_: $k = #short(published.original)$ for the original policy and $k = #short(published.revised)$ for the revised one. He reports these for oil, and gives none for aluminium. Figures and tables also call them the fixed weights.

The text leaves several points open, and @reading gives our _reading_ of them. Above all, prices are forecast by an
autoregression, and Park does not say on which months he fitted it. A fit _in sample_ includes the
months being evaluated, which no buyer's could. A fit _in real time_ is made again each month from the past alone.
We take the first as Park's, because it comes close to his results on oil, and we report both. Our policies all meet the same demands, which is the sharper comparison; his probably did not (@draws).

#settings-table(parks-commodities) <reading>

== How we judge a claim <criteria>

Our copy of the paper lacks its images, so we compare with the numbers and statements in its text. These come from
one set of random demands, which we cannot draw again. We therefore repeat the whole experiment under
#config.repeats.seeds seeds, and judge a claim by its kind.

#let level(rule) = where(results("claims"), rule: rule).map(row => percent(row.level)).dedup().join(" or ")
- A *number* holds if, allowing for its rounding, it lies in the central #level("range") of the seeds' values.
- A *best weight* holds if at least #level("occurs") of the seeds give it.
- A *statement* holds if it is true under more than #level("majority") of the seeds.

A number or a best weight reports what one experiment gave, and we ask only
whether that experiment could have been one of ours. A statement is offered as a property of the
policies, so it should be true more often than not.
