"""Deciding whether a line fits given stations: bounds first, then ever wider sweeps."""

from functools import cache, partial
from random import Random
from typing import NamedTuple

from ualbp.assigner.clock import Clock
from ualbp.network import Line, Stations
from ualbp.search.bounds import capacity_bound
from ualbp.search.bounds.packing import Packing
from ualbp.search.bounds.positions import station_ranges
from ualbp.search.bounds.weightings import quick_weightings
from ualbp.search.grounds import Reason
from ualbp.search.sweeps.draws import DrawingBeam
from ualbp.search.sweeps.feasibility import FeasibilityBeam
from ualbp.search.sweeps.masks import Masks
from ualbp.search.sweeps.prover import Proof, Prover
from ualbp.search.sweeps.styles import STYLES, style_of, width_of
from ualbp.search.sweeps.thrift import Thrift

_RELAXATION_SHARE = 0.25
_ENDGAME_SHARE = 0.5
_MANY_TASKS, _MOST_DAMPING = 4, 0.1
# A straight line has far fewer partial plans than a U, so a proof is likelier to end.
_ON_A_STRAIGHT_LINE = 3
# One for each end of the gap, and one for a probe that strides out.
_QUESTIONS_REMEMBERED = 3


class Verdict(NamedTuple):
    """A plan, or a proof that there is none, or neither."""

    plan: Stations | None = None
    impossible: bool = False
    reason: Reason = "search"

    @property
    def is_settled(self) -> bool:
        """Whether the question has its answer."""
        return self.impossible or self.plan is not None


class Pace(NamedTuple):
    """How the gap between a plan and its bound is best closed."""

    # Users want a better plan more than a better bound, so the top of the gap gets more steps.
    plans_to_proofs: int = 2
    # After an answer, a stride is at least the gap over this. With times of many digits, doubling
    # from one unit would take hundreds of attempts.
    strides: int = 64


class Question(NamedTuple):
    """What has been learnt so far about one capacity and number of stations."""

    capacity: int
    stations: int
    packing: Packing
    proof: Proof
    thrift: Thrift


