"""Stations, plans and their measures; the validator and the proof, which share no solver's code.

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
