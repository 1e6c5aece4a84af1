{#
  Every document of the typst engine. The body is a series of calls to the functions defined here,
  so a block that redefines one restyles every use of it. See docs/set/house-style.md.
#}
#import "/cribwright-pages.typ": located
#let indent-step = {{ INDENT }}em
#let small-type = {{ SMALL }}em
#let body-size = {{ style.font_size }}pt
#let gap = {{ 0.8 if style.tight else 1 }}em
#let grey = luma({{ 30 if style.font_size < 14 else 0 }}%)
#let clear-of-codes = pad.with(left: {{ insets[0] }}mm, right: {{ insets[1] }}mm)

{% block header %}
#let page-header = context if here().page() > 1 {
  set text(size: 0.82em, fill: grey)
  clear-of-codes({{ document.header | string }})
}
{% endblock %}

{% block footer %}
#let page-footer = context {
  set text(size: 0.82em)
  let (before, between) = ({{ document.page_words | map("string") | join(", ") }})
  clear-of-codes(grid(columns: (1fr, auto), gutter: 1em, query(<owner>).first().value,
    [#before#here().page()#between#counter(page).final().first()]))
}
{% endblock %}

{% block setup %}
#set document(title: {{ document.title | string }}, date: none)
#set page(
  width: {{ style.page_width }}mm, height: {{ style.page_height }}mm,
  margin: (left: {{ style.margin_left }}mm, right: {{ style.margin_right }}mm,
    top: {{ style.margin_top }}mm, bottom: {{ style.margin_bottom }}mm),
  header: page-header, footer: page-footer, header-ascent: 35%, footer-descent: 35%,
)
#set text(font: "New Computer Modern", size: body-size, hyphenate: false,
  lang: {{ language | string }}, region: {{ region | string if region else "none" }})
#set par(leading: {{ 0.54 if style.tight else 0.62 }}em, spacing: gap)
#set block(spacing: gap)
#show raw: set text(size: 1.08em)
#show heading: set text(size: body-size)
#show math.equation.where(block: true): set align(left)
#show math.equation.where(block: true): set par(leading: 0.75 * gap)
#show figure: set block(breakable: true)
#show figure.caption: set text(size: small-type)
{% endblock %}

{% block marks %}
// At the end of a line, so that the marks stand in the margin beside it.
#let margin-marks(marks) = if marks != none {
  h(1fr)
  sym.wj
  box(width: 0pt, move(dx: 4mm, box(width: 18mm, align(left, text(size: body-size, marks)))))
}
#let hang(label, distance) = text(size: body-size, box(width: 0pt, move(dx: -distance, box(width: 3em, label))))
{% endblock %}

{% block heading %}
#let title-line(body, level: 1, aside: none, indent: 0em) = block(
  width: 100%, inset: (left: indent), sticky: true, breakable: false,
  above: (2.2em, 1.7em, 1.4em).at(level - 1), below: (1.1em, 0.9em, 0.8em).at(level - 1),
  {
    show heading: it => text(size: (1.25em, 1.05em, 1em).at(level - 1), weight: "bold", it.body)
    let title = heading(level: level, bookmarked: level < 3, body)
    if aside == none { title } else { grid(columns: (1fr, auto), gutter: 1em, align: bottom, title, aside) }
    if level == 1 { block(above: 0.55em, line(length: 100%, stroke: 0.5pt)) }
  },
)
{% endblock %}

{% block paragraph %}
#let part-gap = v(1.6 * gap, weak: true)
#let paragraph(body, marks: none, centred: false, small: false, sticky: false, indent: 0em) = block(
  width: 100%, inset: (left: indent), sticky: sticky,
  ..if centred and not small { (above: 2em) },
  {
    set align(center) if centred
    set text(size: small-type) if small
    par(body + margin-marks(marks))
  },
)
{% endblock %}

