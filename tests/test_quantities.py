from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ualbp import InputError, takt_time
from ualbp.quantities import (
    exact,
    familiar,
    format_limit,
    format_need,
    format_time,
    number_type,
    whole_number,
)


@pytest.mark.parametrize(
    ("value", "meant"),
    [
        (7.0, 7),
        (0.1, Fraction(1, 10)),
        (0.1 + 0.2, Fraction(3, 10)),
        (8 / 3, Fraction(8, 3)),
        (1e-9, Fraction(1, 10**9)),
        (1e22, 10**22),
        (Decimal("2.50"), Fraction(5, 2)),
        (Fraction(6, 3), 2),
        (np.int8(100), 100),
        (np.float32(0.1), Fraction(1, 10)),
        (np.float64(1 / 7), Fraction(1, 7)),
    ],
)
def test_a_time_means_what_its_author_meant(value, meant):
    assert exact(value) == meant
    assert type(exact(value)) is type(meant)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (None, "is missing"),
        ("5", "must be a number"),
        (True, "must be a number"),
        (1j, "must be a number"),
        (-0.5, "must not be negative"),
        (float("nan"), "must be a finite number"),
        (float("inf"), "must be a finite number"),
        (Decimal("sNaN"), "must be a finite number"),
        (Decimal("1e999999999"), "has more than 100 digits"),
        (10**100, "has more than 100 digits"),
    ],
)
def test_what_is_no_time_is_refused(value, cause):
    with pytest.raises(InputError, match=f"the time {cause}"):
        exact(value, "the time")


@given(st.decimals(0, 10**6, places=5))
def test_a_typed_decimal_survives_being_a_float(typed):
    assert exact(float(typed)) == typed
    assert Decimal(format_time(float(typed))) == typed


@given(st.fractions(0, 10**6, max_denominator=10**9), st.sampled_from([float, Decimal, Fraction]))
def test_a_result_is_never_read_back_as_less(value, kind):
    assert value <= exact(familiar(value, kind)) <= value * Fraction(100_001, 100_000)
    assert value <= Fraction(format_need(value)) <= value * Fraction(1001, 1000)


@given(st.fractions(0, 10**6, max_denominator=10**9))
def test_a_limit_is_never_shown_as_more(value):
    assert value >= Fraction(format_limit(value)) >= value * Fraction(999, 1000)


def test_results_take_the_most_exact_type_given():
    assert number_type([1, 2.5]) is float
    assert number_type([2.5, Decimal(1)]) is Decimal
    assert number_type([Decimal(1), Fraction(1)]) is Fraction
    assert familiar(Fraction(1, 3), Decimal) == Fraction(1, 3)


@pytest.mark.parametrize("value", [0, 2.0, True, "3", None])
def test_a_count_is_a_whole_number(value):
    with pytest.raises(InputError, match="stations must be a whole number, 1 or more"):
        whole_number(value, "stations")


def test_takt_time():
    assert exact(takt_time(demand=3, available_time=8)) == Fraction(8, 3)
    with pytest.raises(InputError, match="the demand must be above zero"):
        takt_time(demand=0, available_time=8)
