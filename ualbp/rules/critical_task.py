"""The critical task method.

M. Fathi, M. J. Alvarez and V. Rodríguez, "A New Heuristic Approach to Solving U-shape Assembly
Line Balancing Problems Type-1".
"""

from fractions import Fraction

from ualbp.assigner.rule import priority_rule
from ualbp.assigner.state import State
from ualbp.problem import Side, Task
from ualbp.quantities import Exact


def modified_cycle_time(state: State) -> Fraction:
    """Return CT*: halfway from the cycle time to the mean load of the fewest stations."""
    stations = -(-state.total_time // state.cycle_time) if state.total_time else 1
    return (Fraction(state.total_time, stations) + state.cycle_time) / 2


def _weight(task: Task, side: Side, state: State) -> Exact:
    return state.backward_weight(task) if side == "front" else state.forward_weight(task)


@priority_rule(falling=True, capacity=modified_cycle_time)
def ctm(task: Task, side: Side, state: State) -> tuple[Exact, Exact]:
    """Critical task method: longest path through the unassigned tasks."""
    return _weight(task, side, state), state.time(task)


@priority_rule(capacity=modified_cycle_time)
def ctm_random_ties(task: Task, side: Side, state: State) -> tuple[Exact, float]:
    """Critical task method with ties broken at random, as in the paper's algorithm box."""
    return _weight(task, side, state), state.random.random()
