import numpy as np
import pytest
from scipy.linalg import subspace_angles

import fdi_edu as fdi
from fdi_edu.pca.structured import matching_faults, row_weights
from fdi_edu.plants import air_quality, eight_variables, flow_network, reactor
from tests.support import gaussian


def fitted(feed_forward=True, **settings):
    record = reactor.simulate_fault("TCin", 2.0, 200, feed_forward=feed_forward, seed=2)
    monitor = fdi.StructuredResidualMonitor(n_components=3, **settings)
    return monitor.fit(reactor.simulate(1000, feed_forward=feed_forward), {"TCin": record})


def degrees(a, b):
    return np.degrees(subspace_angles(a, b).max())


@pytest.fixture(scope="module")
def monitor():
    return fitted()


@pytest.mark.parametrize(("fault", "size"), reactor.FAULT_SIZES.items())
def test_each_of_the_seven_faults_is_the_sole_candidate(monitor, fault, size):
    found = monitor.diagnose(reactor.simulate_fault(fault, size, 1000, seed=3)).candidates
    assert np.mean([sets == ((fault,),) for sets in found]) >= 0.9


def test_the_bank_holds_alpha():
    spectrum = [8, 5, 3, 0.2, 0.1, 0.1, 0.05]
    monitor = fdi.StructuredResidualMonitor(n_components=3).fit(gaussian(spectrum, 5000, 0))
    assert 0.006 < monitor.diagnose(gaussian(spectrum, 30_000, 1)).alarm.mean() < 0.018


def test_the_two_algorithms_agree(monitor):
    assert degrees(monitor.mappings_["TCin"], fitted(extraction="data").mappings_["TCin"]) < 1.5


@pytest.mark.parametrize("extraction", ["residuals", "data"])
def test_a_fault_of_two_dimensions(extraction):
    spectrum, rng = [9, 6, *[0.01] * 6], np.random.default_rng(0)
    directions = rng.normal(size=(2, 8))
    record = gaussian(spectrum, 400, 1) + rng.normal(0, 2, (400, 2)) @ directions
    monitor = fdi.StructuredResidualMonitor(
        n_components=2, scale=False, extraction=extraction, fault_dimensions={"wear": 2}
    ).fit(gaussian(spectrum, 2000, 0), {"wear": record})
    true = monitor.model_.residual_loadings.T @ directions.T
    assert degrees(monitor.mappings_["wear"], true) < 1
    later = gaussian(spectrum, 200, 2) + [3, -2] @ directions
    assert monitor.diagnose(later).suspects().most_common(1)[0][0] == ("wear",)


def test_weights_are_blind_at_the_zeros_only(monitor):
    ones, seen = monitor.incidence_.to_numpy(dtype=bool), monitor.sensitivity_.to_numpy()
    assert seen[~ones].max() < 1e-12 < 0.05 < seen[ones].min()


def test_without_feed_forward_two_faults_tie():
    monitor = fitted(feed_forward=False)
    assert degrees(monitor.mappings_["Tin"], monitor.mappings_["TCin"]) < 1
    found = monitor.diagnose(reactor.simulate_fault("TCin", 2.0, feed_forward=False)).candidates
    assert np.mean([set(sets) == {("Tin",), ("TCin",)} for sets in found]) > 0.9


def test_the_papers_matrix_is_infeasible_here_and_can_be_mended(monitor):
    with pytest.raises(fdi.InputError, match="r4: whatever is blind to Tin, TCin is blind to FC"):
        fitted(incidence=reactor.PAPER_INCIDENCE)
    mended = reactor.PAPER_INCIDENCE.copy()
    mended.loc["r1", ["CA", "TCin"]] = mended.loc["r3", "T"] = mended.loc["r4", "FC"] = 0
    result = fitted(incidence=mended).diagnose(reactor.simulate_fault("TCin", 2.0))
    assert result.suspects().most_common(1)[0][0] == ("TCin",)
    mended.loc["r2", "Tin"] = 0
    assert "condition 11" in monitor.objections(mended)["r2"]


@pytest.mark.parametrize(
    ("plant", "n_components", "size", "twins", "hidden"),
    [
        (flow_network, 3, 15, set(), set()),
        (eight_variables, 4, 3, {"x3", "x7"}, {"x8"}),
        (air_quality, 8, 400, set(), set()),
    ],
)
def test_design_on_other_plants(plant, n_components, size, twins, hidden):
    monitor = fdi.StructuredResidualMonitor(n_components=n_components, scale=False)
    monitor.fit(plant.simulate(2000))
    for name in set(plant.SENSORS) - hidden:
        found = monitor.diagnose(fdi.inject(plant.simulate(100, seed=1), fdi.Bias(name, size)))
        expected = {(twin,) for twin in (twins if name in twins else {name})}
        assert np.mean([set(sets) == expected for sets in found.candidates]) >= 0.9, name


def test_an_incomplete_code_gives_a_tie():
    incidence = ~np.eye(3, dtype=bool)
    fired = np.array([[0, 1, 1], [0, 0, 1], [1, 1, 1]], dtype=bool)
    assert matching_faults(fired, incidence).tolist() == [[1, 0, 0], [1, 1, 0], [0, 0, 0]]


def test_refusals_leave_the_fit_whole():
    monitor, healthy = fitted(), reactor.simulate(500)
    for fault_data, message in [
        ({"noise": reactor.simulate(seed=4)}, "hardly shows"),
        ({"T": healthy}, "name of sensor 'T'"),
        ([healthy], "maps each fault's name"),
    ]:
        with pytest.raises(fdi.InputError, match=message):
            monitor.fit(healthy, fault_data)
    assert "TCin" in monitor.incidence_
    with pytest.raises(fdi.InputError, match="one column for each sensor"):
        fitted(incidence=np.ones((3, 4)))


def test_the_weights_do_not_depend_on_the_signs_of_the_components():
    monitor = fdi.StructuredResidualMonitor().fit(fdi.plants.air_quality.simulate(800, seed=0))
    variances = monitor.model_.residual_variances
    signs = np.random.default_rng(0).choice([-1, 1], len(variances))
    mirrored = [phi * signs[:, None] for phi in monitor.mappings_.values()]
    for row, weights in zip(monitor.incidence_.to_numpy(dtype=bool), monitor.weights_, strict=True):
        cosine = (row_weights(mirrored, row, variances) * signs) @ weights
        assert abs(cosine) == pytest.approx(1)
