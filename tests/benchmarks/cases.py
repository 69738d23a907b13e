"""The public cases, the folder for results, and a pool that gives each job a core of its own."""

import csv
import multiprocessing
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

from tests.lines import ROOT
from ualbp import read

RESULTS = ROOT / "docs" / "results"


def data_folder():
    if "UALBP_DATA" not in os.environ:
        sys.exit("this needs the public benchmark files: set UALBP_DATA to their folder")
    return Path(os.environ["UALBP_DATA"])


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


@cache
def graph(name):
    otto = data_folder() / "otto" / f"{name}.alb"
    return read(otto if otto.exists() else data_folder() / "scholl" / f"{name}.IN2")


def write_table(name, header, rows, folder):
    folder.mkdir(exist_ok=True, parents=True)
    with (folder / name).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])
    print(name, (folder / name).read_text("utf-8"), sep="\n", flush=True)


def _take_a_core(cores):
    core = cores.get()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {core})


def pool(jobs):
    context = multiprocessing.get_context("spawn")
    cores = context.Queue()
    usable = sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else range(jobs)
    for core in usable[-jobs:]:
        cores.put(core)
    return ProcessPoolExecutor(min(jobs, len(usable)), context, _take_a_core, (cores,))
