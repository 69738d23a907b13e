"""How sweeps differ from round to round. No one style suits every line."""

from random import Random
from typing import NamedTuple

WIDENING = 1.35
_REWARD_UNDER_TERMS = 0.2


class Style(NamedTuple):
    """What a sweep rewards besides full stations, and how hard it looks for loads.

    The rewards are scaled by the idle time that a plan can afford, so a tight line looks first
    to its idle time.
    """

    long_tasks: float  # for placing them early, since short ones fill the last gaps best
    thrift: float  # for each short task saved, since long ones alone rarely make exact fills
    choice: float  # for each task left available
    followers: float  # for tasks that much work waits on
    critical: float  # for tasks on long paths, which leave the last stations little choice
    packing: float  # how far the strongest weighting stands in for time
    steps: int  # for finding one partial plan's loads
    loads: int  # to choose from, for each one kept
    fillers: int  # short tasks that are looked up, not enumerated; see fillers.py
    sharing: float = 0.0  # against each operator who joins another's station

    def shaken(self, random: Random) -> "Style":
        """Return the style with each reward a little more or less."""
        names = "long_tasks", "thrift", "choice", "critical", "followers"
        return self._replace(**{e: getattr(self, e) * random.uniform(0.5, 1.5) for e in names})

    def under_terms(self) -> "Style":
        """Compare more loads and reward less, since time no longer says how full a station is."""
        return self.damped(_REWARD_UNDER_TERMS)._replace(loads=10 * self.loads)

    def damped(self, share: float) -> "Style":
        """Return the style with a share of its rewards, so that idle time counts for more."""
        return self._replace(**{name: share * getattr(self, name) for name in self._fields[:5]})


STYLES = (
    Style(0.2,  0.05, 0.02, 0.0, 1.0, 0.5,  500, 1, 0),
    Style(0.2,  0.05, 0.03, 0.0, 1.0, 0.9, 2000, 3, 8),
    Style(0.5,  0.0,  0.01, 0.0, 2.0, 0.9,  300, 4, 0),
    Style(0.05, 0.15, 0.02, 0.5, 0.5, 0.5, 3000, 1, 6),
    Style(0.1,  0.0,  0.01, 0.0, 0.5, 0.9, 1000, 1, 8),
)  # fmt: skip

# With about two tasks a station, what counts is which tasks pair up, so more loads are compared.
PAIRING_STYLES = (
    Style(0.5,  0.05, 0.005, 0.0, 0.0, 0.5, 300, 20, 0),
    Style(0.2,  0.1,  0.01,  0.0, 0.0, 0.5, 300, 20, 0),
    Style(0.7,  0.0,  0.005, 0.3, 0.1, 0.5, 300,  6, 0),
    Style(0.5,  0.0,  0.02,  0.0, 0.7, 0.9, 300,  4, 0),
    Style(0.3,  0.0,  0.01,  0.0, 0.2, 0.9, 300, 10, 0),
)  # fmt: skip
_MOST_TASKS_FOR_PAIRING = 2.5


def style_of(round_: int, tasks_a_station: float, random: Random) -> Style:
    """Return the styles in turn, each a little shaken so that no two sweeps are alike."""
    # Once the pairing styles have each failed twice, the others get every second round.
    is_their_turn = round_ < 2 * len(PAIRING_STYLES) or round_ % 2
    pairing = tasks_a_station < _MOST_TASKS_FOR_PAIRING and is_their_turn
    styles = PAIRING_STYLES if pairing else STYLES
    return styles[round_ % len(styles)].shaken(random)


def width_of(round_: int) -> int:
    """Return the width of the sweep in a round, counted from 0."""
    return int(WIDENING ** min(round_, 100) + 0.5)