{% block items %}
#let items(..entries, start: none, indent: 0em) = block(width: 100%, inset: (left: indent),
  if start == none {
    list(indent: 0.4em, body-indent: 0.6em, spacing: 0.7 * gap, ..entries)
  } else {
    enum(start: start, body-indent: 0.6em, spacing: 0.7 * gap, ..entries)
  },
)
{% endblock %}

{% block table %}
#let data-table(headings, rows, widths: (), aligns: (), caption: none, marked: none, scale: 1,
  breakable: false, indent: 0em) = block(
  width: 100%, inset: (left: indent), breakable: breakable, spacing: 1.4 * gap,
  {
    let first = if headings == () { 0 } else { 1 }
    set align(center)
    if caption != none { block(sticky: true, below: 0.7em, text(size: small-type, caption)) }
    set text(size: scale * 1em)
    table(
      columns: widths, align: aligns.map(side => side + horizon), stroke: none,
      inset: (x: {{ CELL_PADDING }}em, y: 0.42 * gap),
      fill: if marked != none { (_, y) => if y == marked + first { luma(88%) } },
      ..if first == 1 {
        (table.header(table.hline(stroke: 0.8pt), ..headings, table.hline(stroke: 0.4pt)),)
      } else { (table.hline(stroke: 0.8pt),) },
      ..rows.flatten(),
      table.hline(stroke: 0.8pt),
    )
  },
)
{% endblock %}

{% block figure %}
#let picture(body, caption: none, indent: 0em) = block(
  width: 100%, inset: (left: indent), breakable: false, spacing: 1.4 * gap,
  figure(body, caption: caption, numbering: none, gap: 0.8em),
)
{% endblock %}

{% block working %}
#let final(answer) = math.underline(math.underline(answer))
#let working(formula, reason: none, tag: none, scale: 1, sticky: false, indent: 0em) = block(
  width: 100%, inset: (left: indent), breakable: false, sticky: sticky,
  {
    if reason != none { par(reason) }
    block(width: 100%, above: 0.85 * gap, inset: (left: indent-step), {
      if scale == 1 { formula } else { text(size: scale * 1em, formula) }
      if tag != none { place(right + horizon, tag) }
    })
  },
)
{% endblock %}

{% block callouts %}
#let set-off(body, indent, sticky, ..look) = block(
  width: 100%, inset: (left: indent), sticky: sticky, spacing: 1.1 * gap,
  block(width: 100%, inset: (left: {{ INSET }}em), ..look, body),
)
#let question(body, sticky: false, indent: 0em) = set-off(
  body, indent, sticky, stroke: (left: 1.6pt + luma(62%)), outset: (y: 0.25em),
)
#let note(body, sticky: false, indent: 0em, stroke: none) = set-off(
  { set text(size: small-type); set block(spacing: 0.7em); pad(y: 0.55em, body) },
  indent, sticky, fill: luma(95%), stroke: stroke, outset: (right: if stroke == none { 2mm } else { 0mm }),
)
#let warning = note.with(stroke: 0.8pt)
{% endblock %}

