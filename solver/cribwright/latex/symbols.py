"""What each LaTeX command stands for. The signs listed here are those that pdflatex has with amssymb."""

import re
import unicodedata
from contextlib import suppress
from typing import NamedTuple

from cribwright.latex.tree import Effect, Font, Role, Symbol

_NAMED: dict[Role, str] = {
    "letter": """alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι
        kappa κ varkappa ϰ lambda λ mu μ nu ν xi ξ pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ
        upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ
        Upsilon Υ Phi Φ Psi Ψ Omega Ω""",
    "ordinary": r"""infty ∞ partial ∂ nabla ∇ ell ℓ hbar ℏ imath 𝚤 jmath 𝚥 Re ℜ Im ℑ aleph ℵ wp ℘ mho ℧
        prime ′ angle ∠ measuredangle ∡ triangle △ square □ Box □ blacksquare ■ checkmark ✓ emptyset ∅
        varnothing ⌀ forall ∀ exists ∃ nexists ∄ neg ¬ lnot ¬ top ⊤ bot ⊥ ldots … dots … dotsc … cdots ⋯
        dotsb ⋯ vdots ⋮ ddots ⋱ backslash \ vert | Vert ‖ | ‖ % % & & # # $ $ _ _ pounds £ S § surd √""",
    "binary": """times × cdot ⋅ div ÷ pm ± mp ∓ ast ∗ star ⋆ circ ∘ bullet ∙ oplus ⊕ ominus ⊖ otimes ⊗ odot ⊙
        cap ∩ cup ∪ setminus ∖ wedge ∧ land ∧ vee ∨ lor ∨ dagger † ddagger ‡ diamond ⋄""",
    "relation": """le ≤ leq ≤ ge ≥ geq ≥ leqslant ⩽ geqslant ⩾ ne ≠ neq ≠ approx ≈ approxeq ≊ sim ∼ simeq ≃
        cong ≅ equiv ≡ propto ∝ ll ≪ gg ≫ lesssim ≲ gtrsim ≳ lessgtr ≶ gtrless ≷ nless ≮ ngtr ≯ nleq ≰ ngeq ≱
        doteq ≐ triangleq ≜ asymp ≍ prec ≺ succ ≻ preceq ⪯ succeq ⪰ in ∈ notin ∉ ni ∋ subset ⊂ supset ⊃
        subseteq ⊆ supseteq ⊇ perp ⟂ parallel ∥ mid ∣ vdash ⊢ models ⊨ therefore ∴ because ∵ to → gets ←
        rightarrow → leftarrow ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ mapsto ↦
        longrightarrow ⟶ longleftarrow ⟵ longleftrightarrow ⟷ Longrightarrow ⟹ Longleftarrow ⟸
        Longleftrightarrow ⟺ implies ⟹ impliedby ⟸ iff ⟺ uparrow ↑ downarrow ↓ updownarrow ↕ nearrow ↗
        searrow ↘ rightleftharpoons ⇌ circlearrowleft ↺ circlearrowright ↻ curvearrowleft ↶
        curvearrowright ↷""",
    "open": "{ { lbrace { lbrack [ langle ⟨ lfloor ⌊ lceil ⌈ lvert | lVert ‖",
    "close": "} } rbrace } rbrack ] rangle ⟩ rfloor ⌋ rceil ⌉ rvert | rVert ‖",
    "punctuation": "colon :",
    "large": "sum ∑ prod ∏ bigcup ⋃ bigcap ⋂ int ∫ iint ∬ iiint ∭ oint ∮",
}
_FUNCTIONS = "sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh coth exp ln log lg arg deg dim ker"
_FUNCTIONS_WITH_LIMITS = "lim max min sup inf det gcd Pr"

SYMBOLS = {
    name: Symbol(character, role, limits=character in "∑∏⋃⋂")
    for role, table in _NAMED.items()
    for name, character in zip(table.split()[::2], table.split()[1::2], strict=True)
}
# What a character means when it is typed as itself.
CHARACTERS = {symbol.text: symbol for symbol in reversed(SYMBOLS.values())} | {
    "+": Symbol("+", "binary"),
    **dict.fromkeys("-−", Symbol("−", "binary")),
    "*": SYMBOLS["ast"],
    "·": SYMBOLS["cdot"],
    "µ": SYMBOLS["mu"],
    "\N{OHM SIGN}": SYMBOLS["Omega"],
    **{character: Symbol(character, "relation") for character in "=<>:"},
    **{character: Symbol(character, "open") for character in "(["},
    **{character: Symbol(character, "close") for character in ")]"},
    **{character: Symbol(character, "punctuation") for character in ",;"},
}
SYMBOLS |= {name: Symbol(name, "function") for name in _FUNCTIONS.split()}
SYMBOLS |= {name: Symbol(name, "function", limits=True) for name in _FUNCTIONS_WITH_LIMITS.split()}
SYMBOLS["bmod"] = Symbol("mod", "binary")

