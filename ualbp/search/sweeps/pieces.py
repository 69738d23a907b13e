"""Balancing a very long line a piece at a time.

With thousands of tasks on offer, a sweep sees only the longest of them, and each step is slow.
A piece of a few hundred has much the same mix of times, and a sweep sees all of it.
"""

from collections import Counter
from collections.abc import Iterator
from random import Random

import attrs

from ualbp.assigner.clock import Clock
from ualbp.network import Line, Stations
from ualbp.search.bounds.weightings import quick_weightings
from ualbp.search.sweeps.feasibility import FeasibilityBeam
from ualbp.search.sweeps.masks import Masks
from ualbp.search.sweeps.styles import PAIRING_STYLES, STYLES, Style
from ualbp.search.sweeps.trials import Pace, Question, Trials, Verdict

_FEWEST_TASKS = 1500
_TASKS_A_PIECE, _STATIONS_A_PIECE = 150, 10
_STYLES = (*PAIRING_STYLES, *STYLES)


def suits_pieces(line: Line) -> bool:
    """Whether a line is long, and any stretch of it can be balanced by itself."""
    return len(line) >= _FEWEST_TASKS and not (
        line.allowed or line.together or line.most_operators > 1
    )


class PieceTrials(Trials):
    """Goes piece by piece. Every third round takes the line whole, to prove and to use the U."""

    pace = Pace(plans_to_proofs=10, strides=3)

    def __init__(self, line: Line, clock: Clock, random: Random) -> None:
        super().__init__(line, clock, random)
        self._wins: Counter[Style] = Counter()
        self._best: dict[int, Stations] = {}

    def _round(self, question: Question, round_: int) -> Verdict:
        capacity, stations, packing, *_ = question
        size = max(_TASKS_A_PIECE, _STATIONS_A_PIECE * len(self.line) // stations)
        is_bounded = any(each.stations > stations for each in packing.weightings)
        if round_ % 3 == 2 or 2 * size > len(self.line) or is_bounded:
            return super()._round(question, round_)
        best = self._best.get(capacity)
        if best is None or (len(best) > stations and round_):
            plans = filter(None, (best, self._in_pieces(capacity, size, 1 + 2 * round_)))
            best = min(plans, key=len, default=None)
            self._best = {capacity: best} if best else {}
        return Verdict(best if best and len(best) <= stations else None)

    def _in_pieces(self, capacity: int, size: int, rivals: int) -> Stations | None:
        """Try on each piece the style that has won most often, and some `rivals`."""
        line, wins = attrs.evolve(self.line, straight=True, walk=0), self._wins
        plan: Stations = []
        for start in range(0, len(line), size):
            # A piece's last station is seldom full, so its tasks join the next piece.
            tasks = (plan.pop() if plan else []) + self.line.order[start : start + size]
            styles = [style for style, _ in wins.most_common(1)]
            styles += self.random.choices(_STYLES, k=rivals) if wins else _STYLES
            piece = line.part(tasks)
            found = list(self._plans(piece, capacity, styles))
            if not found:
                return None
            stations, style = min(found, key=lambda e: (len(e[0]), piece.load(e[0][-1])))
            wins[style] += 1
            plan += ([tasks[task] for task in station] for station in stations)
        return plan

    def _plans(
        self, piece: Line, capacity: int, styles: list[Style]
    ) -> Iterator[tuple[Stations, Style]]:
        frame = capacity, len(piece), self.clock, quick_weightings(piece, capacity, 1)
        ends = [Masks(piece, self.clock)]
        for style in styles:
            shaken = (style.under_terms() if piece.terms else style).shaken(self.random)
            if stations := FeasibilityBeam(*frame, shaken, ends).run(1):
                yield stations, style