{% block answer_box %}
#let answer-box(label, caption, hanging: none, marks: none, symbol: none, unit: none, options: (),
  lines: 0, clear: none, wide: false, sticky: false, indent: 0em) = block(
  width: 100%, inset: (left: indent), breakable: false, sticky: sticky, spacing: 1.15em,
  {
    let name = hanging + text(size: small-type, [#strong(label)#h(0.7em)#caption])
    let blank(width, height, inside: none, option: none) = rect(
      width: width, height: height, stroke: 0.7pt, inset: 0pt, located(label, option: option) + inside)
    if options == () and lines == 0 and clear == none and not wide {
      grid(columns: (1fr, auto, 48mm, 4.6em), column-gutter: 0.8em, align: horizon,
        name, symbol, blank(100%, 2.9em), unit + margin-marks(marks))
    } else {
      block(width: 100%, below: 0.75 * gap, par(name + margin-marks(marks)))
      set block(above: 0.75 * gap)
      if options != () {
        let choice((number, option)) = box(grid(columns: 2, column-gutter: 0.8em, align: horizon,
          blank(1.4em, 1.4em, option: number), pad(right: 1.4em, option)))
        pad(y: 0.6 * gap, par(leading: gap + 0.1em, options.enumerate().map(choice).join(" ")))
      } else if lines > 0 {
        blank(100%, (lines * {{ RULING }} + 0.8) * 1em, inside: for number in range(1, lines + 1) {
          place(dx: 0.7em, dy: number * {{ RULING }}em, line(length: 100% - 1.4em, stroke: 0.4pt + luma(70%)))
        })
      } else {
        let spaced(left, label, right) = if label != none { box(inset: (left: left, right: right), label) }
        grid(columns: (auto, 1fr, auto), align: horizon, spaced(0em, symbol, 0.8em),
          blank(100%, if clear == none { 3.6em } else { clear }), spaced(0.8em, unit, 0em))
      }
    }
  },
)
{% endblock %}

{% block columns %}
#let side-by-side(..columns, indent: 0em) = block(width: 100%, inset: (left: indent),
  grid(columns: (1fr,) * columns.pos().len(), column-gutter: 1.5em, ..columns),
)
{% endblock %}

{% block extra %}{% endblock %}

// The footer looks this up. Were it part of the page's settings, Typst could reuse nothing
// that it had laid out for the previous candidate.
#metadata({{ document.footer | string }}) <owner>

{% block cover %}
{% if cover %}
{% set whole = cover.whole_page %}
#{
  // The titles of large print are large enough already.
  let size(factor) = calc.max(body-size, factor * calc.min(body-size, 13pt))
  let gap = {{ "7mm" if whole else "3.4mm" }}
  set align(center)
  set block(spacing: gap)
  set par(spacing: gap)
{% if logo %}
  image({{ logo | string }}, width: 70mm, height: {{ 22 if whole else 13 }}mm, fit: "contain", alt: "Logo")
{% elif whole %}
  v(12mm)
{% endif %}
{% if cover.institution %}
  par(text(size: size({{ 1.35 if whole else 1.1 }}), smallcaps({{ cover.institution | string }})))
{% endif %}
{% if whole %}
  line(length: 100%, stroke: 0.8pt)
{% endif %}
{% if cover.course %}
  par(text(size: size({{ 1.25 if whole else 1 }}), {{ cover.course | string }}))
{% endif %}
  show title: set text(size: size({{ 2 if whole else 1.55 }}), weight: "bold")
  show title: set block(above: gap, below: gap)
  title({{ cover.title | string }})
{% if cover.subtitle %}
  par(text(size: size(1.2), {{ cover.subtitle | string }}))
{% endif %}
{% if cover.details %}
  par(leading: 0.8em, ({% for line in cover.details %}{{ line | string }}, {% endfor %}).join({{ "linebreak()" if whole else '"  ·  "' }}))
{% endif %}
{% if whole %}
  line(length: 100%, stroke: 0.8pt)
{% endif %}
{% if cover.fields %}
  block(width: calc.min({{ style.text_width }}mm, 30 * body-size), spacing: 10mm, grid(
    columns: (auto, 1fr), align: left + horizon, inset: (x: 0.9em, y: 0.95em), stroke: 0.6pt,
{% for name, value in cover.fields %}
    {{ name | string }}, strong({{ value | string }}),
{% endfor %}
  ))
{% endif %}
}
{{ cover.blocks | body }}
{% if whole %}
#pagebreak(weak: true)
{% endif %}
{% endif %}
{% endblock %}

{% block body %}
// Each block is read by itself, so that Typst knows those it has laid out for another candidate.
#let vocabulary = (
  title-line: title-line, paragraph: paragraph, part-gap: part-gap, hang: hang, items: items,
  data-table: data-table, picture: picture, working: working, final: final, question: question,
  note: note, warning: warning, answer-box: answer-box, side-by-side: side-by-side,
)
#for call in json({{ body_file | string }}) { eval(call, mode: "markup", scope: vocabulary) }
{% endblock %}
