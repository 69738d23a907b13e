"""A model's name, as it stands in the header of its times and as a caller spells it."""

import re
from collections.abc import Collection

from ualbp.io.values.words import UNITS, folded, meaning

_PART = re.compile(r"[(\[（][^)\]）]*[)\]）]|[^\s_(\[（]+")


def split_header(header: str) -> tuple[str, str]:
    """Return what a header says beside the time and its unit, and what it says about those.

    >>> split_header("Time Basic (s)"), split_header("SMV (race)"), split_header("Time M")
    (('Basic', 'Time (s)'), ('race', 'SMV'), ('M', 'Time'))
    """
    name, rest = [], []
    for part in _PART.findall(header):
        said, bracketed = meaning(part), part[0] in "([（"
        # A lone S, M or T is a size or a model, unless it is in brackets.
        spelt_out = bracketed or len(part) > 1 or not part.isascii()
        # A row of units beneath the header repeats one that it has.
        spelt_out |= f"({part})" in rest
        timing = said.has("time", *UNITS) and not said.unknown and not re.search(r"\d", part)
        if (timing and spelt_out) or (bracketed and ":" in part):
            rest.append(part)
        else:
            name.append(part.strip("()[]（）"))
    return " ".join(name).strip(" -–:,/"), " ".join(rest)


def model_named(name: str, models: Collection[str]) -> str | None:
    """Return the one model that a name means: "a" and "Time A (s)" both find "Model A"."""
    if name in models:
        return name
    for key in (str.casefold, _bare):
        found = [model for model in models if key(model) == key(name) != ""]
        if len(found) == 1:
            return found[0]
    return None


def _bare(name: str) -> str:
    # Signs are kept, since "X+" is another model than "X".
    words = split_header(name)[0].casefold().split()
    return " ".join(w for w in words if len(folded(w)) != 1 or not meaning(w).has("job"))
