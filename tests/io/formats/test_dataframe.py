import io

import numpy as np
import pandas as pd
import pytest

from tests.io.tables import HEADER, ROWS, SAMPLES, assert_is_the_line, refusal
from ualbp.io.read import read

FRAME = pd.DataFrame(ROWS, columns=HEADER)


@pytest.mark.parametrize(
    "table",
    [
        FRAME,
        FRAME.convert_dtypes(),
        FRAME.set_index("Task"),
        FRAME.set_index("Task").rename_axis(None),
        FRAME.assign(Time=pd.to_timedelta(FRAME["Time"], unit="s")),
        FRAME.assign(Predecessors=[[], ["A"], np.array(["A"]), ("B", "C")]),
        FRAME.to_dict("records"),
        list(FRAME.itertuples(index=False)),
        pd.DataFrame([HEADER, *ROWS]),
        np.array([HEADER, *ROWS], dtype=object),
    ],
)
def test_tables_from_python(table):
    assert_is_the_line(table)


def test_a_frame_of_an_untidy_sheet():
    path = SAMPLES / "title_total_hidden_sheet.xlsx"
    assert read(pd.read_excel(path, sheet_name="Lamp", engine="openpyxl")) == read(path)


def test_numpy_numbers_keep_their_meaning():
    frame = pd.read_csv(io.StringIO("Task,Time,Pred\n1,0.1,\n2,0.2,1\n"), dtype={"Time": "float32"})
    problem = read(frame)
    assert (dict(problem.times), problem.precedence) == ({"1": 0.1, "2": 0.2}, (("1", "2"),))


def test_lines_of_text_are_not_rows():
    assert "all lists or all dicts" in refusal(["Task,Time", "A,5"])
