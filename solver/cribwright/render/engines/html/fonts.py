"""The bundled fonts, cut down to what a page needs and written into its stylesheet."""

from functools import cache, lru_cache
from io import BytesIO

from fontTools import subset
from fontTools.ttLib import TTFont

from cribwright.files import bundled
from cribwright.latex.symbols import CHARACTERS
from cribwright.render.engines.html.media import data_address

_TEXT_FACES = {
    "lmroman10-regular.otf": "",
    "lmroman10-bold.otf": "font-weight: bold; ",
    "lmroman10-italic.otf": "font-style: italic; ",
    "lmroman10-bolditalic.otf": "font-weight: bold; font-style: italic; ",
}
_MATHS_FACE = "latinmodern-math.otf"
# Always kept, so that nearly every document can reuse the last one's cut.
_USUAL_TEXT = frozenset(map(ord, "–—‘’“”•…")).union(range(0x20, 0x100))
# A browser draws a variable with a letter from the italic alphabets, Latin and Greek.
_USUAL_MATHS = frozenset(map(ord, "".join(CHARACTERS) + "ℎ°")).union(
    range(0x20, 0x7F), range(0x1D434, 0x1D468), range(0x1D6E2, 0x1D71C)
)


def font_faces(page: str) -> str:
    """The @font-face rules for a page that holds this text."""
    used = frozenset(map(ord, set(page)))
    # Under a name of its own, or WeasyPrint would prefer a copy that is installed on the computer.
    rules = [
        _rule("Cribwright Roman", face, file, (used | _USUAL_TEXT) & _repertoire(file))
        for file, face in _TEXT_FACES.items()
    ]
    signs = {code for code in used if not 0xA0 <= code < 0x250 or not chr(code).isalpha()}
    rules.append(
        _rule("Latin Modern Math", "", _MATHS_FACE, (_USUAL_MATHS | signs) & _repertoire(_MATHS_FACE))
    )
    return "\n".join(rules)


def _font(file: str) -> TTFont:
    return TTFont(BytesIO((bundled("templates") / "fonts" / file).read_bytes()), recalcTimestamp=False)


@cache
def _repertoire(file: str) -> frozenset[int]:
    return frozenset(_font(file).getBestCmap())


@lru_cache(maxsize=64)
def _rule(family: str, face: str, file: str, characters: frozenset[int]) -> str:
    font = _font(file)
    font.recalcBBoxes = False
    for table in font["cmap"].tables:
        if table.isUnicode():  # Latin Modern's own no-break space is wider than its space
            table.cmap[ord("\N{NO-BREAK SPACE}")] = "space"
    options = subset.Options(layout_features=["kern", "liga", "ssty", "dtls", "flac"])
    options.drop_tables += ["FFTM"]
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=characters)
    cutter.subset(font)
    font.flavor = "woff"
    font.save(cut := BytesIO())
    address = data_address(cut.getvalue(), "font/woff")
    return f'@font-face {{ font-family: "{family}"; {face}src: url({address}); }}'
