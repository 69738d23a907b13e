"""The flags for factory lines and workers, which every command that reads a line takes."""

import argparse
import re
from typing import Any

from ualbp.cli.durations import number, short_time
from ualbp.cli.groups import group
from ualbp.errors import InputError
from ualbp.quantities import Number, exact, faithful, format_time


def _share(text: str) -> Number:
    return faithful(exact(number(text[:-1])) * exact(0.01)) if text[-1:] == "%" else number(text)


def _overload(text: str) -> Number:
    share = _share(text)
    # Whoever writes 10 means 10 %, and a cap of 1000 % would pass unnoticed because it never binds.
    if share > 1 and not text.endswith("%"):
        meant = f"{format_time(exact(share) * 100)}%"
        raise argparse.ArgumentTypeError(
            f"{text} would allow an overload of {meant}: give {text}%, or {meant} if you mean that"
        )
    return share


def _named_numbers(text: str) -> list[tuple[str, Number]]:
    pairs = []
    for piece in re.split(r"(?<=\d),(?=[^,=]+=)", text):
        name, _, value = piece.rpartition("=")
        if not name.strip():
            raise argparse.ArgumentTypeError(f"expected NAME=NUMBER, got {piece!r}")
        try:
            pairs.append((name.strip(), number(value)))
        except argparse.ArgumentTypeError as error:
            raise argparse.ArgumentTypeError(f"for {name.strip()!r}, {error}") from None
    return pairs


# For each argument of the readers: its flag, how that is read, its placeholder and its help.
_FLAGS: dict[str, tuple[str, Any, str, str]] = {
    "walk_time": ("--walk-time", short_time, "TIME", "to cross the U and come back: 4, 4s, 0:04"),
    "max_operators": (
        *("--max-operators", int, "N"),
        "let up to N operators share a station, for tasks longer than the cycle time",
    ),
    "confidence": (
        *("--confidence", _share, "CHANCE"),
        "with which each station must finish in time, given deviations: 95%% or 0.95",
    ),
    "demand": (
        *("--mix", _named_numbers, "MODEL=UNITS"),
        "the demand for a model that has a column of times; repeat for more",
    ),
    "max_overload": (
        *("--max-overload", _overload, "SHARE"),
        "how far a station's worst cycle of models may exceed its time: 10%% or 0.1",
    ),
    "max_machines": ("--max-machines", int, "N", "at most N kinds of machine in a station"),
    "limits": (
        *("--limit", _named_numbers, "HEADER=MOST"),
        "the most of a column's amounts that a station holds, as in space=4; repeat for more",
    ),
    "workers": ("--workers", str, "SHEET", "a skills matrix: a sheet of the workbook, or a file"),
    "skill_numbers": (
        *("--skill-numbers", str, "KIND"),
        "what the matrix's numbers are: times, percent, or levels, as in 3+ for 3 and above",
    ),
    "absent": ("--absent", str, "NAME", "do without this worker; repeat for more"),
}


def add_terms(parser: argparse.ArgumentParser) -> None:
    """Add the flags, under their two headings."""
    for name, (flag, read, metavar, text) in _FLAGS.items():
        of_workers = name in ("workers", "skill_numbers", "absent")
        heading = group(parser, "workers" if of_workers else "factory lines")
        action = "extend" if read is _named_numbers else "append" if flag == "--absent" else "store"
        heading.add_argument(flag, type=read, metavar=metavar, help=text, action=action)


def given_terms(flags: argparse.Namespace) -> dict[str, Any]:
    """Return the flags that were given, as arguments of the readers, and who is absent."""
    given = {}
    for name, (flag, read, *_) in _FLAGS.items():
        value = getattr(flags, flag[2:].replace("-", "_"))
        if value and read is _named_numbers:
            if len(dict(value)) < len(value):
                raise InputError(f"{flag} gives one name twice")
            value = dict(value)
        if value is not None:
            given[name] = value
    return given