class Trials:
    """Tries one line against any capacity and number of stations.

    Lines whose stations are filled in another way have subclasses: see kinds.py.
    """

    # Steps for proving, for each step of a sweep.
    proof_share, pace = 0.6, Pace()

    def __init__(self, line: Line, clock: Clock, random: Random) -> None:
        self.line, self.clock, self.random = line, clock, random
        self._masks = cache(partial(Masks, line, clock))
        self._questions: dict[tuple[int, int], Question] = {}
        self._remembered = _QUESTIONS_REMEMBERED

    @property
    def masks(self) -> Masks:
        """The line as bit masks, built only if a sweep needs them."""
        return self._masks()

    def twin(self, random: Random) -> "Trials":
        """Return fresh trials of the same line that share its masks, and remember less."""
        twin = type(self)(self.line, self.clock, random)
        twin._masks, twin._remembered = self._masks, 1
        return twin

    def attempt(self, capacity: int, stations: int, round_: int) -> Verdict:
        """Run one round. Later rounds cost more, and decide more."""
        question = self._questions.pop((capacity, stations), None)
        question = question or self._question(capacity, stations)
        if question is None:
            # A plan finds the other quick bounds again, and prefers them.
            return Verdict(impossible=True, reason="precedence")
        verdict = self._round(question, round_)
        if verdict.is_settled:
            question.proof.close()
        else:
            self._questions[capacity, stations] = question
            if len(self._questions) > self._remembered:
                self._questions.pop(next(iter(self._questions))).proof.close()
        return verdict

    def sweep(self, capacity: int, stations: int, round_: int, sharing: float) -> Stations | None:
        """Make one more sweep where there is known to be a plan, with a price on sharing."""
        style = style_of(round_, len(self.line) / stations, self.random)._replace(sharing=sharing)
        frame = capacity, stations, self.clock, quick_weightings(self.line, capacity, 4)
        beam = FeasibilityBeam(*frame, style, [self.masks])
        return beam.run(width_of(round_ // 2))

    def _question(self, capacity: int, stations: int) -> Question | None:
        """Return a new question, or None if a quick bound answers it."""
        line = self.line
        if capacity < capacity_bound(line, stations):
            return None
        if any(len(group) > stations for group in line.apart):
            return None
        if line.straight or line.allowed:
            # These are cached, but slow on a long line, so the clock gets a look after each.
            for direction in (line, line.mirror):
                self.clock.tick(2 * len(direction.least_time_after))
            if station_ranges(line, capacity, stations) is None:
                return None
            self.clock.tick()
        same = [old.packing for old in self._questions.values() if old.capacity == capacity]
        packing = same[0] if same else Packing(line, capacity, self.clock)
        return Question(capacity, stations, packing, Proof(), Thrift(line, capacity, stations))

    def _round(self, question: Question, round_: int) -> Verdict:
        _, stations, packing, proof, thrift = question
        packing.refine()
        for weighting in packing.weightings:
            if weighting.stations > self.operators(stations):
                return Verdict(impossible=True, reason=weighting)
        before = self.clock.steps
        beam, width = self._beam(question, round_)
        if beam.run(width) is not None or beam.exhaustive:
            return Verdict(beam.plan, impossible=beam.plan is None)
        steps = self.clock.steps - before
        packing.doubts = beam.doubts()
        packing.credit += _RELAXATION_SHARE * steps
        plan, reached, directions = self._endgame(beam, steps), beam.layer, self._directions()
        del beam
        if plan is None and thrift.applies:
            plan = thrift.advance(steps, reached, directions[0], self.clock, self.random)
        if plan is not None:
            return Verdict(plan)
        is_narrow = self.line.straight and self.line.is_plain
        settled = proof.advance(
            self.proof_share * steps * (_ON_A_STRAIGHT_LINE if is_narrow else 1),
            len(directions),
            lambda rival: self._prover(question, directions[rival]),
        )
        return Verdict() if settled is None else Verdict(settled.plan, settled.plan is None)

    def _beam(self, question: Question, round_: int) -> tuple[FeasibilityBeam, int]:
        """Return a round's sweep, and its width."""
        capacity, stations, packing, _, thrift = question
        frame, ends = (capacity, stations, self.clock, packing.weightings), self._directions()[0]
        style, width = style_of(round_, len(self.line) / stations, self.random), width_of(round_)
        if packing.worth and round_ % 3:
            worth = packing.worth.by_relaxation if round_ % 6 != 1 else packing.worth.by_packings
            return DrawingBeam(*frame, style, ends, worth, self.random), width
        if thrift.applies and round_ >= len(STYLES) and len(self.line) > _MANY_TASKS * stations:
            # With many ways to fill a station, a sweep that fails has spent its idle time too soon.
            style = style.damped(_MOST_DAMPING ** self.random.random())
        style = style.under_terms() if self.line.terms else style
        return FeasibilityBeam(*frame, style, ends), width

    def _prover(self, question: Question, ends: list[Masks]) -> Prover:
        return Prover(*question[:2], self.clock, question.packing.weightings, STYLES[0], ends)

    def operators(self, stations: int) -> int:
        """Return the most operators that a question about so many stations allows."""
        return stations

    def _directions(self) -> list[list[Masks]]:
        # Seen from the far end, stations have no known numbers: a plan may need fewer of them.
        if not self.line.straight or self.line.allowed:
            return [[self.masks]]
        mirror = self.masks.mirror(self.clock)
        if self.line.most_operators > 1:
            # A layer's partial plans must all have been filled from the same ends.
            return [[self.masks], [mirror]]
        return [[self.masks, mirror], [self.masks], [mirror]]

    def _endgame(self, beam: FeasibilityBeam, steps: int) -> Stations | None:
        """When a sweep came close, keep most of its best partial plan and search the rest."""
        unfilled, stop = beam.stations - beam.layer, self.clock.steps + _ENDGAME_SHARE * steps
        if 4 * unfilled > beam.stations or self.line.most_operators > 1:
            return None
        while self.clock.steps < stop:
            reopened = unfilled + self.random.randint(2, 8)
            if 2 * reopened > beam.stations:
                return None
            near, far = beam.beginning(beam.stations - reopened)
            placed = {task for tasks in near + far for task in tasks}
            rest = [task for task in range(len(self.line)) if task not in placed]
            trials = Trials(self.line.part(rest, len(near)), self.clock, self.random)
            self.clock.tick(len(self.line) + beam.stations)
            round_, verdict = 4, Verdict()
            while not verdict.is_settled and self.clock.steps < stop:
                verdict = trials.attempt(beam.capacity, reopened, round_)
                round_ += 2
            if verdict.plan is not None:
                return near + [[rest[task] for task in tasks] for tasks in verdict.plan] + far
        return None
