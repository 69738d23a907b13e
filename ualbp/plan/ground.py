"""What a plan remembers of how a bound was reached."""

from typing import Literal, NamedTuple

from ualbp.quantities import Exact


class Weights(NamedTuple):
    """A whole weight for each task, in the problem's order, and the most an operator can hold."""

    each: tuple[int, ...]
    limit: int


class Ground(NamedTuple):
    """Why `bound` holds, for when no argument can be read off the problem itself.

    A "file" only says so, and any weights that came with it are unchecked.
    """

    about: Literal["lower_bound", "operator_bound"]
    bound: Exact
    kind: Literal["weighting", "precedence", "search", "file"]
    weights: Weights | None = None
