// The article is written for the paper's design and our default reading. A run that departs from
// those, or whose tables fail one of the article's checks, gets a plain report instead.

#import "style.typ": facts

#if facts.objections == () { include "article.typ" } else { include "report.typ" }
