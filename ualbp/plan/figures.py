"""A plan's times as people would write them. A station that fits never looks as if it did not."""

from __future__ import annotations

import math
from decimal import Decimal
from typing import TYPE_CHECKING

from ualbp.quantities import format_limit, format_need, format_time

if TYPE_CHECKING:
    from ualbp.plan.plan import Plan, Station


def cycle_text(plan: Plan) -> str:
    """Write the cycle time: one that was given is a limit, and one that was found is a need."""
    return (format_limit if plan.objective == "stations" else format_need)(plan.cycle_time)


def bound_text(plan: Plan) -> str:
    """Write the lower bound, so that it stays one."""
    return format_time(plan.lower_bound, math.floor)


def load_text(plan: Plan, station: Station) -> str:
    """Write a station's load."""
    if station.load == plan.cycle_time:
        return cycle_text(plan)
    if station.idle < 0:
        return format_need(station.load)
    text = format_time(station.load, beside=plan.cycle_time)
    return min(text, cycle_text(plan), key=Decimal) if station.load <= plan.cycle_time else text


def idle_text(plan: Plan, station: Station) -> str:
    """Write a station's idle time, never as more than it has."""
    return format_time(station.idle, math.floor, beside=plan.cycle_time)
