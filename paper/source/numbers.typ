// The numbers that the article quotes, each from a result table.

#import "style.typ": *

#let parks-commodities = ("wti", "aluminium")

#let as-numbers(row) = row.pairs().map(((column, cell)) => (
  column, if cell.match(regex("^-?[0-9.]+(e[-+]?[0-9]+)?$")) == none { cell } else { float(cell) },
)).to-dict()
#let row-of(table, ..keys) = as-numbers(only(results(table), ..keys))

#let headline(result, commodity: "wti") = row-of("headlines", commodity: commodity, result: result).value
#let claim(commodity, measure) = only(results("claims"), commodity: commodity, measure: measure)
#let split(commodity, fit, policy: "revised", span: "evaluation") = row-of(commodity + "/attribution", span: span, fit: fit, policy: policy)

#let tenths(value) = fixed(value, 1)
#let word-for(count) = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten").at(count - 1, default: str(count))
#let walk-count = headline("walks, paths")
#let walks-as-good = headline("walks, paths that save as much")
#check(walk-count >= 100, "there are at least 100 random walks")
#check(walks-as-good / walk-count > 0.1, "random walks often save as much as oil does")
#let one-walk-in = word-for(int(calc.round(walk-count / walks-as-good)))