DELIMITERS = "()[]{}⟨⟩⌊⌋⌈⌉|‖/\\↑↓"
SIZES = {
    name + side: size
    for name, size in {"big": 1.2, "Big": 1.8, "bigg": 2.4, "Bigg": 3.0}.items()
    for side in ("", "l", "r", "m")
}
SPACES = {
    ",": 1 / 6,
    "thinspace": 1 / 6,
    ":": 2 / 9,
    ">": 2 / 9,
    ";": 5 / 18,
    "!": -1 / 6,
    " ": 1 / 3,
    "\n": 1 / 3,
    "enspace": 0.5,
    "quad": 1.0,
    "qquad": 2.0,
}
EMS_PER_UNIT = {"em": 1.0, "ex": 0.43, "mu": 1 / 18, "pt": 1 / 11, "mm": 0.26, "cm": 2.6, "in": 6.6}
FONTS: dict[str, Font] = {
    "mathrm": "upright",
    "mathit": "italic",
    "mathbf": "bold",
    "boldsymbol": "bold-italic",
    "mathcal": "script",
    "mathbb": "blackboard",
    "mathfrak": "fraktur",
    "mathsf": "sans",
    "mathtt": "mono",
}
FONT_SWITCHES = {name: FONTS[f"math{name}"] for name in ("rm", "it", "bf", "cal", "sf", "tt", "frak")}
TEXT_FONTS: dict[str, Font] = {
    **dict.fromkeys(("text", "textrm", "textup", "textnormal", "mbox"), "upright"),
    "textit": "italic",
    "textbf": "bold",
    "textsf": "sans",
    "texttt": "mono",
}
# The commands that may stand inside \text.
TEXT_SYMBOLS = {character: character for character in "%&#$_{} "} | {
    ",": "\N{THIN SPACE}",
    ";": " ",
    "quad": "\N{EM SPACE}",
    "ldots": "…",
    "textbackslash": "\\",
    "textasciitilde": "~",
    "textasciicircum": "^",
    "textdegree": "°",
    "textmu": "µ",
    "pounds": "£",
}
STYLE_SWITCHES: dict[str, Effect] = {"displaystyle": "display", "textstyle": "text", "scriptstyle": "script"}
ROLES: dict[str, Role] = {
    "mathord": "ordinary",
    "mathbin": "binary",
    "mathrel": "relation",
    "mathop": "large",
    "mathopen": "open",
    "mathclose": "close",
    "mathpunct": "punctuation",
}
# Commands that are written in terms of others. #1 and #2 stand for arguments, and #- drops one.
_MACROS = {
    "bm pmb mathbfit mathbold mathsfbfit": r"\boldsymbol",
    "bold mathsfbf": r"\mathbf",
    "Bbb mathds": r"\mathbb",
    "mathscr scr": r"\mathcal",
    "mit mathnormal": r"\mathit",
    "mathsfit": r"\mathsf",
    "hbox textmd": r"\text",
    "emph": r"\textit",
    "mathinner": "{#1}",
    "scriptscriptstyle": r"\scriptstyle",
    "hskip kern mkern mskip mspace": r"\hspace",
    "medspace": r"\:",
    "thickspace": r"\;",
    "space nobreakspace": "~",
    "negthinspace negmedspace negthickspace": r"\!",
    "operatornamewithlimits": r"\operatorname*",
    "arcctg arctg ch cosec cotg ctg cth hom sh tg th": r"\operatorname{NAME}",
    "argmax argmin injlim liminf limsup plim projlim": r"\operatorname*{NAME}",
    "varinjlim varliminf varlimsup varprojlim": r"\operatorname*{NAME}",
    "TeX LaTeX": r"\text{NAME}",
    "intop": r"\int",
    "lgroup": "(",
    "rgroup": ")",
    "idotsint": r"\int\cdots\int",
    "mod": r"\quad\operatorname{mod}{#1}",
    "pmod": r"\;(\operatorname{mod}{#1})",
    "pod": r"\;(#1)",
    "bra": r"\langle #1|",
    "ket": r"|#1\rangle",
    "braket": r"\langle #1\rangle",
}
# A figure's label has one colour, size and baseline, and passes over these. Elsewhere they are refused.
_IGNORED_IN_LABELS = {
    "tiny Tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge oldstyle": "",
    "smash vcenter clap llap rlap mathclap mathllap mathrlap shoveleft shoveright": "{#1}",
    "textcolor class style href raise lower moveleft moveright": "#-{#2}",
    "colorbox": r"#-\text{#2}",
    "color leftroot uproot": "#-",
    "mathchoice": "#-{#2}#-#-",
    "Space": "#-#-#-",
    "tag": r"\quad\text{(#1)}",
}
MACROS, LABEL_MACROS = (
    {
        name: text.replace("NAME", name.removeprefix("var"))
        for names, text in table.items()
        for name in names.split()
    }
    for table in (_MACROS, _MACROS | _IGNORED_IN_LABELS)
)
# Each environment's delimiters, and the alignment of its columns, which repeats.
ENVIRONMENTS = {
    "matrix": ("", "", "c"),
    "pmatrix": ("(", ")", "c"),
    "bmatrix": ("[", "]", "c"),
    "Bmatrix": ("{", "}", "c"),
    "vmatrix": ("|", "|", "c"),
    "Vmatrix": ("‖", "‖", "c"),
    "cases": ("{", "", "l"),
    "array": ("", "", "c"),
    "aligned": ("", "", "rl"),
    "gathered": ("", "", "c"),
}


