// The plain report: settings, tables and figures. No sentence here may judge a result.

#import "tables.typ": *
#show: document-style.with("Results of a run of Park's (2013) experiment", "forwardbuy " + facts.version)

#warning[
  *This is a plain report, and not the article.* The article is written for the paper's design and our default reading of it, and
  checks each of its findings against the tables. In this run:
  #list(..facts.objections)
  So these pages give the run's settings, tables and figures, and draw no conclusion.
]
#missing-prices

The _bill_ is the cost of buying as needed, and $k$ is the weight that a policy gives to risk. A forecast is fitted _in sample_, on months that
include those evaluated, or _in real time_, on the past alone. `docs/model.md` explains each measure, and `results/README.md` each column.

= Settings

#settings-table(commodities)
#files-table()
#notices
#include "credits.typ"

#if commodities != () [
  = Savings

  #splits-table(commodities, compared-policies)
  #picture("attribution", "attribution")
  #reallocation-table(commodities)
  #picture("walks", "walks")
  #picture("history", "history")
  #extra-policies(commodities)

  #let judged = commodities.filter(name => where(results("claims"), commodity: name) != ())
  #if judged != () [
    = Park's claims

    A claim is not judged if the run departs from the design behind it.

    #claims-tables(judged)
    #diagnoses-table()
  ]

  = Further results

  #tests-tables(commodities)
  #audit-table()
  #picture("seeds", "seeds", width: 84%)
  #further-figures(commodities)
]

= The paper's figures

A figure whose number starts with A has that number in Park (2013), but is drawn from this run.

#diagrams
#for name in commodities { commodity-figures(name) }
