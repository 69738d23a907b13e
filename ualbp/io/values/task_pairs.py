"""Cells that hold whole arcs: "1;2", "A -> B -> C", "(1, 2), (2, 3)"."""

import itertools
import re

from ualbp.io.values.cells import trimmed
from ualbp.io.values.task_lists import TaskLists, pieces

_ARROW = re.compile(r"[-=–—]{0,3}>|[→⇒⟶➔≺]|<(?![-=])")
_BACK_ARROW = re.compile(r"<[-=]{1,3}|←")
_JOINT = re.compile(r"[-–—,;:/|，；、\s]| to ")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LONGEST_PAIR = 200


def has_arrow(text: str) -> bool:
    """Whether text has a sign such as -> or <."""
    return bool(_ARROW.search(text) or _BACK_ARROW.search(text))


def shows_direction(text: str) -> bool:
    """Whether text has a true arrow. "2 > 1" may mean either that 2 leads to 1 or follows it."""
    return bool(re.search(r"[-=–—]>|<[-=]|[→⇒⟶➔≺←]", text))


def is_faulty_pair(lists: TaskLists, text: object) -> bool:
    """Whether a cell that is no pair seems meant for one, as "1;99" and the number 1.2 do."""
    if not isinstance(text, str):
        return True
    words = re.findall(r"[\w#]+", text[:_LONGEST_PAIR])
    titled = " " in text and len(words) == 2 and words[0].isalpha() and not lists.find(words[0])
    return len(words) < 5 and not titled and (has_arrow(text) or any(map(lists.find, words)))


def pairs_in(lists: TaskLists, cell: object) -> list[tuple[str, str]]:
    """Return the arcs in a cell, or none unless all of it is arcs between the tasks."""
    if not isinstance(cell, str) or lists.find(cell) is not None:
        return []
    if arcs := _chain(lists, cell):
        return arcs
    bracketed = not _BRACKETED.sub("", cell).strip(" ,;\n[]{}")
    parts = _BRACKETED.findall(cell) if bracketed else pieces(cell)
    found = [_chain(lists, part) for part in parts]
    return list(itertools.chain.from_iterable(found)) if all(found) else []


def _chain(lists: TaskLists, text: str) -> list[tuple[str, str]]:
    if not has_arrow(text):
        for joint in _JOINT.finditer(text[:_LONGEST_PAIR]):
            ends = (
                trimmed(end).strip("'\"") for end in (text[: joint.start()], text[joint.end() :])
            )
            before, after = map(lists.find, ends)
            if before is not None and after is not None:
                return [(before, after)]
        return []
    steps = _BACK_ARROW.split(text)[::-1] if _BACK_ARROW.search(text) else _ARROW.split(text)
    steps = list(map(trimmed, steps))
    # "A -> B, C -> D" is two arcs, so only the ends of a chain may be lists.
    if not all(step and lists.names_tasks(step) for step in steps):
        return []
    tasks = [lists.read(step, "list") for step in steps]
    if any(len(each) > 1 for each in tasks[1:-1]):
        return []
    return [arc for ends in itertools.pairwise(tasks) for arc in itertools.product(*ends)]
