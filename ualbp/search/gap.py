"""Closing the gap between the best plan and the lower bound, for either objective."""

from collections.abc import Callable

import attrs

from ualbp.assigner.clock import Clock
from ualbp.network import Stations
from ualbp.search.grounds import Reason
from ualbp.search.sweeps.trials import Pace, Verdict

_USUAL = Pace()


@attrs.define
class _Probe:
    """One end of the gap. It strides out while it gets answers, and else tries harder."""

    finest: int
    round: int = 0
    stride: int = 1
    steps: int = 0

    def update(self, answered: bool, steps: int, gap: int) -> None:
        self.steps += steps
        if answered:
            self.stride = max(2 * self.stride, gap // self.finest)
        elif self.stride > 1:
            self.stride = max(1, self.stride // 4) if self.stride * self.finest > gap else 1
        else:
            self.round += 1


class Gap:
    """Looks for the least value at which `attempt(value, round)` finds a plan."""

    def __init__(
        self, lower: int, attempt: Callable[[int, int], Verdict], clock: Clock, pace: Pace = _USUAL
    ) -> None:
        self.lower, self._top_share = lower, pace.plans_to_proofs
        self._attempt, self._clock = attempt, clock
        self._top, self._bottom = _Probe(pace.strides), _Probe(pace.strides)
        self.reason: Reason = None

    def narrow(self, upper: int) -> Stations | None:
        """Make one attempt below `upper`: return a plan, raise `lower`, or try harder next time."""
        middle = (self.lower + upper - 1) // 2
        if upper - self.lower == 1 or self._top.steps <= self._top_share * self._bottom.steps:
            probe, value = self._top, max(middle, upper - self._top.stride)
            probe.stride = upper - value
        else:
            probe, value = self._bottom, min(middle, self.lower + self._bottom.stride - 1)
            probe.stride = value + 1 - self.lower
        before = self._clock.steps
        verdict = self._attempt(value, probe.round)
        self._clock.steps += 1
        probe.update(verdict.is_settled, self._clock.steps - before, upper - self.lower)
        if verdict.impossible:
            self.lower, self.reason = value + 1, verdict.reason
        return verdict.plan
