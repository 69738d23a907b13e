"""The columns beside ids and precedence. FIELDS has the reader of each argument of Problem."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ualbp.io.table.columns.deviations import read_deviations
from ualbp.io.table.columns.labels import read_details, read_labels
from ualbp.io.table.columns.limits import read_limits
from ualbp.io.table.columns.machines import read_machines
from ualbp.io.table.columns.restrictions import read_allowed_stations, read_groups
from ualbp.io.table.columns.workers import read_saved_workers
from ualbp.io.table.context import Context

FIELDS: dict[str, tuple[tuple[str, ...], Callable[[Context], Any]]] = {
    "together": (("together", "together_group"), partial(read_groups, role="together")),
    "apart": (("apart", "apart_group"), partial(read_groups, role="apart")),
    "allowed_stations": (("allowed_stations",), read_allowed_stations),
    "subassemblies": (("subassembly",), partial(read_labels, role="subassembly")),
    "categories": (("category",), partial(read_labels, role="category")),
    "deviations": (("deviation", "variance"), read_deviations),
    "machines": (("machine",), read_machines),
    "limits": ((), read_limits),
    "workers": ((), read_saved_workers),
    # Last, since it takes what the others leave.
    "details": ((), read_details),
}
ROLES = (
    *("task", "time", "predecessors", "successors", "from", "to", "description", "cycle_time"),
    *(role for roles, _ in FIELDS.values() for role in roles),
    *("direction", "station", "side", "order", "start", "operators", "worker", "layout"),
)
