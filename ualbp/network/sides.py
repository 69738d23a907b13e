"""Turning stations' tasks into fronts and backs, in working order."""

from collections.abc import Mapping
from heapq import heapify, heappop, heappush

from ualbp.network.line import Line, Sides, Stations
from ualbp.plan import Place


def back_tasks(line: Line, station_of: Mapping[int, int]) -> set[int]:
    """Return the tasks that can only stand on the back, as they follow a later station's task."""
    forced: set[int] = set()
    for task in line.order:
        for before in line.predecessors[task]:
            if before in forced or station_of[before] > station_of[task]:
                forced.add(task)
    return forced


def on_the_back(line: Line, stations: Stations, habits: Mapping[int, Place]) -> set[int]:
    """Choose the sides: first the fewest changes from `habits`, and then the fewest crossings.

    A task that precedes a later station's must be on the front, and one that follows a later
    station's on the back. Nothing else ties one station's sides to another's.
    """
    if line.straight:
        return set()
    station_of = {task: number for number, tasks in enumerate(stations) for task in tasks}
    on_back, on_front = back_tasks(line, station_of), back_tasks(line.mirror, station_of)
    for task in line.order if habits else ():
        place = habits.get(task)
        wish = place.side if place and place.station - 1 == station_of[task] else None
        if task not in on_front:
            if wish == "back" or not on_back.isdisjoint(line.predecessors[task]):
                on_back.add(task)
            elif wish == "front" and task not in on_back:
                on_front.add(task)
    for tasks in stations:
        if on_front.isdisjoint(tasks) and not on_back.isdisjoint(tasks):
            on_back.update(tasks)
    return on_back


def arrange(line: Line, stations: Stations, habits: Mapping[int, Place] | None = None) -> Sides:
    """Give each task a side and a turn."""
    return in_working_order(line, stations, on_the_back(line, stations, habits or {}), habits or {})


def in_working_order(
    line: Line, stations: Stations, on_back: set[int], habits: Mapping[int, Place]
) -> Sides:
    """Order each side's tasks by precedence, then by their former order, then by input order."""

    def turn(task: int) -> tuple[int, int]:
        order = habits[task].order if task in habits else None
        return len(line) if order is None else order, task

    def ordered(tasks: list[int]) -> list[int]:
        if len(tasks) < 2:
            return tasks
        waiting = dict.fromkeys(tasks, 0)
        for task in tasks:
            waiting[task] = sum(before in waiting for before in line.predecessors[task])
        ready, done = [turn(task) for task in tasks if not waiting[task]], []
        heapify(ready)
        while ready:
            done.append(heappop(ready)[1])
            for after in line.successors[done[-1]]:
                if after in waiting:
                    waiting[after] -= 1
                    if not waiting[after]:
                        heappush(ready, turn(after))
        return done

    return [
        (
            ordered([task for task in tasks if task not in on_back]),
            ordered([task for task in tasks if task in on_back]),
        )
        for tasks in stations
    ]
