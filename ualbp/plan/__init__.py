"""Stations, plans and their measures, and the validator, which shares no code with the solvers.

Imports problem.
"""

from ualbp.plan.figures import bound_text, cycle_text, idle_text, load_text
from ualbp.plan.plan import Move, Place, Plan, Station, places

__all__ = [
    "Move",
    "Place",
    "Plan",
    "Station",
    "bound_text",
    "cycle_text",
    "idle_text",
    "load_text",
    "places",
]
