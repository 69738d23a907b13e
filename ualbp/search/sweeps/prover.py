"""Sweeps that drop nothing, run a little at a time beside the search for plans."""

from collections.abc import Callable

from ualbp.search.sweeps.beam import MEMORY_BYTES, Node
from ualbp.search.sweeps.feasibility import FeasibilityBeam
from ualbp.search.sweeps.loads import Effort, Load, Opening

_UNLIMITED = 10**9
# Most questions are settled by the first narrow sweeps, before a prover would pay.
_FIRST_START = 5_000


class Prover(FeasibilityBeam):
    """One exhaustive sweep. Unlike widening rounds, it never does the same work twice."""

    def start(self, patience: int) -> None:
        """Begin. A partial plan whose loads take more than `patience` steps ends the proof."""
        self._patience = patience
        self._sweep = self.sweep(_UNLIMITED, MEMORY_BYTES // 5)
        self._steps = self._extended = self._waiting = 0
        self.finished = False

    def effort(self, boost: float, fair_idle: int) -> tuple[Effort, int]:
        return Effort(self._patience, _UNLIMITED, fair_idle), _UNLIMITED

    def _loads(self, node: Node, opening: Opening, effort: Effort) -> tuple[list[Load], bool]:
        loads, complete = super()._loads(node, opening, effort)
        return loads if complete else [], complete

    def layers_to_provide_for(self) -> int:
        # Narrowing now would end the proof, and later layers are often small.
        return 0

    def backlog(self) -> int:
        """Estimate the steps that the partial plans now waiting will take."""
        return self._waiting * self._steps // max(1, self._extended)

    def forecast(self) -> int:
        """Estimate the least that the whole sweep will take."""
        return self._steps + 2 * self.backlog()

    def advance(self) -> int:
        """Extend one partial plan, and return the steps that it took."""
        before = self.clock.steps
        waiting = next(self._sweep, None)
        self._waiting, self.finished = waiting or 0, waiting is None
        self._steps += self.clock.steps - before
        self._extended += 1
        return self.clock.steps - before

    def close(self) -> None:
        """Free the sweep's memory now. It refers back to this object, so nothing else would."""
        del self._sweep


class Proof:
    """Rival provers of one question, since a straight line is often far easier from one end."""

    def __init__(self) -> None:
        self._provers: dict[int, Prover] = {}
        self._next_start: dict[int, float] = {}
        self._credit = self._earned = 0.0

    def advance(self, steps: float, rivals: int, make: Callable[[int], Prover]) -> Prover | None:
        """Spend up to `steps` more, and return the prover that settled the question, if any.

        Steps are saved up while no prover could clear its backlog, so a hopeless proof costs
        next to nothing. A prover that gave up starts again later, with more patience.
        """
        self._credit += steps
        self._earned += steps
        for rival in range(rivals):
            due = self._earned >= self._next_start.get(rival, _FIRST_START)
            if due and rival not in self._provers:
                self._provers[rival] = make(rival)
                self._provers[rival].start(patience=int(self._earned) // 4)
                self._next_start[rival] = 4 * self._earned
        while self._provers and self._credit > 0:
            rival, prover = min(self._provers.items(), key=lambda entry: entry[1].forecast())
            if prover.backlog() > 2 * self._credit:
                break
            self._credit -= prover.advance()
            if prover.plan is not None or (prover.finished and prover.exhaustive):
                return prover
            if not prover.exhaustive:
                self._provers.pop(rival).close()
        return None

    def close(self) -> None:
        """Free the provers' memory."""
        while self._provers:
            self._provers.popitem()[1].close()
