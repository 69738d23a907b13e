"""Handing a plan the reason for a bound."""

from typing import Literal, TypeAlias

from ualbp.plan.ground import Ground, Weights
from ualbp.quantities import Exact
from ualbp.search.bounds.weightings import Weighting

# Why there is no plan. None is a quick bound that the plan can work out again for itself.
Reason: TypeAlias = Weighting | Literal["precedence", "search"] | None


def ground_of(
    about: Literal["lower_bound", "operator_bound"], bound: Exact, reason: Reason
) -> Ground | None:
    """Return what a plan keeps of the reason for one of its bounds."""
    if not isinstance(reason, Weighting):
        return reason and Ground(about, bound, reason)
    return Ground(about, bound, "weighting", Weights(tuple(reason.weights), reason.limit))
