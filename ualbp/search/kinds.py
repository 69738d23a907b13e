"""Which trials suit a line. They differ in how a station is filled, and share all the rest."""

from random import Random

from ualbp.assigner.clock import Clock
from ualbp.network import Line
from ualbp.search.sweeps.pieces import PieceTrials, suits_pieces
from ualbp.search.sweeps.trials import Trials
from ualbp.search.two_sided.trials import TwoSidedTrials
from ualbp.search.workers.trials import WorkerTrials


def trials_of(line: Line, clock: Clock, random: Random) -> Trials:
    """Return new trials of a line."""
    kind = PieceTrials if suits_pieces(line) else Trials
    kind = WorkerTrials if line.workers else TwoSidedTrials if line.hands else kind
    return kind(line, clock, random)
