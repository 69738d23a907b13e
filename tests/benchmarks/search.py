"""Stations and cycle times on the public cases, beside the peers."""

from time import perf_counter
from typing import NamedTuple

from tests.benchmarks import peers
from tests.benchmarks.cases import data_folder, graph, rows_of, write_table
from ualbp import solve
from ualbp.request import Request
from ualbp.sides import arrange

PEERS = {"didppy": peers.didppy, "CP-SAT": peers.cp_sat}
SUITES = {
    "scholl-u-stations": ("Scholl, U, stations", "u", True),
    "otto-u-stations": ("Otto, U, stations", "u", True),
    "scholl-u-cycle-time": ("Scholl, U, cycle time", "u", False),
    "scholl-straight-stations": ("Scholl, straight, stations", "straight", False),
}


class Run(NamedTuple):
    value: float
    bound: int
    seconds: float
    best_known: int


def run(solver, row, layout, limit):
    name = row.get("graph") or row["instance"]
    problem, given = graph(name), {k: int(row[k]) for k in ("cycle_time", "stations") if k in row}
    if solver == "ualbp":
        start = perf_counter()
        plan = solve(problem, **given, layout=layout, smooth=False, time_limit=limit)
        seconds, bound = perf_counter() - start, plan.lower_bound
        value = plan.cycle_time if "stations" in given else len(plan.stations)
    else:
        stations, bound, seconds = PEERS[solver](problem, given["cycle_time"], limit)
        value = len(stations) if stations else float("inf")
        if stations:
            request = Request.checked(problem, given["cycle_time"], None, layout)
            request.plan(arrange(request.line, stations), bound, None)  # runs the validator
    if bound > int(row["best_known"]) or value < int(row["lower_bound"]):
        raise AssertionError(f"{solver} got {bound} to {value}, which contradicts {row}")
    if solver == "ualbp" and (bound < value or seconds > limit / 5):
        print(f"  {name} {given}: {bound} to {value} in {seconds:.1f} s", flush=True)
    return Run(
        value, bound, min(seconds, limit) if bound == value else limit, int(row["best_known"])
    )


def measure(suites, solvers, limit, pool, folder):
    results = {}
    for suite in suites:
        title, layout, has_peers = SUITES[suite]
        rows = rows_of(data_folder() / f"{suite}.csv")
        for solver in solvers if has_peers else ["ualbp"]:
            # A pool for each solver, since didppy and OR-Tools need not share a process.
            with pool() as workers:
                jobs = [workers.submit(run, solver, row, layout, limit) for row in rows]
                results[title, solver] = [job.result() for job in jobs]
            print(*_summary(title, solver, results[title, solver]), sep=" | ", flush=True)
    header = "Cases,Solver,Proven,At best known or better,Better,Worst excess,Total seconds"
    table = [_summary(*key, runs) for key, runs in results.items()]
    write_table("search.csv", header.split(","), table, folder)
    if len(solvers) > 1:
        _plot(results, limit, folder / "proofs.png")


def _summary(title, solver, runs):
    with_plan = [run for run in runs if run.value < float("inf")]
    worst = max(with_plan, key=lambda run: (run.value - run.best_known) / run.best_known)
    excess = max(0, worst.value - worst.best_known)
    no_plan = f"; {len(runs) - len(with_plan)} with no plan" if with_plan != runs else ""
    return (
        title,
        solver,
        f"{sum(run.value == run.bound for run in runs)} of {len(runs)}",
        sum(run.value <= run.best_known for run in runs),
        sum(run.value < run.best_known for run in runs),
        (f"{excess} ({100 * excess / worst.best_known:.2f} %)" if excess else "0") + no_plan,
        f"{sum(run.seconds for run in runs):.0f}",
    )


def _plot(results, limit, path):
    from matplotlib.figure import Figure

    titles = [title for title, solver in results if solver == "didppy"]
    figure = Figure(figsize=(5 * len(titles), 3.6), layout="constrained")
    looks = {"ualbp": ("#0072B2", "-"), "didppy": ("#D55E00", "--"), "CP-SAT": ("#555555", ":")}
    for title, axes in zip(titles, figure.subplots(1, len(titles), squeeze=False)[0], strict=True):
        for solver, (colour, dashes) in looks.items():
            runs = results[title, solver]
            times = sorted(run.seconds for run in runs if run.value == run.bound)
            counts = [*range(1, len(times) + 1), len(times)]
            label = f"{solver}: {len(times)}"
            axes.step([*times, limit], counts, dashes, where="post", color=colour, label=label)
        axes.set(title=f"{title} ({len(runs)} cases)", xscale="log", xlim=(0.001, limit))
        axes.set(xlabel="Seconds", ylabel="Cases proven optimal", ylim=(0, len(runs)))
        axes.legend(loc="lower right")
    figure.savefig(path, dpi=130)
