import numpy as np
import pytest
from scipy.signal import dlsim

import fdi_edu as fdi
from fdi_edu.dynamic.criterion import search_lags
from fdi_edu.dynamic.expansion import input_coefficients, state_terms
from fdi_edu.dynamic.parity import parity_residuals
from fdi_edu.dynamic.regressors import count_regressors, regressors
from fdi_edu.plants import StateSpace, activated_sludge, heated_rod


def random_plant(seed):
    rng = np.random.default_rng(seed)
    shapes = [(3, 3), (3, 2), (2, 3), (2, 2), (3, 6)]
    A, B, C, D, G = (rng.normal(size=shape) for shape in shapes)
    return StateSpace(0.15 * A, B, C, D, 0.08 * G), rng.uniform(-1, 1, (60, 2))


def test_the_simulator_is_equation_1():
    S, u = random_plant(0)
    q, y = np.zeros(3), []
    for now in u:
        y.append(S.C @ q + S.D @ now)
        q = S.A @ q + S.G @ np.kron(q, now) + S.B @ now
    assert np.allclose(S.respond(u), y)
    with pytest.raises(fdi.InputError, match="unstable"):
        S.respond(100 * u)


@pytest.mark.parametrize("i", range(6))
def test_the_expansion_is_exact(i):
    S, u = random_plant(i)
    H = input_coefficients(S.A, S.B, S.C, S.D, S.G, i, i)
    old = state_terms(S.A, S.C, S.G, S.states(u)[40 - i], u[40 - i : 40])
    assert np.allclose(H @ regressors(u, i, i)[40] + old, S.respond(u)[40])


def test_the_regressors_are_the_papers():
    u = random_plant(0)[1]
    u3, u2, u1, u0 = u[6:10]
    products = [np.kron(np.kron(u3, u2), u1), np.kron(u3, u2), np.kron(u3, u1), np.kron(u2, u1)]
    assert np.allclose(regressors(u, 3, 3)[9], np.concatenate([u3, u2, u1, u0, *products]))
    assert count_regressors(2, 20, 3) == 62
    for i, i1 in np.ndindex(4, 5):
        assert regressors(u, i, i1).shape[1] == count_regressors(2, i, i1)


def test_parity_ignores_the_state_and_passes_a_bias():
    S, u = heated_rod.SYSTEM, random_plant(0)[1]
    y = dlsim((S.A, S.B, S.C, S.D, 1), u, x0=[50, -20, 9])[1] + [0, 0.7, 0]
    r = parity_residuals(y, u, S.A, S.B, S.C, S.D, 5)
    assert np.isnan(r[:5]).all()
    assert np.allclose(r[5:], [0, 0.7, 0])
    with pytest.raises(fdi.InputError, match="more lags"):
        parity_residuals(y, u, S.A, S.B, S.C, S.D, 1)


def test_the_sludge_plant_is_its_balance():
    y, u = activated_sludge.simulate(200, noise=0)
    S = activated_sludge.STEADY_STATE + y.to_numpy()
    upstream = np.column_stack([30 + u["influent"], S[:, :2]])
    rate = upstream - S - 0.2 * (4 + u[["aeration"]].to_numpy()) * S
    assert np.allclose(np.diff(S, axis=0), rate[:-1] / 3)
    assert S.min() > 0
    assert activated_sludge.system().largest_gain(u) < 1


def test_j_is_the_printed_ratio_and_falls_with_the_products():
    y, u = activated_sludge.simulate(110)
    U = regressors(u.to_numpy(), 10, 2)[10:].T
    Pi = np.eye(100) - U.T @ np.linalg.inv(U @ U.T) @ U
    printed = np.linalg.norm(y[10:].T @ Pi, 2) / np.linalg.norm(np.ones((3, 100)) @ Pi, 2)
    J = search_lags(y, inputs=u, window=100, linear_lags=[10], centre=False)["J"][10]
    assert J[2] == pytest.approx(printed)
    y, u = activated_sludge.simulate(900)
    table = search_lags(y, inputs=u, window=223, linear_lags=[10], bilinear_lags=range(1, 6))
    assert table["J"][:4].is_monotonic_decreasing
    assert table.loc[(10, 5)].tolist() == [np.inf, 254]
