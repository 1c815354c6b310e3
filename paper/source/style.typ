// The look of both documents, and how they read result files.

#let facts = json(bytes(sys.inputs.facts))
#let config = facts.config
#let commodities = facts.figures.keys()
#let label-of(name) = if name in config.commodities { config.commodities.at(name).label } else { name }

// The fixed weights are the paper's only while the config leaves them so, and only for oil.
#let has-paper-weights = config.published_risk_weights == facts.paper_weights
#let published-word = if not has-paper-weights { "configured" } else if commodities == ("wti",) { "published" } else { "fixed" }

#let results(name) = csv("results/" + name + ".csv", row-type: dictionary)
#let where(rows, ..keys) = rows.filter(row => keys.named().pairs().all(((key, value)) => {
  if type(value) == str { row.at(key) == value } else { row.at(key) != "" and float(row.at(key)) == value }
}))
// A finding's test on the tables. documents.py reads the words between the brackets.
#let check(holds, finding) = assert(holds, message: "check [[" + finding + "]]")
#let only(rows, ..keys) = {
  let matching = where(rows, ..keys)
  check(matching != (), "a table has a row for " + keys.named().values().map(str).join(", "))
  matching.first()
}

// Numbers arrive as text; an empty cell prints as a dash.
#let fixed(value, digits) = {
  if value == "" or value == none { return "–" }
  let scaled = int(calc.round(calc.abs(float(value)) * calc.pow(10, digits)))
  let text = "0" * calc.max(0, digits + 1 - str(scaled).len()) + str(scaled)
  let whole = text.slice(0, text.len() - digits)
  let grouped = whole.rev().clusters().chunks(3).map(array.join).join(",").rev()
  (if float(value) < 0 and scaled > 0 { "−" } else { "" }) + grouped
  if digits > 0 { "." + text.slice(-digits) }
}
#let short(value) = if value == "" { "–" } else { str(float(value)) }
#let percent(share) = fixed(100 * float(share), 0) + "%"
#let p-value(value) = if value != "" and float(value) < 0.001 { "< 0.001" } else { fixed(value, 3) }
#let interval(low, high, digits) = fixed(low, digits) + " to " + fixed(high, digits)
#let numbers(rows, column) = rows.filter(row => row.at(column) != "").map(row => float(row.at(column)))
#let median(values) = if values != () { let s = values.sorted(); (s.at(calc.quo(s.len(), 2)) + s.at(calc.quo(s.len() - 1, 2))) / 2 }
#let mean(values) = values.sum() / values.len()
#let month-name(month) = datetime(year: int(month.slice(0, 4)), month: int(month.slice(5)), day: 1).display("[month repr:long] [year]")
#let numbered(body) = math.equation(block: true, numbering: "(1)", body)
#let months(count) = if count == 1 [one month] else [#count months]
#let span(ends) = box(ends.join(" to "))
#let words(name) = name.replace("_", " ")
#let distinct(rows, column) = rows.map(row => row.at(column)).dedup()
#let highest(rows, column) = rows.sorted(key: row => float(row.at(column))).last()
#let paper-policies = ("no_forward", "golabi", "original", "revised")
#let policy-name(name) = if name in facts.policy_labels { facts.policy_labels.at(name) } else if name == "no_forward" { "No forward buying" } else { upper(words(name).first()) + words(name).slice(1) }
// Policies that the studies' prose does not otherwise speak of.
#let other-policies(rows) = distinct(rows, "policy").filter(name => name not in paper-policies + ("recommended", "perfect_foresight"))
#let listed(items) = items.join(", ", last: " and ")

// A cost ratio in words, so that no sentence has to assume its sign.
#let saving(ratio, digits: 2) = {
  let gain = 100 - float(ratio)
  if gain >= 0 [saves #fixed(gain, digits)%] else [costs #fixed(-gain, digits)% more]
}

#let published = config.published_risk_weights
#let stated(claims) = where(claims, basis: "stated")
#let extent(values, digits) = (calc.min(..values), calc.max(..values)).map(value => fixed(value, digits)).dedup().join(" to ")
#let is-judged(claim) = claim.verdict.ends-with("replicated")

#let caption-of(name) = read(name + ".rst").trim().replace("\n", " ")
// A stem such as fig07_… is the paper's figure of that number, here A7. The figure's label is its stem.
#let picture(stem, caption, about: none, width: 100%) = {
  let series = if stem.starts-with("fig") {
    (kind: "paper", supplement: [Figure], numbering: _ => "A" + str(int(stem.slice(3, 5))))
  }
  [#figure(
    // A figure of many commodities shrinks to the page.
    layout(room => {
      let whole = image("figures/" + stem + ".pdf", width: width * room.width)
      if measure(whole).height <= 22cm { whole } else { image("figures/" + stem + ".pdf", height: 22cm) }
    }),
    caption: (if about != none { about + ". " } else { "" }) + caption-of(caption),
    ..series,
  )#label(stem)]
}

#let sheet(caption, header, rows, text-columns: 1, columns: none, size: 9pt) = {
  let whole = figure(
    kind: table,
    caption: caption,
    text(size: size, table(
      columns: if columns == none { header.len() } else { columns },
      align: (column, row) => if column < text-columns { left } else { right } + if row == 0 { bottom } else { top },
      table.hline(stroke: 0.7pt),
      table.header(..header, table.hline(stroke: 0.4pt)),
      ..rows.flatten(),
      table.hline(stroke: 0.7pt),
    )),
  )
  // Only a table that could outgrow a page may break.
  if rows.flatten().len() <= 30 * header.len() { whole } else {
    show figure: set block(breakable: true)
    set figure(placement: none)
    whole
  }
}

#let warning(body) = block(width: 100%, inset: 8pt, stroke: 0.8pt + rgb("#D55E00"), body)

#let document-style(title, subtitle, body) = {
  set document(title: title, date: none)
  set page(paper: "a4", margin: (x: 2.25cm, y: 2.2cm), numbering: "1")
  set text(size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.58em)
  set heading(numbering: "1.1")
  show heading: set block(above: 1.3em, below: 0.7em)
  show heading.where(level: 1): set text(size: 12.5pt)
  show heading.where(level: 2): set text(size: 10.5pt)
  set table(stroke: none, inset: (x: 4.5pt, y: 2.8pt))
  show table: set par(justify: false)
  show figure: set block(above: 1.1em, below: 1.3em)
  show figure.where(kind: table): set figure.caption(position: top)
  show figure.caption: it => align(left, text(size: 9pt)[*#it.supplement #context it.counter.display(it.numbering).* #it.body])
  show raw: set text(size: 8.3pt)
  align(center, par(justify: false)[#text(size: 17pt, weight: "bold", title) \ #text(size: 11pt, subtitle)])
  body
}
