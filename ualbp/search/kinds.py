"""Which trials suit a line. They differ in how a station is filled, and share all the rest."""

from random import Random

from ualbp.assigner.clock import Clock
from ualbp.network import Line
from ualbp.search.sweeps.trials import Trials
from ualbp.search.workers.trials import WorkerTrials


def trials_of(line: Line, clock: Clock, random: Random) -> Trials:
    """Return new trials of a line."""
    return (WorkerTrials if line.workers else Trials)(line, clock, random)
