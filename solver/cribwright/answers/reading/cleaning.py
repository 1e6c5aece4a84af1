"""Bring what keyboards, word processors and equation editors produce to one plain notation."""

import re
import unicodedata
from collections import deque

from cribwright.answers.reading.numbers.lexicon import RECASED, word_readings

_LOOK_ALIKES = {
    "-": "−–—‒‐‑―﹣⁃➖",
    "*": "×✕✖⨯∗⁎",
    "·": "⋅∙•・‧",
    "/": "÷∕⁄",
    "°": "º˚∘ᵒ◦",
    "'": "’‘′´`ʼ",
    '"': "”“″",
    "≈": "≃≅≒",
    "~": "∼˜",
    "^": "ˆ",
    "⁻": "¯",
    ".": "٫。",
    "(": "〖【",
    ")": "〗】",
    "E": "ᴇ",
    "x": "х",
}
_TO_PLAIN = str.maketrans({odd: plain for plain, odds in _LOOK_ALIKES.items() for odd in odds})
_RAISED_FRACTION = re.compile("([⁰¹²³⁴-⁹]+)/([₀-₉]+)")
_RAISED = re.compile("\\^?([⁺⁻-]?[⁰¹²³⁴-⁹ⁿ]+(?:[˙ᐟ][⁰¹²³⁴-⁹]+)?)")
_LOWERED = re.compile("_?([₀-₉ₐ-ₜᵢ-ᵪ]+)")
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_DEGREE = re.compile(r"\^\s*(?:\(\s*[°o]\s*\)|°|o(?![a-z]))|\^\(0\)(?= ?[CF]\b)|(?<=\d)(?<!10)\^\(0\)")

_BACKSLASHED = re.compile(r"([A-Za-z]+)(?:\^?\(?\d\)?)?\\(?=([A-Za-z]+))")
_TEX_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_TEX_WORDS = {
    "times": "*",
    "cdot": "*",
    "ast": "*",
    "star": "*",
    "div": "/",
    "circ": "°",
    "degree": "°",
    "pm": "±",
    "approx": "≈",
    "simeq": "≈",
    "sim": "~",
    "mu": "μ",
    "upmu": "μ",
    "Omega": "Ω",
    "%": "%",
    "#": "#",
    "_": "_",
    "{": "(",
    "}": ")",
    "lvert": "|",
    "rvert": "|",
    **dict.fromkeys((",", ";", ":", " ", "quad", "qquad", "thinspace"), " "),
    **dict.fromkeys(("!", "(", ")", "[", "]", "left", "right", "big", "Big", "displaystyle", "rm"), ""),
}
_TEX_WRAPPERS = {"text", "textrm", "mathrm", "mathit", "mathbf", "mbox", "operatorname", "boxed", "num", "si"}


def is_blank(typed: str) -> bool:
    """Whether nothing in the text can be seen."""
    if typed[:1].isdigit():  # the usual case, settled quickly
        return False
    return all(character.isspace() or _is_hidden(character) for character in typed)


def clean(typed: str, *, may_have_unit: bool = False) -> str:
    """The same text with plain digits, signs and spaces, `^` for powers and `_` for subscripts."""
    typed = typed.replace("_x000D_", "\r")  # a workbook's spelling of a carriage return
    text = typed if typed.isascii() and typed.isprintable() else _from_unicode(typed)
    if "\\" in text or "{" in text or text.count("$") > 1:
        if may_have_unit and _has_backslashes_for_slashes(text):
            text = text.replace("\\", "/")
        text = _from_latex(deque(_TEX_TOKEN.findall(text.replace("$", "").replace("~", " "))))
    if "^" in text:
        text = _DEGREE.sub("°", text)
    return " ".join(text.split()).removeprefix("'").lstrip()


def _has_backslashes_for_slashes(text: str) -> bool:
    r"""Whether every backslash stands between units, as in N\mm^2, and none is LaTeX's, as in k\ohm."""
    pairs = _BACKSLASHED.findall(text)
    return len(pairs) == text.count("\\") and all(
        any(word.cost < RECASED for word in word_readings(above))
        and word_readings(below)
        and below not in (*_TEX_WORDS, *_TEX_WRAPPERS, "ohm")
        for above, below in pairs
    )


def _is_hidden(character: str) -> bool:
    return unicodedata.category(character) in ("Cf", "Cc") or "\ufe00" <= character <= "\ufe0f"


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).translate(_TO_PLAIN)


def _from_unicode(typed: str) -> str:
    # An invisible times sign joins factors, and a line break parts values.
    spaced = re.sub("[\r\n]+", "; ", typed.strip()).replace("\u2062", " ").replace("\t", " ")
    text = "".join(c for c in spaced if not _is_hidden(c)).translate(_TO_PLAIN)
    # Folding alone would turn 10⁵ into 105 and 4½ into 41/2.
    text = _RAISED_FRACTION.sub(_fraction, text)
    text = _VULGAR.sub(_fraction, text)
    text = _RAISED.sub(lambda found: f"^({_folded(found[1].replace('˙', '.').replace('ᐟ', '/'))})", text)
    text = _LOWERED.sub(lambda found: f"_{_folded(found[1])}", text)
    # A square metre in one character folds to m2, which the grammar of units reads.
    return "".join(str(unicodedata.decimal(c)) if c.isdecimal() else c for c in _folded(text))


def _fraction(found: re.Match[str]) -> str:
    follows_digit = found.string[: found.start()].rstrip(" -")[-1:].isdecimal()
    is_joined = not found.string[: found.start()].rstrip().endswith("-")
    return f" {_folded(found[0])} " if follows_digit and is_joined else f"({_folded(found[0])})"


def _from_latex(tokens: deque[str]) -> str:
    """Convert up to the brace that closes the current group."""
    text = ""
    while tokens and (token := tokens.popleft()) != "}":
        if token == "{":
            inner = _from_latex(tokens)
            if text.endswith("_"):
                text += inner.strip() + " "
            else:
                is_whole = not text.endswith("^") and re.fullmatch(r"[\w,. ]*", inner)
                text += inner if is_whole else f"({inner})"
        elif token.startswith("\\"):
            text += _command(token[1:], tokens, follows_digit=text.rstrip()[-1:].isdigit())
        else:
            text += token
    return text


def _argument(tokens: deque[str]) -> str:
    while tokens and tokens[0] == " ":
        tokens.popleft()
    token = tokens.popleft() if tokens else ""
    return _from_latex(tokens if token == "{" else deque([token]))


def _command(name: str, tokens: deque[str], *, follows_digit: bool) -> str:
    if name in _TEX_WORDS:
        return _TEX_WORDS[name]
    if name in _TEX_WRAPPERS:
        return _argument(tokens)
    if name in ("SI", "qty"):
        return f"{_argument(tokens)} {_argument(tokens)}"
    if name in ("frac", "dfrac", "tfrac"):
        above, below = _argument(tokens), _argument(tokens)
        is_mixed = follows_digit and above.isdigit() and below.isdigit()
        return f" {above}/{below} " if is_mixed else f"(({above})/({below}))"
    if name in ("bar", "overline", "dot", "ddot", "hat"):
        return f" {_argument(tokens).strip()}_{name.replace('overline', 'bar')} "
    if name == "sqrt":
        if list(tokens)[:3:2] == ["[", "]"]:
            _, index, _ = (tokens.popleft() for _ in range(3))
            return f"(({_argument(tokens)})^(1/{index}))"
        return f" sqrt({_argument(tokens)})"
    if not name.isalpha():
        return f"\\{name}"
    return name + ("" if tokens and tokens[0] in "_^(" else " ")
