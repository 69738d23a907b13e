"""How sweeps differ from round to round. No one style suits every line."""

from random import Random
from typing import NamedTuple

WIDENING = 1.35


class Style(NamedTuple):
    """What a sweep rewards besides full stations, and how hard it looks for loads.

    The rewards are scaled by the idle time that a plan can afford, so a tight line looks first
    to its idle time.
    """

    long_tasks: float  # for placing them early, since short ones fill the last gaps best
    thrift: float  # for each short task saved, since long ones alone rarely make exact fills
    choice: float  # for each task left available
    followers: float  # for tasks that much work waits on
    packing: float  # how far the strongest weighting stands in for time
    steps: int  # for finding one partial plan's loads
    loads: int  # to choose from, for each one kept


STYLES = (
    Style(long_tasks=0.2, thrift=0.0, choice=0.01, followers=0.3, packing=0.5, steps=300, loads=1),
    Style(
        long_tasks=0.05, thrift=0.0, choice=0.01, followers=0.2, packing=0.9, steps=2000, loads=1
    ),
    Style(long_tasks=0.5, thrift=0.0, choice=0.0, followers=1.0, packing=0.5, steps=300, loads=4),
    Style(long_tasks=0.2, thrift=0.3, choice=0.01, followers=0.1, packing=0.5, steps=1000, loads=1),
    Style(long_tasks=0.2, thrift=0.0, choice=0.06, followers=0.5, packing=0.0, steps=1000, loads=1),
)


def style_of(round_: int, random: Random) -> Style:
    """Return the styles in turn, each a little shaken so that no two sweeps are alike."""
    style = STYLES[round_ % len(STYLES)]
    return style._replace(
        long_tasks=style.long_tasks * random.uniform(0.5, 1.5),
        thrift=style.thrift * random.uniform(0.5, 1.5),
        choice=style.choice * random.uniform(0.5, 1.5),
        followers=style.followers * random.uniform(0.5, 1.5),
    )


def width_of(round_: int) -> int:
    """Return the width of the sweep in a round, counted from 0."""
    return int(WIDENING ** min(round_, 100) + 0.5)
