"""Users' text in a picture: fonts that have its characters, its width, and where it breaks."""

import warnings
from functools import cache
from typing import Any

from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.textpath import text_to_path

from ualbp.report.pictures.style import LINE_SPACING

# It comes with matplotlib and covers the Latin, Greek and Cyrillic alphabets.
_MAIN_FAMILY = "DejaVu Sans"
# Fitting glyphs to pixels can make small text this much wider than its outlines.
_HINTING = 1.06


def literal(text: str, size: float, bold: bool = False) -> dict[str, Any]:
    """Return the arguments that make matplotlib show printable text as it is, never as TeX."""
    text = _drawable(text)
    families = list(dict.fromkeys([_MAIN_FAMILY, *filter(None, map(_family_with, text))]))
    # Other families may have no bold face, which matplotlib would log.
    weight = "bold" if bold and len(families) == 1 else "normal"
    return {
        "text": text,
        "fontproperties": FontProperties(family=families, style="normal", weight=weight, size=size),
        "linespacing": LINE_SPACING - 0.1,
        "parse_math": False,
        "usetex": False,
    }


def width_of(text: str, size: float, bold: bool = False) -> float:
    """Return the points that a line of text takes, erring on the wide side."""
    return _HINTING * size * sum(_advance(character, bold) for character in _drawable(text))


def wrap(text: str, width: float, size: float, most: int, bold: bool = False) -> list[str]:
    """Break text into at most `most` lines, of which the last ends in '…' if some is left over."""
    lines: list[str] = []
    rest = text.strip()
    while rest and len(lines) < most:
        end = _fitting(rest, width, size, bold)
        if end < len(rest) and len(lines) == most - 1:
            end = _fitting(rest, width - width_of("…", size, bold), size, bold)
            return [*lines, rest[:end].rstrip() + "…"]
        if end < len(rest) and " " in rest[: end + 1]:
            end = rest.rindex(" ", 0, end + 1)
        lines.append(rest[:end].rstrip())
        rest = rest[end:].lstrip()
    return lines


def _fitting(text: str, width: float, size: float, bold: bool) -> int:
    """Return how many of the first characters fit, but at least one."""
    for count, character in enumerate(text):
        width -= width_of(character, size, bold)
        # A box that was sized to its text must hold it in spite of rounding.
        if width < -1e-6:
            return max(1, count)
    return len(text)


def _drawable(text: str) -> str:
    if text.isascii() or all(map(_family_with, text)):
        return text
    _warn_of_missing_font()
    return "".join(each if _family_with(each) else ascii(each)[1:-1] for each in text)


@cache
def _warn_of_missing_font() -> None:
    warnings.warn(
        "no installed font has all the characters of the task names, so the pictures show some "
        "as codes: install a font for that script, such as one of the Noto family",
        stacklevel=1,
    )


@cache
def _advance(character: str, bold: bool) -> float:
    def measured(text: str) -> float:
        font = literal(text, 100, bold)["fontproperties"]
        return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 100

    # Between two bars, the space on either side of the glyph is measured too.
    return max(0.0, measured(f"|{character}|") - measured("||"))


@cache
def _family_with(character: str) -> str | None:
    if character.isascii():
        return _MAIN_FAMILY
    return next((name for name in _families() if _has(name, character)), None)


@cache
def _families() -> list[str]:
    """Return the installed families, plain sans-serif ones first."""
    names = {
        font.name
        for font in fontManager.ttflist
        # "Last Resort" has a placeholder for everything, and TeX's fonts have their own encoding.
        if font.style == "normal"
        and font.weight in (400, "normal")
        and not font.name.replace(" ", "").startswith(("LastResort", "cm", "STIXNonUnicode"))
    }
    return sorted(
        names,
        key=lambda name: (name != _MAIN_FAMILY, "Sans" not in name, " SC" not in name, name),
    )


def _has(family: str, character: str) -> bool:
    try:
        font = get_font(
            findfont(
                FontProperties(family=[family], style="normal", weight="normal"),
                fallback_to_default=False,
            )
        )
    except (OSError, RuntimeError, ValueError):
        return False
    return bool(font.get_char_index(ord(character)))
