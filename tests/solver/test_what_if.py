from unittest.mock import Mock

import pandas
import pytest

from tests.lines import chain
from ualbp import InputError, generate, what_if


def test_rows_hold_each_crew_in_both_layouts():
    study = what_if(chain(5, 8, 3), range(1, 5))
    table = pandas.DataFrame(study).set_index(["layout", "stations"])
    assert list(table.loc["u"].cycle_time) == [16, 8, 8, 8]
    assert list(table.loc["straight"].cycle_time) == [16, 11, 8, 8]
    assert list(table.loc["u"].efficiency) == pytest.approx([100, 100, 200 / 3, 50])
    assert table.is_optimal.all() and study.plans[2, "straight"].layout == "straight"


def test_even_without_time_more_stations_and_a_u_are_never_slower():
    study = what_if(generate(60), range(5, 30), time_limit=0)
    cycle = {key: plan.cycle_time for key, plan in study.plans.items()}
    for crew in range(6, 30):
        assert cycle[crew, "u"] <= min(cycle[crew - 1, "u"], cycle[crew, "straight"])
    assert "not proven" in str(study)


def test_a_crew_too_small_for_the_restrictions_has_no_plan():
    study = what_if(chain(1, 1, apart=[("a", "b")]), [1, 2])
    assert [row["cycle_time"] for row in study] == [None, None, 1, 1]
    assert [row["is_impossible"] for row in study] == [True, True, False, False]
    assert "impossible" in str(study) and "not found" not in str(study)


def test_running_out_of_time_is_not_called_impossible():
    study = what_if(chain(1, 1, 1, apart=[("a", "c"), ("b", "c"), ("a", "b")]), [2], time_limit=0)
    assert "not found" in str(study) and "impossible" not in str(study)


def test_a_notebook_shows_the_table():
    study, printer = what_if(chain(1, 1), [1]), Mock()
    study._repr_pretty_(printer, False)
    printer.text.assert_called_once_with(str(study))


@pytest.mark.parametrize("stations", [3, [], [0], ["2"]])
def test_bad_crews_are_refused(stations):
    with pytest.raises(InputError):
        what_if(chain(1), stations)
