import numpy as np
import pytest
from scipy import stats

from fdi_edu.core import limits


def exceeded(variances, limit):
    squares = np.random.default_rng(0).chisquare(1, (200_000, len(variances)))
    return np.mean(squares @ variances > limit)


def test_t2_limit_for_one_component_is_the_squared_prediction_interval():
    expected = (1 + 1 / 12) * stats.t.ppf(0.995, 11) ** 2
    assert limits.t2_limit(1, 12, 0.01) == pytest.approx(expected)


@pytest.mark.parametrize("formula", [limits.box_limit, limits.three_moment_limit])
def test_equal_variances_give_chi_squared(formula):
    assert formula(np.full(5, 2.0), 0.01) == pytest.approx(2 * stats.chi2.ppf(0.99, 5))


def test_spe_limit_is_the_printed_formula():
    variances = np.array([0.5, 0.3, 0.1, 0.05])
    a, b, c = (np.sum(variances**n) for n in (1, 2, 3))
    h = 1 - 2 * a * c / (3 * b**2)
    printed = a * (2.326347874 * np.sqrt(2 * b * h**2) / a + 1 + b * h * (h - 1) / a**2) ** (1 / h)
    assert limits.spe_limit(variances, 0.01) == pytest.approx(printed)
    assert limits.spe_limit(variances * 1e-150, 0.01) * 1e150 == pytest.approx(printed)


def test_spe_limit_holds_where_h0_is_negative():
    variances = np.array([1.0] + [0.05] * 30)
    assert 2 * variances.sum() * np.sum(variances**3) > 3 * np.sum(variances**2) ** 2
    assert 0.008 < exceeded(variances, limits.spe_limit(variances, 0.01)) < 0.012
    assert exceeded(variances, limits.box_limit(variances, 0.01)) > 0.015


def test_a_bank_holds_alpha_as_a_whole():
    fit, fresh = np.random.default_rng(0).chisquare(1, (2, 100_000, 8)) * np.arange(1, 9)
    assert (fresh > limits.empirical_limits(fit, 0.01)).any(axis=1).mean() > 0.07
    rate = (fresh > limits.bank_limits(fit, 0.01)).any(axis=1).mean()
    assert rate == pytest.approx(0.01, abs=0.002)


def test_held_out_blocks_are_contiguous_and_unseen():
    seen = []

    def score(others, block):
        seen.append((others.ravel().tolist(), block.ravel().tolist()))
        return block

    rows = np.arange(10.0)[:, None]
    assert np.array_equal(limits.held_out_scores(rows, score), rows)
    assert len(seen) == 5
    assert seen[1] == ([0, 1, 4, 5, 6, 7, 8, 9], [2, 3])
