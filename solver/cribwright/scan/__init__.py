"""From images of scripts to readings of their boxes.

`files` opens a page, `cleaning` evens out its light, and `aligning` finds its codes and lays it over the page
as it was printed (`printed`). Whatever was not printed is the candidate's `ink`. `boxes` turns that into a
reading, by way of `recogniser` and `crossings_out`. `placing` does all this for one page, `intake` for every
page, and `account` says what is amiss at the end. `assigning` is what a person can then do about it.

Nothing here sees a key. Whether a reading is accepted is settled at marking, in `marker.sitting.scanned`.
"""

from importlib.util import find_spec

from cribwright.errors import CribwrightError


def require_extra() -> None:
    if not all(map(find_spec, ("cv2", "onnxruntime", "rapidocr", "zxingcpp"))):
        raise CribwrightError("Scanning needs an extra. Install it with: pip install 'cribwright[scan]'")
