import attrs
import pytest

from tests.io.tables import ARCS, TEXT
from ualbp import InputError
from ualbp.io.formats.csv import delimited_sheet
from ualbp.io.table.choices import Choices
from ualbp.io.table.columns import ROLES
from ualbp.io.table.pipeline import read_sheets

TASKS = "Task,Time\nA,5\nB,3.5\nC,4\nD,6"


def arcs(second, tasks=TASKS, columns=None):
    sheet = attrs.evolve(delimited_sheet(second, "arcs.csv"), name="arcs.csv")
    choices = Choices.checked(ROLES, columns)
    reading = read_sheets([delimited_sheet(tasks, "")], choices, "line.csv", "", [], [sheet])
    return set(reading.problem.precedence)


@pytest.mark.parametrize(
    "text",
    [
        "From,To\nA,B\nA,C\nB,D\nC,D",
        "A,B\nA,C\nB,D\nC,D",
        "A B\nA C\nB D\nC D\n-1 -1",
        "u\tv\nA\tB\nA\tC\nB\tD\nC\tD",
        "precedence\nA;B\nA;C\nB;D\nC;D",
        "A->B\nA->C\nB->D\nC->D",
        "A -> B\nA -> C\nB -> D\nC -> D",
        "(A,B)\n(A,C)\n(B,D)\n(C,D)",
        "Task,Predecessor\nB,A\nC,A\nD,B\nD,C",
        "Task,Predecessors\nA\nB,A\nC,A\nD,B,C",
        'A,\nB,A\nC,A\nD,"B,C"',
        "A,B,C\nB,D\nC,D\nD",
        ",A,B,C,D\nA,0,1,1,0\nB,0,0,0,1\nC,0,0,0,1\nD,0,0,0,0",
        "0 1 1 0\n0 0 0 1\n0 0 0 1\n0 0 0 0",
        TEXT,
    ],
)
def test_any_form_of_precedence(text):
    assert arcs(text) == ARCS


def test_it_adds_to_the_tables_own():
    assert arcs("B,C", TEXT) == {*ARCS, ("B", "C")}


def test_its_columns_may_be_named():
    columns = {"from": "Q", "to": "P"}
    assert arcs("P,Q\nB,A\nC,A\nD,B\nD,C", columns=columns) == ARCS


def test_it_shows_which_column_has_the_ids():
    assert arcs("7,9\n9,8", "Task,Xq,Time\nA,7,1\nB,9,1\nC,8,1") == {("7", "9"), ("9", "8")}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", "no precedence"),
        ("From,To", "no precedence"),
        ("Colour,Size\nred,3", "no precedence"),
        (TASKS, "no precedence"),
        ("From,To\n1,2", "'1' is an unknown task"),
        ("A,B\nA,C\nB,Z", "'Z' is an unknown task"),
        ("B,A\nC,A\nD,B\nD,C", "which tasks come first"),
    ],
)
def test_a_file_without_usable_precedence_is_an_error(text, expected):
    with pytest.raises(InputError, match=expected):
        arcs(text)
