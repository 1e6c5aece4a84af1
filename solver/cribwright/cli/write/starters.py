"""The files that `new` writes."""

import json
import re
from pathlib import Path
from string import Template

from cribwright.errors import InputError
from cribwright.files import bundled, write_whole

_SUFFIXES = {"problem": ".py", "exam": ".toml"}


def write_starter(kind: str, name: str) -> Path:
    suffix = _SUFFIXES[kind]
    path = Path(name if name.endswith(suffix) else name + suffix)
    words = re.findall(r"[a-z0-9]+", path.stem.lower())
    if not words or path.stem.startswith("."):
        raise InputError(f"'{name}' cannot name a {kind}. Use letters and digits, such as my-{kind}.")
    if path.exists():
        raise InputError(f"{path}: already exists. Choose another name, or remove it first.")
    starter = (bundled("templates") / "starters" / f"{kind}{suffix}.in").read_text(encoding="utf-8")
    # Only these two are filled in: the dollars of the LaTeX stay.
    title = json.dumps(" ".join(words).capitalize())
    write_whole(path, Template(starter).safe_substitute(starter_id="-".join(words), starter_title=title))
    return path
