// Sets the JSON that to_pdf.py makes of a document.
#let doc = json(bytes(sys.inputs.document))
#let (ink, muted, rule) = (doc.style.ink, doc.style.muted, doc.style.rule).map(rgb)

// The font comes in one weight, so bold type is outlined.
#let bold(body, size, fill: ink) = text(size: size, fill: fill, stroke: size / 36 + fill, tracking: size / 70, body)

#let span(part) = {
  let body = if part.anywhere { part.text.clusters().join(box(width: 0pt)) } else { part.text }
  if part.symbol { body = text(font: "Libertinus Serif", style: "italic", size: 1.15em, body) }
  if part.bar { body = overline(offset: -0.92em, stroke: 0.4pt, body) }
  if part.lowered { body = text(size: 0.8em, baseline: -0.2em, body) }
  if part.script == "sub" { sub(body) }
  else if part.script != "super" { body }
  else if part.bar { box(baseline: -0.42em, text(size: 0.72em, body)) }  // `super` would lift the bar twice
  else { super(body) }
}
#let rich(parts) = parts.map(span).join()
#let small(body) = text(size: 7.5pt, fill: muted, body)

#set document(title: doc.title, date: none)
#set text(
  font: (doc.style.font, "Libertinus Serif", "DejaVu Sans Mono"), size: 9pt, fill: ink, lang: doc.language,
  top-edge: 0.86em, bottom-edge: -0.14em, hyphenate: false, ligatures: false, overhang: false,
)
#set par(leading: 0.32em, spacing: 2.4mm)
#set block(spacing: 2.4mm)
#set sub(typographic: false, size: 0.72em, baseline: 0.2em)
#set super(typographic: false, size: 0.72em, baseline: -0.42em)
#set page(
  paper: "a4",
  margin: doc.style.margin * 1mm,
  header: if doc.stamp != none { align(center, bold(doc.stamp.text, 10pt, fill: rgb(doc.stamp.ink))) },
  footer: context text(size: 7pt, fill: muted, grid(
    columns: (1fr, auto), column-gutter: 5mm, rich(doc.footer), counter(page).display("1 / 1", both: true),
  )),
)
#show heading.where(level: 1): it => pagebreak(weak: true) + block(sticky: true, below: 3mm, bold(it.body, 13pt))
#show heading.where(level: 2): it => block(sticky: true, above: 4.5mm, below: 2mm, bold(it.body, 10pt))

#let cell(data, size) = {
  let body = rich(data.text)
  let length = data.text.map(part => part.text.len()).sum(default: 0)
  if length == 0 or data.lines > 1 { body = box(width: 0pt, height: (1.3 * data.lines - 0.3) * size, baseline: 50% - 0.36em) + body }
  table.cell(
    colspan: data.columns,
    rowspan: data.rows,
    align: (left: left, center: center, right: right).at(data.align) + horizon,
    fill: if data.fill != none { rgb(data.fill) },
    // A row stays on one page, unless its text could be longer than a page.
    breakable: length > 600 or data.rows > 12,
    if data.bold { bold(body, size, fill: rgb(data.ink)) } else { text(fill: rgb(data.ink), body) },
  )
}

#let grid-of(data, with-next) = {
  let size = data.points * 1pt
  let cells(rows) = rows.flatten().map(each => cell(each, size))
  set text(size: size)
  block(breakable: not data.whole, sticky: data.whole and with-next, table(
    columns: data.widths.map(width => width * 1fr),
    stroke: 0.4pt + rule,
    inset: (x: 0.45em, y: 0.4em),
    ..if data.head != () { (table.header(..cells(data.head)),) },
    ..cells(data.body),
  ))
}

#let banner(data) = block(
  width: 100%, fill: rgb(data.fill), stroke: 1.2pt + rgb(data.ink), inset: (x: 4mm, y: 3.5mm), breakable: false,
  spacing: 3.5mm,
  {
    par(bold(rich(data.headline), 19pt, fill: rgb(data.ink)))
    if data.detail != () { v(0.8mm) + par(text(fill: rgb(data.ink), rich(data.detail))) }
  },
)

#block(width: 100%, stroke: (bottom: 1.2pt + ink), inset: (bottom: 2.5mm), grid(
  columns: (1fr, auto),
  {
    par(bold(rich(doc.heading), 17pt))
    par(text(fill: muted, rich(doc.subtitle)))
  },
  if doc.logo != none { pad(left: 5mm, image(bytes(doc.logo), format: "svg")) },
))

#for (data, next) in doc.blocks.zip(doc.blocks.slice(calc.min(1, doc.blocks.len())) + ((:),)) {
  if data.kind == "heading" {
    heading(level: data.level, rich(data.text))
  } else if data.kind == "paragraph" {
    let leads-in = not data.note and next.at("kind", default: none) == "table"
    block(sticky: leads-in, par(if data.note { small(rich(data.text)) } else { rich(data.text) }))
  } else if data.kind == "banner" {
    banner(data)
  } else if data.kind == "table" {
    grid-of(data, next.at("note", default: false))  // a note stays with its table
  } else {
    block(breakable: false, width: 100%, {
      align(center, image(bytes(data.svg), format: "svg", alt: data.alt))
      small(rich(data.caption))
    })
  }
}
