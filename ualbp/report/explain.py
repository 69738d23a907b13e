"""What ``print(explanation)`` shows: the paper's Tables I and II."""

from ualbp.plan import cycle_text, places
from ualbp.plan.figures import work_text
from ualbp.quantities import exact, format_limit, format_time
from ualbp.report.terminal import paragraph, printable, screen_width, table_text
from ualbp.report.terms import is_shared, terms_of, worker_name
from ualbp.report.text import task_list
from ualbp.solver.explain import Explanation

_CANDIDATES_WIDTH = 36


def explanation_text(explanation: Explanation) -> str:
    """Return the weights and the steps, without the plan that they lead to."""
    blocks = [_weights(explanation), _steps(explanation)]
    if terms_of(explanation.plan).columns:
        times = "the models' mean times" if explanation.plan.problem.models else "the tasks' times"
        if explanation.plan.problem.workers:
            times = "the standard times"
        note = f"The weights add up {times} only. A candidate fits under all the line's terms."
        blocks.append(paragraph(note, screen_width()))
    return "\n\n".join(blocks)


def _weights(explanation: Explanation) -> str:
    backward, forward = explanation.backward_weights, explanation.forward_weights
    rows = [
        [printable(task), *map(format_time, (time, backward[task], forward[task]))]
        for task, time in explanation.plan.problem.times.items()
    ]
    return table_text(
        ["Task", "Time", "Backward weight", "Forward weight"],
        rows,
        title="Table I. Longest paths to the end (backward) and from the start (forward)",
        right=(1, 2, 3),
    )


def _steps(explanation: Explanation) -> str:
    plan, shared = explanation.plan, is_shared(explanation.plan)
    staffed, timed, place = bool(plan.problem.workers), plan.layout == "two-sided", places(plan)
    title = f"Table II. Steps of rule {plan.rule} at cycle time {cycle_text(plan)}"
    if exact(explanation.capacity) < exact(plan.cycle_time):
        title += f", filling to CT* = {format_limit(explanation.capacity)}"
    rows = [
        [
            number,
            task_list(step.candidates, _CANDIDATES_WIDTH),
            printable(step.task),
            # A rule chooses only the task there, and the side follows from the schedule.
            place[step.task].side if timed else step.side,
            step.station,
            *([work_text(plan, exact(plan.starts[step.task]))] if timed else []),
            *([plan.stations[step.station - 1].operators] if shared else []),
            *([worker_name(plan.stations[step.station - 1])] if staffed else []),
        ]
        for number, step in enumerate(explanation.steps, start=1)
    ]
    headers = ["Step", "Candidates", "Task", "Side", "Station", *["Start"] * timed]
    headers += ["Operators"] * shared
    right = (0, *range(4, len(headers)))
    return table_text([*headers, *["Worker"] * staffed], rows, title=title, right=right)
