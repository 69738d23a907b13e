import attrs
import pytest

from tests.lines import chain
from tests.report.plans import paper_plan, plan_of, restricted_plan
from ualbp.report.summary import listings, measures, proof_status


@pytest.mark.parametrize(
    ("objective", "bound", "expected"),
    [
        ("stations", 5, "Proven optimal: no plan with this cycle time has fewer stations."),
        ("stations", 4, "may be up to 1 station above the optimum (lower bound 4)"),
        ("stations", 3, "may be up to 2 stations above"),
        ("stations", 0, "no lower bound is known"),
        ("cycle_time", 12, "Proven optimal: no plan with 5 stations has a shorter cycle time."),
        ("cycle_time", 11.9, "the cycle time may be up to 0.1 above"),
    ],
)
def test_proof_status(objective, bound, expected):
    plan = attrs.evolve(paper_plan(), objective=objective, lower_bound=bound)
    assert expected in proof_status(plan)
    assert ("optimal" in proof_status(plan).lower()) == plan.is_optimal


def test_a_small_smoothness_index_does_not_read_as_zero():
    plan = plan_of(chain(3e-5, 1e-5), [("a", ""), ("b", "")], 3e-5)
    assert measures(plan)["Smoothness index"] == "1.414e-05"


def test_restrictions_and_moves_are_listed():
    assert listings(restricted_plan()) == {
        "Restrictions": [
            "Together in one station: a, b",
            "Apart, in different stations: a, c",
            "Only in station 3: c (Press)",
        ],
        "Moves": ["1 task changes station.", "From station 2 to 3: c (Press)"],
    }


def test_no_moves_differs_from_no_start_plan():
    assert listings(paper_plan()) == {}
    assert listings(attrs.evolve(paper_plan(), moves=())) == {"Moves": ["No task changes station."]}
