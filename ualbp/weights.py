"""Longest paths over the unassigned tasks: the weights of the critical task method.

The names are the paper's, after the direction of the pass that computes them. A task's *forward*
weight is the longest path from the start through the task, and its *backward* weight the longest
path from the task to the end. Both include the task's own time.
"""

from ualbp.line import Line


class LongestPaths:
    """The forward weights of a line. Those of its mirror are the backward weights."""

    def __init__(self, line: Line) -> None:
        self._line = line
        self._position = [0] * len(line)
        for position, task in enumerate(line.order):
            self._position[task] = position
        self._gone = bytearray(len(line))
        self._weights = [0] * len(line)
        # By topological position, so that one sweep meets each task after its predecessors.
        self._stale = bytearray(b"\1" * len(line))
        self._first_stale = 0

    def remove(self, task: int) -> None:
        """Take a task out of the network. The work is put off until a weight is asked for."""
        self._gone[task] = True
        position = self._position[task]
        self._stale[position] = True
        self._first_stale = min(self._first_stale, position)

    def weight(self, task: int) -> int:
        """Return the current weight of a task, or 0 if it has left."""
        if self._first_stale <= self._position[task]:
            self._refresh(self._position[task])
        return self._weights[task]

    def _refresh(self, last: int) -> None:
        line, weights, stale, position_of = self._line, self._weights, self._stale, self._position
        order, times, gone = line.order, line.times, self._gone
        predecessors, successors = line.predecessors, line.successors
        position = stale.find(1, self._first_stale)
        while 0 <= position <= last:
            stale[position] = False
            task = order[position]
            weight = 0
            if not gone[task]:
                for before in predecessors[task]:
                    if weights[before] > weight:
                        weight = weights[before]
                weight += times[task]
            if weight != weights[task]:
                weights[task] = weight
                for after in successors[task]:
                    stale[position_of[after]] = True
            position = stale.find(1, position)
        self._first_stale = len(line) if position < 0 else position


def critical_path(line: Line) -> list[int]:
    """Return the tasks of one longest path, from start to end."""
    weight = LongestPaths(line.mirror).weight
    path = [max((task for task in line.order if not line.predecessors[task]), key=weight)]
    while line.successors[path[-1]]:
        path.append(max(line.successors[path[-1]], key=weight))
    return path