class Mark(NamedTuple):
    combining: str  # for plain text
    spacing: str  # for MathML
    typst: str
    under: bool = False
    wide: bool = False


ACCENTS = {
    "hat": Mark("\u0302", "^", "hat"),
    "widehat": Mark("\u0302", "^", "hat", wide=True),
    "tilde": Mark("\u0303", "~", "tilde"),
    "widetilde": Mark("\u0303", "~", "tilde", wide=True),
    "bar": Mark("\u0304", "¯", "macron"),
    "dot": Mark("\u0307", "˙", "dot"),
    "ddot": Mark("\u0308", "¨", "dot.double"),
    "dddot": Mark("\u20db", "\u20db", "dot.triple"),
    "vec": Mark("\u20d7", "→", "arrow"),
    "overrightarrow": Mark("\u20d7", "→", "arrow", wide=True),
    "check": Mark("\u030c", "ˇ", "caron"),
    "breve": Mark("\u0306", "˘", "breve"),
    "acute": Mark("\u0301", "´", "acute"),
    "grave": Mark("\u0300", "`", "grave"),
    "mathring": Mark("\u030a", "˚", "circle"),
    "overline": Mark("\u0305", "\u0332", "overline", wide=True),
    "underline": Mark("\u0332", "\u0332", "underline", under=True, wide=True),
    "overbrace": Mark("", "⏞", "overbrace", wide=True),
    "underbrace": Mark("", "⏟", "underbrace", under=True, wide=True),
}


def rare_symbol(name: str) -> Symbol | None:
    """One of the two thousand signs of unicode-math and other packages, from latex2mathml's list."""
    from latex2mathml.symbols_parser import convert_symbol

    if not (code := convert_symbol(f"\\{name}")):
        return None
    sign = chr(int(code, 16))
    if sign.isalpha():
        return Symbol(sign, "letter", "upright" if re.search("^up|up$", name) else "")
    title = unicodedata.name(sign, "")
    role: Role = "large" if re.search("INTEGRAL$|N-ARY", title) else "ordinary"
    if re.search("ARROW|HARPOON|EQUAL|EQUIVALENT|THAN|SET OF", title):
        role = "relation"
    return CHARACTERS.get(sign) or Symbol(sign, role)


def in_font(text: str, font: Font) -> str:
    """In Unicode, and so in MathML and in a maths font, each style of letter is a character of its own."""
    return text if font in ("", "upright") else "".join(_letter_in(character, font) for character in text)


def _letter_in(character: str, font: Font) -> str:
    names = {"blackboard": "double-struck", "sans": "sans-serif", "mono": "monospace"}
    alphabet = names.get(font) or font.replace("-", " ")
    name = re.sub("LATIN |GREEK |LETTER |LUNATE ", "", unicodedata.name(character, ""))
    # A few letters were encoded before the rest of their alphabets, under shorter names.
    for prefix in (f"mathematical {alphabet}", alphabet.replace("fraktur", "black-letter")):
        with suppress(KeyError):
            return unicodedata.lookup(f"{prefix.upper()} {name}")
    return "ℎ" if (character, font) == ("h", "italic") else character
