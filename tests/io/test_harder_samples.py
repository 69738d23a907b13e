import json

import pytest

from tests.io.tables import SAMPLES
from ualbp import InputError, read

HARDER = SAMPLES / "harder"
EXPECTED = json.loads((HARDER / "expected.json").read_text("utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_harder_samples(name):
    """Where both a reading and an error are listed, either is right."""
    expected = EXPECTED[name]
    if name.endswith(".xls"):
        pytest.importorskip("xlrd")
    try:
        problem = read(HARDER / name)
    except InputError as error:
        assert "error_mentions" in expected, error
        assert all(word in str(error).partition(name)[2] for word in expected["error_mentions"])
    else:
        assert dict(problem.times) == expected.get("times")
        assert set(problem.precedence) == set(map(tuple, expected["precedence"]))
