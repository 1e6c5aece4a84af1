// A candidate's scanned pages, with the marks written on them. Lengths in script.json are in mm.
#let script = json("script.json")
#let pen = rgb("#b3141c")
#set document(title: script.title, date: none)
#set text(font: "New Computer Modern", size: 11pt, weight: "bold", fill: pen)
#let tag(body) = box(fill: white, stroke: 0.7pt + pen, radius: 1mm, inset: (x: 1.4mm, y: 1mm), body)

#for (index, side) in script.sides.enumerate() {
  page(width: side.width * 1mm, height: side.height * 1mm, margin: 0mm, {
    place(image(side.image, width: 100%, height: 100%, alt: "A scanned page"))
    if index == 0 { place(top + center, dy: 6mm, tag(text(size: 13pt, script.total))) }
    // Each stands on the top right corner of its box, where little is written.
    for mark in side.marks {
      place(top + right, dx: (mark.right - side.width + 1) * 1mm, dy: (mark.top - 1.5) * 1mm, tag(text(size: 9pt, mark.text)))
    }
    // On a page that could not be aligned, the places of the boxes are not known.
    if side.listed != () { place(bottom + center, dy: -6mm, tag(side.listed.join("; "))) }
  })
}
