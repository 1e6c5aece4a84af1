// What every document can call on, whatever a house template has replaced. See docs/set/house-style.md.

#let faint = 0.4pt + luma(68%)

// Goes inside the frame of a box or a tick, with no inset, and puts that frame into boxes.csv.
// A tick gives the place of its option in the list, from 0.
#let located(name, option: none) = {
  place(top + left, [#metadata((box: name, option: option)) <place-start>])
  place(bottom + right, [#metadata(none) <place-end>])
}

// A paper carries the places of its own boxes, so that they cannot differ from what was printed.
#let places-record(has-codes) = [#metadata(none) <end-of-paper>] + context {
  let extent((start, end)) = {
    let (from, to) = (start.location().position(), end.location().position())
    let size = (width: (to.x - from.x).mm(), height: (to.y - from.y).mm())
    start.value + (page: from.page, x: from.x.mm(), y: from.y.mm()) + size
  }
  let record = (
    coded: has-codes(),
    boxes: query(<place-start>).zip(query(<place-end>)).map(extent),
    working: query(<working-space>).map(mark => (page: mark.location().page(), question: mark.value)),
  )
  pdf.attach("/places.json", bytes(json.encode(record, pretty: false)), mime-type: "application/json",
    description: "Where the answer boxes are, for scanning")
}

// Whether the page's margins keep its text this far from the left and right edges.
#let leaves-margins(least) = ("left", "right").all(side => {
  let margin = page.margin
  if type(margin) == dictionary { margin = margin.at(side, default: margin.at("inside", default: auto)) }
  if type(margin) == relative { margin = margin.length + margin.ratio * page.width }
  type(margin) != length or margin.to-absolute() >= least
})

// The file holds a square of grey levels for each corner of each side in turn.
// Typst's first pass knows no page numbers and finds nothing, so the codes wait for its second.
#let corner-codes(file, pixels, size, corners) = if query(<end-of-paper>) != () {
  let (codes, area) = (read(file, encoding: none), pixels * pixels)
  for (corner, (x, y)) in corners.enumerate() {
    let start = ((here().page() - 1) * corners.len() + corner) * area
    if start >= codes.len() { panic("more sides than codes") }
    place(top + left, dx: x, dy: y, image(codes.slice(start, count: area), width: size, scaling: "pixelated",
      format: (encoding: "luma8", width: pixels, height: pixels)))
  }
}

#let working-frame(caption, height) = rect(width: 100%, height: height, stroke: faint, inset: 0.5em,
  align(top + left, text(size: 0.82em, fill: luma(35%), style: "italic", caption)))

// It has `height` for certain, and a share of whatever is left over on its page.
#let working-space(caption, question, height: 0mm, stretch: 1, least: 0mm, sticky: false, indent: 0em) = {
  let mark = [#metadata(question) <working-space>]
  if height > 0mm { block(height: height, above: 1em, below: 0pt, breakable: false, sticky: sticky, mark) }
  block(width: 100%, height: stretch * 1fr, inset: (left: indent), above: 0pt, layout(spare => {
    if height > 0mm {
      place(dy: -height, working-frame(caption, height + spare.height))
    } else if spare.height >= least {
      place(dy: 2mm, mark + working-frame(caption, spare.height - 2mm))
    }
  }))
}

// The page that Typst adds to reach an odd one takes the style of the page break.
#let even-ending(caption) = {
  let frame = [#metadata(none) <working-space>] + working-frame(caption, 100%)
  set page(background: context if type(page.margin) == dictionary and "left" in page.margin {
    pad(..page.margin.pairs().filter(((_, size)) => size != auto).to-dict(), frame)
  } else { pad(24mm, frame) })
  pagebreak(weak: true, to: "odd")
}

#let kept-with-next(body) = block(width: 100%, sticky: true, breakable: false, spacing: 1.3em, body)

#let with-marks(marks, body, lift: 0em) = block(width: 100%, breakable: false, {
  body
  place(bottom + right, dx: 20mm, dy: -lift, box(width: 16mm, align(left, marks)))
})

#let floating(side, body) = place(side, float: true, clearance: 1.1em, body)

#let beside(shares, side, ..columns, sticky: false, indent: 0em) = block(
  width: 100%, inset: (left: indent), breakable: false, sticky: sticky,
  below: if side == bottom { 1.15em } else { 0.9em },
  grid(columns: shares.map(share => share * 1fr), column-gutter: 1.5em, align: side, ..columns),
)
