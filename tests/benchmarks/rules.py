"""The rules: how they scale, how they agree with the paper, and what sampling gains."""

import math
import time
from statistics import mean

from tests.benchmarks.cases import data_folder, rows_of, write_table
from ualbp import compare, generate, solve
from ualbp.rules.registry import PAPER_ORDER

SEEDS = range(3)


def cpu_seconds(rule, tasks, order_strength):
    """The mean over three lines of the quickest of three calls to solve, validation included."""

    def once(problem):
        start = time.process_time()
        solve(problem, 500, rule=rule)
        return time.process_time() - start

    lines = (generate(tasks, order_strength=order_strength, seed=seed) for seed in SEEDS)
    return mean(min(once(problem) for _ in range(3)) for problem in lines)


def scaling():
    for rule, tasks, target in (("spt", 1000, 30), ("ctm", 300, 100)):
        for strength in (0.2, 0.6, 0.9):
            small, large = (cpu_seconds(rule, size, strength) for size in (tasks, 10 * tasks))
            sizes, seconds = f"{tasks:,} to {10 * tasks:,}", f"{small:.4f} to {large:.3f}"
            yield rule, strength, sizes, seconds, f"{large / small:.1f}", target


def sampling(data):
    table = data / "scholl-u-stations.csv"
    best = {
        (row["graph"], int(row["cycle_time"])): int(row["best_known"]) for row in rows_of(table)
    }
    single = None
    for samples in (1, 10, 100):
        start = time.process_time()
        rows = compare(table, "ctm", samples=samples, seeds=1).rows
        seconds = (time.process_time() - start) / len(rows)
        single = single or rows
        known = [(row["stations"], best[row["case"], row["cycle_time"]]) for row in rows]
        pairs = list(zip(rows, single, strict=True))
        yield (
            samples,
            sum(found for found, _ in known),
            sum(found <= least for found, least in known),
            f"{mean(100 * (found - least) / least for found, least in known):.2f}",
            sum(row["stations"] < one["stations"] for row, one in pairs),
            sum(
                row["stations"] == one["stations"]
                and row["smoothness_index"] < one["smoothness_index"]
                for row, one in pairs
            ),
            f"{seconds:.3f}",
        )


def beside_the_paper(table, data, folder):
    theirs = {(row["graph"], int(row["cycle_time"]), row["rule"]): row for row in rows_of(table)}
    study = compare([table, data / "scholl"], seeds=1)
    ours = {(row["case"], row["cycle_time"], row["rule"]): row for row in study}
    cases = list(dict.fromkeys(key[:2] for key in theirs))

    def cell(key):
        found, printed = ours[key]["stations"], int(theirs[key]["stations"])
        return found if found == printed else f"**{found}** ({printed})"

    write_table(
        "paper-stations.csv",
        ["Graph", "Cycle time", *PAPER_ORDER],
        [[*case, *(cell((*case, rule)) for rule in PAPER_ORDER)] for case in cases],
        folder,
    )

    def rank(row):
        return int(row["stations"]), float(row["smoothness_index"])

    def agreement(rule):
        pairs = [(rank(ours[*case, rule]), rank(theirs[*case, rule])) for case in cases]
        same = [(one[1], other[1]) for one, other in pairs if one[0] == other[0]]
        best = [min(rank(theirs[*case, each]) for each in PAPER_ORDER) for case in cases]
        return (
            rule,
            len(same),
            sum(math.isclose(*indices, rel_tol=1e-4) for indices in same),
            sum(one[0] for one, _ in pairs),
            sum(other[0] for _, other in pairs),
            study.wins[rule],
            sum(other == top for (_, other), top in zip(pairs, best, strict=True)),
        )

    header = "Rule,Same stations,And same index,Our stations,Paper's stations,Our wins,Paper's wins"
    write_table("paper-agreement.csv", header.split(","), map(agreement, PAPER_ORDER), folder)


def two_sided(limit, pool, folder):
    """Every rule, and the search, beside the published stations and operators."""
    table = data_folder() / "two-sided.csv"
    known = {r["instance"]: (int(r["stations"]), int(r["operators"])) for r in rows_of(table)}
    cases, rules = [table, data_folder() / "two-sided"], [*PAPER_ORDER, "search"]
    with pool() as executor:
        study = compare(
            cases, rules, layout="two-sided", seeds=1, time_limit=limit, executor=executor
        )

    def totals(rule):
        found = {r["case"]: (r["stations"], r["operators"]) for r in study if r["rule"] == rule}
        return (
            f"search, {limit:g} s" if rule == "search" else rule,
            *map(sum, zip(*found.values(), strict=True)),
            sum(found[case][0] <= known[case][0] for case in known),
            sum(found[case] <= known[case] for case in known),
        )

    published = "published", *map(sum, zip(*known.values(), strict=True)), len(known), len(known)
    header = "Rule,Stations,Operators,At the published stations,And operators"
    write_table("two-sided-rules.csv", header.split(","), [*map(totals, rules), published], folder)


def measure(folder):
    header = "Rule,Order strength,Tasks,CPU seconds,Ratio,Target"
    write_table("rule-scaling.csv", header.split(","), scaling(), folder)
    data = data_folder()
    beside_the_paper(data.parent / "paper" / "table4.csv", data, folder)
    header = (
        "Samples,Stations,At best known,Mean % above it,Fewer stations than one pass,"
        "Only smoother,CPU seconds a case"
    )
    write_table("ctm-sampling.csv", header.split(","), sampling(data), folder)
