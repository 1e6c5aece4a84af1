"""Reading a line of writing with the recogniser that the `rapidocr` wheel carries.

The network gives, for each narrow slice of the image, a probability for each of 18,000 characters and for
"nothing new here". A number is decoded from these by a beam search over the texts that are numbers, in which
look-alikes such as O and 0 count together. Its confidence is the whole probability of that text. What the
network gave to other characters is not shared out again, so writing that is no number has a low confidence.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from cribwright.errors import CribwrightError
from cribwright.scan.cleaning import Pixels, blots, cut, grown, square

SURE = 0.97

_MODEL = "models/PP-OCRv6_rec_small.onnx"
_HEIGHT = 48
_WIDEST = 960
_THICK = 0.11  # a stroke's width, as a share of the writing's height
_BEAM = 8
_NEGLIGIBLE = 1e-4
_LOOK_ALIKES = {
    "0": "OoDQ〇⁰",
    "1": "lI|/¹",
    "2": "Zz²",
    "3": "³",
    "4": "⁴",
    "5": "Ss⁵",
    "6": "bG⁶",
    "7": "⁷",
    "8": "B⁸",
    "9": "gq⁹",
    ".": ",·，。、",
    "-": "−–—一⁻_~",
    "+": "",
    "x": "X×*",
    "e": "E",
}
_SYMBOLS = tuple(_LOOK_ALIKES)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)((e|x10)[-+]?\d\d?)?")
_START_OF_NUMBER = re.compile(r"[-+]?(\.|(\d+\.?\d*|\.\d+)(x1?|(e|x10)[-+]?\d{0,2})?)?")
_OTHER_CHARACTERS = "°µμΩαβγδεηθλνπρστφψω√∠²³×·−"


class Recognised(NamedTuple):
    number: str  # as it would be typed; empty if nothing like a number was seen
    confidence: float
    text: str  # the likeliest characters, number or not


class _Network:
    def __init__(self) -> None:
        import onnxruntime

        # Importing rapidocr itself would load much that is not needed.
        package = find_spec("rapidocr")
        path = Path(package.origin or "").parent / _MODEL if package else Path(_MODEL)
        if not path.is_file():
            raise CribwrightError(f"{path}: is missing. Install it with: pip install -U 'cribwright[scan]'")
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1  # each core has a process of its own
        options.enable_mem_pattern = False  # it would plan afresh for every width
        onnxruntime.disable_telemetry_events()
        self.session = onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])
        listed = self.session.get_modelmeta().custom_metadata_map["character"].splitlines()
        self.characters = ["", *listed, " "]
        index = {character: place for place, character in enumerate(self.characters)}
        groups = [("", " "), *((symbol, *others) for symbol, others in _LOOK_ALIKES.items())]
        self.groups = [[index[x] for x in group if x in index] for group in groups]
        self.typeable = np.array([n for x, n in index.items() if x.isascii() or x in _OTHER_CHARACTERS])


_network = cache(_Network)


def looked_at_again(shade: Pixels, first: Recognised) -> Recognised:
    """For a number that is not sure: with a pen nearer to the thickness of type, and with wider figures."""
    side = 1 + max(1, round(0.04 * len(shade)))
    pen = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side))
    numbers, rows = blots(mask := shade > 0.5)
    outline = np.count_nonzero(mask & grown(~mask, 1))
    if 2 * rows[:, 4].sum() > _THICK * len(shade) * outline:
        is_figure = (rows[:, 3] > 0.4 * len(shade)).take(numbers)  # thinning would wipe out a point or a sign
        second = recognise(np.where(grown(is_figure, 1), cv2.erode(shade, square(side)), shade), 1.3, 0.3)
    else:
        second = recognise(cv2.dilate(np.pad(shade, side - 1), pen), 1, 0.2)
    best = _weighed([first, second])
    return best if best.confidence > 0.8 else _weighed([first, second, recognise(shade, 1.3, 0.3)])


def _weighed(looks: Sequence[Recognised]) -> Recognised:
    """The surest look, less sure for any that saw another number."""
    best = max(looks, key=lambda look: look.confidence)
    rival = max((look.confidence for look in looks if look.number != best.number), default=0)
    return best._replace(confidence=best.confidence - 0.6 * rival)


def recognise(shade: Pixels, stretch: float = 1, border: float = 0.15) -> Recognised:
    """`shade` is the writing's darkness, cut close. `border` is room to leave, in shares of its height."""
    network = _network()
    height, width = shade.shape
    room = max(2, round(border * height))
    padded = cut(shade, -2 * room, -room, width + 4 * room, height + 2 * room, 0)
    columns = int(np.clip(stretch * _HEIGHT * padded.shape[1] / padded.shape[0], 16, _WIDEST))
    line = 1 - 2 * np.clip(cv2.resize(padded, (columns, _HEIGHT), interpolation=cv2.INTER_AREA), 0, 1)
    slices = network.session.run(None, {"x": np.tile(line.astype(np.float32), (1, 3, 1, 1))})[0][0]
    number, confidence = likeliest_number(
        np.stack([slices[:, x].sum(axis=1) for x in network.groups], axis=1)
    )
    best = network.typeable[slices[:, network.typeable].argmax(axis=1)]
    text = "".join(network.characters[x] for x in best[np.diff(best, prepend=0) != 0])
    return Recognised(number.replace("x10", "x10^"), confidence, text.strip())


def likeliest_number(slices: Pixels) -> tuple[str, float]:
    """CTC prefix search. Each row has the probability of "nothing new", and then of each of the symbols.

    A symbol that fills neighbouring slices is written once, and a doubled one needs "nothing" in between.
    So each text has two probabilities: that its last slice held nothing, and that it held the last symbol.
    """
    beam = {"": [1.0, 0.0]}
    for nothing, *chances in slices.tolist():
        possible = [(symbol, x) for symbol, x in zip(_SYMBOLS, chances, strict=True) if x > _NEGLIGIBLE]
        longer: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for text, (closed, still_open) in beam.items():
            longer[text][0] += (closed + still_open) * nothing
            for symbol, chance in possible:
                repeats = text.endswith(symbol)
                if repeats:
                    longer[text][1] += still_open * chance
                if _START_OF_NUMBER.fullmatch(text + symbol):
                    longer[text + symbol][1] += (closed if repeats else closed + still_open) * chance
        beam = dict(sorted(longer.items(), key=lambda item: -sum(item[1]))[:_BEAM])
    whole = [(text, min(1.0, sum(both))) for text, both in beam.items() if _NUMBER.fullmatch(text)]
    return max(whole, key=lambda item: item[1], default=("", 0.0))
