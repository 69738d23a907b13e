"""The integer view of a problem, on which hot loops work: its weights, its sides, and what fits.

Imports problem and plan.
"""

from ualbp.network.line import Line, Sides, Stations, joined

__all__ = ["Line", "Sides", "Stations", "joined"]
