"""Run the benchmarks and write the tables and the plot that the docs show."""

import argparse
from functools import partial
from pathlib import Path

from tests.benchmarks import limits, real_lines, rules, search
from tests.benchmarks.cases import RESULTS, data_folder, pool

PARTS = {
    "smoothing": real_lines.smoothing,
    "restrictions": real_lines.restrictions,
    "rebalancing": real_lines.rebalancing,
    "limits": limits.limits,
    "rules": lambda limit, pool, folder: rules.measure(folder),
}


def main():
    everything = [*search.SUITES, *PARTS]
    parser = argparse.ArgumentParser(prog="nox -s benchmark --", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=everything, default=everything)
    parser.add_argument("--no-peers", action="store_true")
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--jobs", type=int, default=2, help="cases at a time, a core for each")
    parser.add_argument("--output", type=Path, default=RESULTS, help="the folder for the results")
    arguments = parser.parse_args()
    data_folder()
    common = arguments.time_limit, partial(pool, arguments.jobs), arguments.output
    suites = [name for name in search.SUITES if name in arguments.only]
    if suites:
        search.measure(suites, ["ualbp", *(() if arguments.no_peers else search.PEERS)], *common)
    for name, measure in PARTS.items():
        if name in arguments.only:
            measure(*common)


if __name__ == "__main__":
    main()
