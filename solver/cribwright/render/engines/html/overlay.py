"""Laying the pages of one PDF over those of another."""

from io import BytesIO
from typing import Any

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, NameObject


def overlaid(under: bytes, over: bytes) -> bytes:
    writer = PdfWriter(clone_from=BytesIO(under), keep_initial_header=True)
    for page, upper in zip(writer.pages, PdfReader(BytesIO(over)).pages, strict=True):
        _lay_over(writer, page, upper)
    writer.write(result := BytesIO())
    return result.getvalue()


def _lay_over(writer: PdfWriter, page: PageObject, upper: PageObject) -> None:
    """As a form, since pypdf's own merging parses both pages and takes far longer."""
    form: Any = upper["/Contents"].clone(writer)  # Typst writes one stream for each page
    form[NameObject("/Subtype")] = NameObject("/Form")
    form[NameObject("/BBox")] = ArrayObject(upper.mediabox)
    form[NameObject("/Resources")] = upper["/Resources"].clone(writer)
    name = f"/Overlay{page.page_number}"  # WeasyPrint's pages share one set of resources
    resources: Any = page["/Resources"]
    forms = resources.setdefault(NameObject("/XObject"), DictionaryObject()).get_object()
    forms[NameObject(name)] = form.indirect_reference
    contents, both = page.get_contents(), DecodedStreamObject()
    both.set_data(b"q\n%b\nQ %b Do" % (b"" if contents is None else contents.get_data(), name.encode()))
    page.replace_contents(both.flate_encode())
