"""The rounds of a line with workers."""

from functools import cached_property

import attrs

from ualbp.network import Stations
from ualbp.network.staffing import staffed
from ualbp.search.sweeps.feasibility import FeasibilityBeam
from ualbp.search.sweeps.masks import Masks
from ualbp.search.sweeps.styles import STYLES, width_of
from ualbp.search.sweeps.trials import Pace, Question, Trials, Verdict
from ualbp.search.workers.beams import DrawingWorkerBeam, WorkerBeam, WorkerProver
from ualbp.search.workers.levelling import Levelling

_LEVELLING_SHARE = 2
# How often a sweep leans to the last plan found, and levelling starts from it.
_GUIDED, _FROM_THE_LAST_PLAN = 0.6, 0.3


class WorkerTrials(Trials):
    """Many narrow sweeps find orders of the workers, and levelling mends their near misses."""

    # Bounds from below lie far off, until the question at the top is settled.
    proof_share, pace = 2.0, Pace(plans_to_proofs=10)
    _last: Stations
    _guide: tuple[tuple[int, list[int]], ...] = ()
    _too_tight = 0, 0

    @cached_property
    def _straight(self) -> "WorkerTrials":
        return WorkerTrials(attrs.evolve(self.line, straight=True, walk=0), self.clock, self.random)

    def attempt(self, capacity: int, stations: int, round_: int) -> Verdict:
        """Try a U as a straight line too, which has far fewer plans to search."""
        verdict = super().attempt(capacity, stations, round_)
        is_hopeless = capacity <= self._too_tight[0] and stations <= self._too_tight[1]
        if not (verdict.is_settled or self.line.straight or is_hopeless):
            verdict = self._straight.attempt(capacity, stations, round_)
            if verdict.impossible:
                self._too_tight, verdict = (capacity, stations), Verdict()
        if verdict.plan is not None:
            self._last = self.line.compact(verdict.plan)
            both = zip(staffed(self.line, self._last, (), None).workers, self._last, strict=True)
            self._guide = tuple((worker, tasks) for worker, tasks in both if worker is not None)
        return verdict

    def _beam(self, question: Question, round_: int) -> tuple[FeasibilityBeam, int]:
        frame = *question[:2], self.clock, question.packing.weightings, STYLES[0]
        if self.line.restricted or round_ in (0, 4, 8):
            return WorkerBeam(*frame, self._directions()[0]), width_of(round_)
        ends = self.random.choice(self._directions())
        guide = self._guide if self.random.random() < _GUIDED else ()
        beam = DrawingWorkerBeam(*frame, ends, random=self.random, guide=guide)
        return beam, width_of(min(round_, 5 + round_ // 6))

    def _prover(self, question: Question, ends: list[Masks]) -> WorkerProver:
        return WorkerProver(*question[:2], self.clock, question.packing.weightings, STYLES[0], ends)

    def _endgame(self, beam: FeasibilityBeam, steps: int) -> Stations | None:
        line = self.line
        if line.restricted or line.terms or line.walk or not beam.leader.remaining:
            return None
        near, far = beam.beginning(beam.stations)
        near.append(beam.masks.tasks(beam.leader.remaining))
        is_usable = self._guide and len(self._last) <= beam.stations
        if is_usable and self.random.random() < _FROM_THE_LAST_PLAN:
            near, far = self._last, []
        spare = min(beam.stations, len(line.workers)) - len(near) - len(far)
        if spare < 0:
            return None
        levelling = Levelling(line, [*near, *([] for _ in range(spare)), *far], beam.capacity)
        return levelling.cool(_LEVELLING_SHARE * steps, self.random, self.clock)
