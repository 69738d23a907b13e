"""``ualbp what-if``: what each size of crew can do, U beside straight."""

import argparse
import re

from ualbp.cli import options
from ualbp.cli.progress import search_progress
from ualbp.solver.what_if import what_if

SUMMARY = "show the shortest cycle time for each size of crew, U beside straight"


def _crews(text: str) -> range:
    found = re.fullmatch(r"(\d{1,4})(?:(?:-|\.\.)(\d{1,4}))?", text.strip())
    crews = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
    if not crews:
        raise argparse.ArgumentTypeError(f"expected a range such as 5-9, got {text!r}")
    return crews


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    options.add_file(parser)
    parser.add_argument(
        "--stations", type=_crews, required=True, metavar="FROM-TO", help="crew sizes, as in 5-9"
    )
    options.add_search(parser)


def run(arguments: argparse.Namespace) -> int:
    """Print the table."""
    problem = options.load_file(arguments, arguments.file).problem
    given = {"time_limit": arguments.time_limit, "seed": arguments.seed}
    with search_progress() as progress:
        study = what_if(problem, arguments.stations, progress=progress, **given)
    print(study)
    return 0
