// Sets report.json, which pdf.py writes. Its strings are only ever shown, never evaluated.
#let report = json("report.json")
#let (ink, muted, accent, rule, wash) = ("#1b2a33", "#566772", "#0b6580", "#dbe2e6", "#e4f1f5").map(rgb)

#let running-title = state("running title", report.title)

#set document(title: report.title)
#set text(font: ("DejaVu Sans", "Noto Sans CJK SC"), size: 8.5pt, fill: ink, lang: "en", ligatures: false)
#set par(leading: 0.7em)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 18mm, bottom: 20mm),
  footer: context text(7pt, muted, grid(
    columns: (1fr, auto),
    gutter: 8mm,
    box(height: 1.2em, inset: (top: 0.2em), clip: true, running-title.get()),
    box(inset: (top: 0.2em), counter(page).display("1 of 1", both: true)),
  )),
)
#show heading: set text(fill: accent)
#show heading: set block(above: 2em, below: 1em)
#show heading.where(level: 1): set text(12pt)
#show heading.where(level: 2): set text(11pt)

#let note(words) = text(7.5pt, muted, words)

#let headline(figures) = grid(
  columns: figures.map(_ => 1fr),
  gutter: 2.5mm,
  ..figures.map(figure => block(width: 100%, fill: wash, radius: 2pt, inset: 3mm, stack(
    spacing: 2.2mm,
    note(figure.label),
    text(13pt, weight: "bold", figure.value),
    note(figure.unit),
  ))),
)

#let plot(item) = block(breakable: false, {
  image(item.file, width: 100%, alt: item.caption)
  v(-1mm)
  note(item.caption)
})

// Long texts share the width that the other columns leave. With none, all columns share it.
#let widths(item) = {
  let is-wide = column => not column.numeric and column.length > item.wide
  item.columns.map(column => if is-wide(column) {
    calc.min(column.length, 80) * 1fr
  } else if item.columns.any(is-wide) { auto } else {
    (calc.max(column.length, column.title.len() * 1.1, column.unit.len()) + 2) * 1fr
  })
}

#let data-table(item) = block(breakable: item.rows.len() > 14, {
  let is-dense = item.columns.len() > 7 or item.rows.len() > 30
  set text(if is-dense { 6.8pt } else { 8pt })
  table(
    columns: widths(item),
    align: (x, y) => (if item.columns.at(x).numeric { right } else { left }) + top,
    inset: (x, _) => {
      let inset = if is-dense { (x: 1.2mm, y: 1.1mm) } else { (x: 2.2mm, y: 1.4mm) }
      // Text that starts at the left would touch the number that ends at the right before it.
      let follows-number = x > 0 and item.columns.at(x - 1).numeric and not item.columns.at(x).numeric
      if follows-number { inset + (left: 4mm) } else { inset }
    },
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt + ink } else { 0.4pt + rule }),
    table.header(..item.columns.map(column => {
      text(weight: "bold", column.title)
      if column.unit != "" { linebreak() + text(muted, column.unit) }
    })),
    ..item.rows.flatten(),
  )
  for words in item.notes { block(above: 2.2mm, note(words)) }
})

#text(19pt, weight: "bold", report.title)
#v(-3mm)
#text(muted, report.subtitle)

#for chapter in report.chapters {
  if chapter.title != "" {
    pagebreak(weak: true)
    running-title.update(report.title + " · " + chapter.title)
    heading(level: 1, text(16pt, ink, chapter.title))
  }
  for section in chapter.sections {
    heading(level: if chapter.title == "" { 1 } else { 2 }, section.title)
    for item in section.blocks {
      if item.kind == "text" { block(sticky: item != section.blocks.last(), item.text) }
      if item.kind == "headline" { headline(item.figures) }
      if item.kind == "plot" { plot(item) }
      if item.kind == "table" { data-table(item) }
    }
  }
}
