"""Lines that several tests share."""

from pathlib import Path

from ualbp import Problem

ROOT = Path(__file__).parent.parent

PAPER_EXAMPLE = Problem(
    times=dict(enumerate([5, 3, 4, 3, 6, 5, 2, 6, 1, 4, 4, 7], start=1)),
    precedence=[
        (1, 2), (1, 4), (2, 3), (3, 6), (4, 5), (5, 6), (6, 7),
        (6, 9), (6, 10), (7, 8), (8, 12), (9, 12), (10, 11), (11, 12),
    ],
    cycle_time=12,
)  # fmt: skip


def chain(*times, **fields):
    """Tasks 'a', 'b', ... that follow one another."""
    names = "abcdefghijklmnopqrstuvwxyz"[: len(times)]
    arcs = [(names[i], names[i + 1]) for i in range(len(times) - 1)]
    return Problem(dict(zip(names, times, strict=True)), arcs, **fields)
