import numpy as np

from fdi_edu.plants import flow_network


def test_true_flows_balance_and_noise_has_its_size():
    exact, noisy = (flow_network.simulate(5000, noise=noise, seed=3) for noise in (0, 0.5))
    np.testing.assert_allclose(exact @ flow_network.BALANCES.T, 0, atol=1e-12)
    np.testing.assert_allclose((noisy - exact).std(), 0.5, rtol=0.05)
    assert (exact > 0).all(axis=None)
    assert noisy.equals(flow_network.simulate(5000, seed=3))
