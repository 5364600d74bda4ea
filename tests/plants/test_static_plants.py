import numpy as np
import pytest

from fdi_edu.plants import air_quality, eight_variables, reactor


def test_the_reactor_has_its_textbook_steady_state():
    FC, CA, T = reactor.steady_state(1.0, 2.0, 323.0, 365.0)
    assert pytest.approx((15, 393.95), abs=0.01) == (FC, T)
    assert CA.item() == pytest.approx(0.2646, abs=1e-4)


def test_the_reactor_obeys_its_balances():
    F, CAin, Tin, FC, CA, T, TCin = reactor.simulate(noise=0, measure_coolant=True).to_numpy().T
    rate = 1e10 * np.exp(-8330.1 / T) * CA
    UA = 1.678e6 * FC**1.5 / (FC + 1.678e6 * FC**0.5 / 2e6)
    assert np.allclose(F * (CAin - CA), rate)
    assert np.allclose(1e6 * F * (T - Tin) + UA * (T - TCin), 1.3e8 * rate)


def test_the_eight_variables_obey_their_relations():
    assert np.allclose(eight_variables.simulate(noise=0) @ eight_variables.RELATIONS.T, 0)


def test_ozone_is_daily_and_more_regional_than_traffic():
    data = air_quality.simulate(1920, noise=0)
    assert data.min(axis=None) >= 0
    assert 12 <= data["O3_1"].groupby(data.index // 4 % 24).mean().idxmax() <= 16
    assert data["O3_1"].corr(data["O3_3"]) > data["NO_1"].corr(data["NO_3"])
