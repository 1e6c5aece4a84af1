"""Turning a text file's bytes into text, without a silent guess at its encoding."""

import codecs
import re
from dataclasses import dataclass

from cribwright.english import listing
from cribwright.errors import InputError
from cribwright.exchange.tabular.sources import Upload, quoted

# UTF-32's marks come first, since one of them begins with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CODE_PAGES = [
    *(f"cp{page}" for page in range(1250, 1259)),
    *("cp874", "cp932", "cp949", "gb18030", "big5", "mac_roman"),
]
# What other code pages look like when read as cp1252: runs of accents, and symbols within words.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7fÀ-ÿŠšŽžŒœ\xa0µ°º¹²³±·½¼¾–—‘’“”«»•…€£]|[À-ÿ]{3}|[a-z]{2}[¹³¼¾][a-z]|£[a-z]|[a-z][ŽŠŒ]"
)
_REMEDY = "Save it as 'CSV UTF-8', or name its encoding with --encoding"


@dataclass(frozen=True, slots=True)
class Decoded:
    text: str
    encoding: str
    byte_order_mark: bytes = b""
    notices: tuple[str, ...] = ()

    def encode(self, text: str) -> bytes:
        """Other text, stored the way that this was."""
        return self.byte_order_mark + text.encode(self.encoding)


def decode(file: Upload, encoding: str | None = None) -> Decoded:
    """A byte-order mark decides first, then `encoding`, then the content."""
    for mark, marked in _BYTE_ORDER_MARKS.items():
        if file.content.startswith(mark):
            return _decode_as(file, marked, mark)
    if stated := encoding or _unmarked_utf16(file.content):
        return _decode_as(file, stated)
    try:
        return Decoded(file.content.decode("utf-8"), "utf-8")
    except UnicodeDecodeError as error:
        return _decode_legacy(file, line=file.content.count(b"\n", 0, error.start) + 1)


def _decode_as(file: Upload, encoding: str, mark: bytes = b"") -> Decoded:
    body = file.content[len(mark) :]
    try:
        # With no mark in the file, utf-8-sig would add one when the text is stored again.
        codec = codecs.lookup(encoding).name.removesuffix("-sig")
        return Decoded(body.decode(codec), codec, mark)
    except UnicodeDecodeError as error:
        line = body[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"{file.name}, line {line}: is not valid in the encoding {encoding}. "
            "Retype the accents and symbols there, or save the file again as 'CSV UTF-8'."
        ) from error
    except (LookupError, ValueError) as error:
        raise InputError(
            f"{file.name}: {quoted(encoding)} is not a text encoding. "
            f"Usual ones are utf-8, utf-16, {listing(_CODE_PAGES)}."
        ) from error


def _unmarked_utf16(content: bytes) -> str | None:
    start = content[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_legacy(file: Upload, line: int) -> Decoded:
    """Western Windows text is read, with a notice. A short file cannot tell the other code pages apart."""
    as_utf8 = file.content.decode("utf-8", "replace")
    strays = as_utf8.count("\ufffd")
    sound = len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - strays
    if sound > strays:
        raise InputError(
            f"{file.name}, line {line}: has a character in another encoding than the UTF-8 of the rest. "
            "Retype the accents and symbols on that line."
        )
    text = file.content.decode("cp1252", "replace")
    if sound or _NOT_WESTERN.search(text):
        raise InputError(
            f"{file.name}, line {line}: is not UTF-8, and the file does not say which encoding it has. "
            f"{_REMEDY}{_likely_code_pages(file.content)}."
        )
    words = dict.fromkeys(word for word in re.split(r'[\s,;"]+', text) if not word.isascii())
    notice = (
        f"{file.name}: is not UTF-8, so the Western Windows encoding (cp1252) was assumed. "
        f"It gives {listing(map(quoted, words), most=5) or 'no-break spaces'}. Is that wrong? {_REMEDY}."
    )
    return Decoded(text, "cp1252", notices=(notice,))


def _likely_code_pages(content: bytes) -> str:
    from charset_normalizer import from_bytes

    telling = b"\n".join(line for line in content[:1_000_000].splitlines() if not line.isascii())
    likely = [match.encoding for match in from_bytes(telling, cp_isolation=_CODE_PAGES)]
    return f" (perhaps {' or '.join(likely[:3])})" if likely else ""
