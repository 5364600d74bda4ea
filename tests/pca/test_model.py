import numpy as np
import pytest
from sklearn.decomposition import PCA

from fdi_edu.pca import vre
from fdi_edu.pca.fit import fit_pca
from tests.support import gaussian


@pytest.mark.parametrize("scale", [True, False])
def test_model_matches_scikit_learn(healthy, scale):
    model = fit_pca(healthy.to_numpy(), 3, scale)
    oracle = PCA(svd_solver="full").fit(healthy / healthy.std() if scale else healthy)
    np.testing.assert_allclose(model.eigenvalues, oracle.explained_variance_)
    np.testing.assert_allclose(model.loadings, oracle.components_.T, atol=1e-9)


@pytest.mark.parametrize("ell", range(1, 6))
def test_vre_is_the_variance_of_the_printed_reconstruction(healthy, ell):
    model = fit_pca(healthy.to_numpy(), ell)
    z, C = model.standardise(healthy), model.principal_loadings @ model.principal_loadings.T
    rebuilt = z @ (C - np.diag(np.diag(C))) / (1 - np.diag(C))  # eq. (7)
    expected = (z - rebuilt).var(axis=0, ddof=1)
    readable = vre.reconstruction_error(model.covariance, model.residual_projector)
    np.testing.assert_allclose(readable, expected)
    assert vre.vre(model.eigenvalues, model.loadings)[ell - 1] == pytest.approx(expected.sum())


@pytest.mark.parametrize("rank", [1, 2, 4])
def test_vre_finds_the_rank(rank):
    x = gaussian([3.0] * rank + [0.01] * (10 - rank), 1000, seed=0)
    assert fit_pca(x).n_components == rank


def test_an_unrelated_sensor_does_not_decide_the_number_of_components(healthy):
    x = healthy.assign(other=np.random.default_rng(7).normal(size=2000)).to_numpy()
    model = fit_pca(x)
    assert model.n_components == 4
    assert vre.reconstructible(model).tolist() == [True] * 6 + [False]
    assert vre.vre(model.eigenvalues, model.loadings).argmin() + 1 < 4  # eq. (9) alone fails
