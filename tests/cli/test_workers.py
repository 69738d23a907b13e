import shlex

import pytest

from ualbp import Problem, check, read_plan, solve, write
from ualbp.cli import _parser, main, options


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["template", "line.xlsx", "--with", "workers"]) == 0


def crew(command):
    arguments = _parser().parse_args(shlex.split(command))
    return list(options.load_file(arguments, arguments.file).problem.workers)


@pytest.mark.parametrize("command", ["solve", "check", "what-if --stations 2"])
def test_the_flags_reach_the_problem(command):
    flags = "--workers Skills --skill-numbers times --absent ben --absent Emil"
    assert crew(f"{command} line.xlsx {flags}") == ["Ana", "Chloe", "Dev"]


def test_a_csv_template_has_its_skills_in_a_second_file(capsys):
    assert main(["template", "line.csv", "--with", "workers", "--with", "machines"]) == 0
    assert len(crew(capsys.readouterr().err.rpartition("run: ualbp ")[2])) == 5
    assert main(["solve", "line.csv", "--workers", "line-skills.csv", "-o", "line-skills.csv"]) == 2
    assert "it is the input file" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("solve line.xlsx --absent Ben", "the line has no workers"),
        ("solve line.xlsx --workers Skills --absent Bem", "there is no worker 'Bem'"),
        ("template new.xlsx --with workers --with models", "cannot be combined"),
    ],
)
def test_refusals(command, message, capsys):
    assert main(command.split()) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("saved", ["plan.xlsx", "plan.csv", "plan.json"])
def test_a_saved_shortest_cycle_does_not_bind_a_smaller_crew(saved):
    line = Problem({"a": 4, "b": 4}, [], workers={w: {"a": 4, "b": 4} for w in ("W1", "W2")})
    write(solve(line), saved)
    assert (check(saved).cycle_time, check(saved).is_feasible) == (4, True)
    assert main(["solve", saved, "--absent", "W2", "--start", saved, "-o", "today.json"]) == 0
    assert read_plan("today.json").cycle_time == 8


def test_without_a_cycle_time_no_saved_task_is_taken_for_a_total():
    times = {"a": 2, "b": 3, "c": 4, "d": 9}
    write(solve(Problem(times, [("a", "b"), ("b", "c")], workers={"W1": times})), "plan.csv")
    assert solve("plan.csv").cycle_time == 18


def test_a_given_cycle_time_is_saved_and_still_binds():
    write(solve(Problem({"a": 4}, [], workers={"W1": {"a": 4}}), 5), "plan.xlsx")
    assert solve("plan.xlsx").cycle_time == 5
