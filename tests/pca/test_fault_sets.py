from itertools import combinations

import numpy as np
import pytest

import fdi_edu as fdi
from fdi_edu.pca.isolability import rcond
from fdi_edu.plants import eight_variables as plant
from tests.support import gaussian

CLEAN = plant.simulate()
DATA = fdi.inject(CLEAN, *plant.faults(CLEAN))


@pytest.fixture(scope="module")
def monitor():
    return fdi.ReconstructionMonitor(n_components=4, scale=False, robust=True).fit(DATA)


def test_table_1(monitor):
    table = [0.846, 0.712, 0.462, 0.712, 0.404, 0.404, 0.462, 0]
    exact = np.diag(np.linalg.pinv(plant.RELATIONS) @ plant.RELATIONS.to_numpy())
    assert np.allclose(exact, table, atol=5e-4)
    assert np.allclose(monitor.isolability().visibility, table, atol=5e-3)


def test_counts_and_groups(monitor):
    analysis = monitor.isolability()
    assert (analysis.n_sets, analysis.n_reconstructible, len(analysis.isolable)) == (162, 81, 21)
    assert np.bincount([len(R) for R in analysis.isolable]).tolist() == [0, 5, 10, 6]
    assert analysis.undetectable == ("x8",)
    assert analysis.groups == [("x3", "x7"), ("x2", "x4", "x5", "x6")]
    assert "{x3, x7} {x2, x4, x5, x6}" in repr(analysis)
    assert rcond(monitor.model_.residual_projector, [2, 6]) < 0.01
    assert len(fdi.plots.isolability(analysis).lines) == len(analysis.worth_testing)


def test_sets_in_one_class_leave_the_same_spe(monitor):
    for first, *others in monitor.isolability().indistinguishable:
        for other in others:
            left = monitor.spe_after(DATA, first), monitor.spe_after(DATA, other)
            assert np.allclose(*left, rtol=0.1, atol=0.5 * monitor.limits_["SPE"])


def test_table_3(monitor):
    cleared = [
        [
            monitor.spe_after(DATA[rows], R).median() <= monitor.limits_["SPE"]
            for rows, _ in plant.INTERVALS.values()
        ]
        for _, R in plant.INTERVALS.values()
    ]
    assert np.array_equal(cleared, [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [1, 0, 0, 1]])


def test_the_search_equals_trying_every_set():
    spectrum = [9, 5, 3, 0.02, 0.02, 0.01, 0.01]
    monitor = fdi.ReconstructionMonitor(n_components=3).fit(gaussian(spectrum, 500, 0))
    rng = np.random.default_rng(1)
    data = gaussian(spectrum, 60, 1) + rng.normal(0, 2, (60, 7)) * (rng.random((60, 7)) < 0.3)
    sets = [R for size in (1, 2, 3) for R in combinations(range(7), size)]
    left = {R: monitor.spe_after(data, R) for R in sets}
    result = monitor.diagnose(data)
    assert result.alarm.sum() > 40
    for k in np.flatnonzero(result.alarm):
        clear = [R for R in sets if left[R][k] <= monitor.limits_["SPE"]]
        minimal = [R for R in clear if not any(set(S) < set(R) for S in clear)]
        assert list(result.candidates[k]) == sorted(minimal, key=lambda R: (len(R), left[R][k]))


def test_the_number_of_sets_is_bounded():
    data = gaussian([9] * 5 + [0.1] * 47, 300, 0)
    assert fdi.ReconstructionMonitor(n_components=5).fit(data).max_faults_ == 2
    with pytest.raises(fdi.InputError, match="294,203 sets"):
        fdi.ReconstructionMonitor(n_components=5, max_faults=4).fit(data)
    with pytest.raises(fdi.InputError, match="up to 3 at most"):
        fdi.ReconstructionMonitor(n_components=4, max_faults=4).fit(CLEAN)
