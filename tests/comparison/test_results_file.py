import csv

import attrs
import pytest

from tests.comparison.rules import lines, longest, picky, timeless
from tests.lines import chain
from ualbp import InputError
from ualbp.comparison import compare

RULES = ["ctm", "rnd"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "results.csv"


def read(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def study(path, problems=None, rules=RULES, **options):
    """Return the comparison, and how many of its runs were taken from the file."""
    done = []
    result = compare(
        problems or lines(2),
        rules,
        **{"seeds": 2, **options},
        output=path,
        progress=lambda count, total: done.append(count),
    )
    return result, done[0]


def test_a_file_without_the_columns_of_operators_is_set_aside(path):
    study(path)
    path.write_text("".join(row.rsplit(",", 2)[0] + "\n" for row in path.read_text().splitlines()))
    assert study(path)[1] == 0
    assert len(read(path.with_suffix(".old1.csv"))) == len(read(path))


def test_rows_are_written_as_they_finish(path):
    seen = []
    compare(lines(2), RULES, seeds=2, output=path, progress=lambda *_: seen.append(len(read(path))))
    assert seen == [0, 1, 2, 3, 4, 5, 6]


def test_a_file_cut_anywhere_resumes_to_the_same_result(path):
    whole, _ = study(path)
    data, written = path.read_bytes(), read(path)
    ends = [at for at, byte in enumerate(data) if byte == ord("\n")]
    for cut in (0, *(end + offset for end in ends[1:] for offset in (-30, 0, 1))):
        path.write_bytes(data[:cut])
        resumed, taken = study(path)
        assert taken == max(0, data[:cut].count(b"\n") - 1)
        assert resumed.rows[:taken] == whole.rows[:taken]
        assert timeless(resumed) == timeless(whole)
        assert timeless(read(path)) == timeless(written)
    assert list(path.parent.iterdir()) == [path]


def test_a_study_can_grow(path):
    study(path)
    result, taken = study(path, lines(3), [longest, *RULES], seeds=3)
    assert taken == 6
    assert timeless(result) == timeless(compare(lines(3), [longest, *RULES], seeds=3))
    assert result.notes == (f"Took 6 finished runs from {path}",)


@pytest.mark.parametrize(
    "change",
    [
        {"layout": "straight"},
        {"samples": 2},
        {"seed": 5},
        {"rules": {"ctm": longest}},
        {"problems": [attrs.evolve(p, times={**p.times, 1: 0}) for p in lines(2)]},
        {"problems": [attrs.evolve(p, times=dict(reversed(p.times.items()))) for p in lines(2)]},
        {"problems": [attrs.evolve(p, apart=[(1, 2)]) for p in lines(2)]},
    ],
)
def test_rows_of_other_settings_are_neither_used_nor_lost(path, change):
    study(path)
    before = path.read_bytes()
    result, taken = study(path, **change)
    assert taken == 0
    kept = [row["key"] for row in read(path) if row["rule"] == "ctm"]
    assert kept == [row["key"] for row in result if row["rule"] == "ctm"]
    assert path.with_name("results.old1.csv").read_bytes() == before
    assert "rows of another study" in result.notes[-1]


def test_a_subset_leaves_the_other_rows_where_they_are(path):
    study(path, lines(3))
    before = sorted(path.read_text().splitlines())
    for subset in ({"problems": lines(1)}, {"rules": ["ctm"]}):
        result, taken = study(path, **subset)
        assert taken == len(result) and sorted(path.read_text().splitlines()) == before
    assert list(path.parent.iterdir()) == [path]


def test_a_new_time_limit_repeats_only_the_search(path):
    study(path, rules=["ctm", "search"], time_limit=1)
    assert study(path, rules=["ctm", "search"], time_limit=1.0)[1] == 4
    assert study(path, rules=["ctm", "search"], time_limit=2)[1] == 2


def test_failed_runs_are_tried_again_and_text_stays_text(path):
    cases = {'=1+1,"\n\x1b': chain(0, 1, cycle_time=2)}
    study(path, cases, ["ctm", picky])
    result, taken = study(path, cases, ["ctm", picky])
    assert taken == 1
    assert [row["case"] for row in result] == [*cases, *cases]
    assert read(path)[1]["case"] == "'=1+1,\"\\n\\x1b"
    assert "ZeroDivisionError" in read(path)[1]["error"]


def test_a_damaged_row_is_run_again(path):
    study(path)
    rows = path.read_text().splitlines(keepends=True)
    path.write_text("".join([rows[0], rows[1].replace(",ctm,,", ",ctm,,x"), "\0\0\n", *rows[2:]]))
    assert study(path)[1] == 5


def test_an_input_is_never_written_over(path):
    path.write_text("Task,Description,Time,Predecessors\na,,1,\n")
    with pytest.raises(InputError, match="it is the input file"):
        compare(path, cycle_time=1, output=path)
