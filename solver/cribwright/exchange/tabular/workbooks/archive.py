"""The zip archive and the XML that XLSX and ODS files are made of."""

import io
import zipfile
from collections.abc import Callable
from xml.parsers import expat

from cribwright.errors import InputError
from cribwright.exchange.tabular.sources import MAX_UNPACKED_BYTES, Upload


def unpack(file: Upload) -> dict[str, bytes]:
    """The archive's XML parts. None is inflated beyond the size that it declares."""
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        members = [member for member in archive.infolist() if member.filename.endswith((".xml", ".rels"))]
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{file.name}: unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB. "
                "Copy the table into a new workbook, or save it as CSV."
            )
        parts = {}
        for member in members:
            with archive.open(member) as stream:
                parts[member.filename.replace("\\", "/")] = stream.read(member.file_size)
        return parts


def walk_xml(
    content: bytes,
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    characters: Callable[[str], None] | None = None,
) -> None:
    """Call back for each tag and text, with names as they are written."""

    def refuse_entities(*_: object) -> None:
        raise ValueError("it declares XML entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse_entities
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = characters
    parser.Parse(content, True)
