import numpy as np
import pandas as pd
import pytest

import fdi_edu as fdi

RAMP = pd.DataFrame({"a": [1, 2, 3, 4, 5], "b": 0, "note": "text"}, index=list("vwxyz"))
WHEN = {"start": 1, "end": 4}


@pytest.mark.parametrize(
    ("fault", "expected"),
    [
        (fdi.Bias("a", 0.5, **WHEN), [1, 2.5, 3.5, 4.5, 5]),
        (fdi.Drift("a", 10, **WHEN), [1, 12, 23, 34, 5]),
        (fdi.Gain("a", 2, **WHEN), [1, 4, 6, 8, 5]),
        (fdi.Stuck("a", **WHEN), [1, 2, 2, 2, 5]),
        (fdi.Stuck("a", 0, start=3), [1, 2, 3, 0, 0]),
        (fdi.Dropout("a", **WHEN), [1, np.nan, np.nan, np.nan, 5]),
    ],
)
def test_each_fault_by_hand(fault, expected):
    original = RAMP.copy()
    faulty = fdi.inject(RAMP, fault)
    np.testing.assert_array_equal(faulty["a"], expected)
    assert faulty[["b", "note"]].equals(RAMP[["b", "note"]])
    assert RAMP.equals(original)


def test_faults_combine_in_order_on_any_sensors():
    faulty = fdi.inject(RAMP, fdi.Bias(["b", "a"], 1), fdi.Gain("b", 3, start=4))
    assert faulty["a"].tolist() == [2, 3, 4, 5, 6]
    assert faulty["b"].tolist() == [1, 1, 1, 1, 3]


def test_random_faults_are_seeded_and_have_their_size():
    zeros = np.zeros((20_000, 2))
    noisy = fdi.inject(zeros, fdi.Noise(0, 2.0, seed=1))
    assert noisy.std(axis=0) == pytest.approx([2, 0], rel=0.03)
    assert np.array_equal(noisy, fdi.inject(zeros, fdi.Noise(0, 2.0, seed=1)))
    assert not np.array_equal(noisy, fdi.inject(zeros, fdi.Noise(0, 2.0, seed=2)))
    spiky = fdi.inject(zeros, fdi.Spikes(1, 7, 0.2))[:, 1]
    assert set(spiky) == {-7, 0, 7}
    assert np.mean(spiky != 0) == pytest.approx(0.2, abs=0.01)
    assert not zeros.any()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: fdi.Bias("c", 1), "no column 'c'.*'a', 'b'"),
        (lambda: fdi.Bias("a", 1, start=5), "has 5 rows"),
        (lambda: fdi.Bias("a", 1, start=-1), "start"),
        (lambda: fdi.Bias("a", 1, start=3, end=3), "end"),
        (lambda: fdi.Bias("a", np.nan), "finite"),
        (lambda: fdi.Bias("note", 1), "'note' holds 'text'"),
        (lambda: fdi.Spikes("a", 1, 2), "between 0 and 1"),
        (lambda: [fdi.Bias("a", 1)], "not a fault"),
    ],
)
def test_impossible_faults(make, message):
    with pytest.raises(fdi.InputError, match=message):
        fdi.inject(RAMP, make())
