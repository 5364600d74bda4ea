import numpy as np
import pandas as pd
import pytest
from scipy import stats

import fdi_edu as fdi
from fdi_edu import comparison
from fdi_edu.comparison.study import DURATION, START


def test_a_trial_equals_the_same_experiment_by_hand():
    trial = comparison.run("water", "PCA", types="bias", sizes=5, runs=2).iloc[1]
    data = fdi.plants.flow_network.simulate(600 + START + DURATION, seed=1)
    monitor = fdi.PCAMonitor(alpha=0.005).fit(data[:600])
    result = monitor.diagnose(fdi.inject(data[-DURATION:], fdi.Bias(trial["sensor"], 2.5)))
    assert 0 < trial["detection"] == pytest.approx(100 * result.alarm.mean())
    assert trial["isolation"] == pytest.approx(100 * result.suspects()[trial["sensor"],] / DURATION)
    assert trial["false alarms"] == 100 * monitor.diagnose(data[600:]).alarm.mean()
    assert not hasattr(comparison.METHODS["PCA"], "model_")


def test_the_interval_is_students_over_runs_and_not_over_rows():
    rates = np.random.default_rng(0).uniform(30, 60, (6, 3))
    trials = pd.DataFrame(
        {"method": "m", "run": np.repeat(range(6), 3), "detection": rates.ravel()}
    )
    summary = comparison.summarise(trials, "detection", "method").loc["m"]
    expected = stats.ttest_1samp(rates.mean(axis=1), 0).confidence_interval()
    assert (summary["low"], summary["high"]) == pytest.approx(expected)


def test_own_monitors_meet_the_same_faults_and_a_seed_changes_them():
    methods = {"$x^$": fdi.DynamicPCAMonitor(lags=4), "bilinear": fdi.BilinearMonitor()}
    trials = comparison.run(["rod", "water"], methods, types="noise", runs=3)
    assert (trials.groupby(["plant", "run"])["sensor"].nunique() == 1).all()
    assert set(trials.query("method == 'bilinear'")["plant"]) == {"rod"}
    assert not trials.equals(
        comparison.run(["rod", "water"], methods, types="noise", runs=3, seed=1)
    )
    summary = comparison.summarise(trials, "delay", ["plant", "method"])
    rod, water = fdi.plots.intervals({"delay": summary})
    rod.figure.canvas.draw()
    assert list(rod.lines[0].get_xdata()) == list(summary.loc["rod", "mean"])
    assert [text.get_text() for text in water.texts] == ["does not apply"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"plants": ["sea"]}, "'water'"),
        ({"types": ["leak"]}, "'bias'"),
        ({"runs": 1}, "runs"),
        ({"plants": ["water"], "methods": ["bilinear"]}, "plant with inputs"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(fdi.InputError, match=message):
        comparison.run(**arguments)


def test_progress_counts_the_runs_and_changes_no_result(capsys):
    study = {"plants": ["water", "rod"], "methods": ["PCA"], "types": ["bias"], "runs": 3}
    silent = comparison.run(**study)
    assert capsys.readouterr().out == ""
    assert comparison.run(**study, progress=True).equals(silent)
    assert "0/6" in capsys.readouterr().out
