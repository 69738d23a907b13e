"""The rounds of a two-sided line."""

from ualbp.network import Stations
from ualbp.search.bounds import station_bound
from ualbp.search.sweeps.feasibility import FeasibilityBeam
from ualbp.search.sweeps.masks import Masks
from ualbp.search.sweeps.styles import STYLES, style_of, width_of
from ualbp.search.sweeps.trials import Question, Trials
from ualbp.search.two_sided.beams import DrawingTwoSidedBeam, TwoSidedBeam, TwoSidedProver


class TwoSidedTrials(Trials):
    """Its plans have two operators to a station, or at most `crew` in all."""

    crew: int | None = None

    def operators(self, stations: int) -> int:
        return min(2 * stations, self.crew or 2 * stations)

    def _question(self, capacity: int, stations: int) -> Question | None:
        self.clock.tick(20 * len(self.line))
        if station_bound(self.line, capacity) > stations:
            return None
        return super()._question(capacity, stations)

    def _beam(self, question: Question, round_: int) -> tuple[FeasibilityBeam, int]:
        operators = self.operators(question.stations)
        style = style_of(round_, len(self.line) / operators, self.random)
        frame = *question[:2], self.clock, question.packing.weightings, style
        ends, width = self.random.choice(self._directions()), width_of(round_)
        if round_ % 4 == 2 and (self.line.restricted or len(self.line) < 4 * operators):
            return TwoSidedBeam(*frame, ends, operators), width
        return DrawingTwoSidedBeam(*frame, ends, operators, random=self.random), width

    def _prover(self, question: Question, ends: list[Masks]) -> TwoSidedProver:
        frame = *question[:2], self.clock, question.packing.weightings, STYLES[0]
        return TwoSidedProver(*frame, ends, self.operators(question.stations))

    def _endgame(self, beam: FeasibilityBeam, steps: int) -> Stations | None:
        return None
