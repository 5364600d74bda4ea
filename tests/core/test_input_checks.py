import numpy as np
import pandas as pd
import pytest

import fdi_edu as fdi


def with_cell(data, value):
    spoiled = data.astype({"F3": object})
    spoiled.loc[7, "F3"] = value
    return spoiled


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda d: with_cell(d, "Bad"), "'F3' holds 'Bad' in row 7.*to_numeric"),
        (lambda d: with_cell(d, "Bad").astype({"F3": str}), "'F3' holds 'Bad' in row 7"),
        (lambda d: with_cell(d, np.inf), "'F3' is infinite in row 7.*replace"),
        (lambda d: d.assign(when=pd.Timestamp("2020")), "'when'.*make it the index"),
        (lambda d: d.assign(F2=1j), "'F2'.*not a real number"),
        (lambda d: d.assign(F2=0.1), "Constant.*'F2'.*drop"),
        (lambda d: d.assign(F2=0), "Constant.*'F2'"),
        (lambda d: d.assign(F2=np.nan), "No training row is complete.*'F2'"),
        (lambda d: d[:1], "Too few rows.*there are 1"),
        (lambda d: d[:20].T, "Too few rows.*samples are in rows"),
        (lambda d: d[:0], "empty"),
        (lambda d: d["F1"], "to_frame"),
        (lambda d: d[["F1"]], "at least two columns"),
        (lambda d: d[["F1", "F1", "F2"]], "named 'F1'"),
        (lambda d: [[1, 2], [3]], "differ in length"),
        (lambda d: fdi.plants.flow_network.simulate(noise=0), "exactly collinear.*rank 3"),
    ],
)
def test_bad_training_data_names_cause_and_remedy(healthy, spoil, message):
    with pytest.raises(fdi.InputError, match=message):
        fdi.PCAMonitor().fit(spoil(healthy))


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        *[({"n_components": n}, "from 1 to 5") for n in (0, 6, -1, 2.5, True, "auto", None)],
        *[({"alpha": a}, "alpha=0.01") for a in (0, 0.99, "1%")],
        ({"limits": "magic"}, "'theory', 'empirical', 'cross-validated'"),
    ],
)
def test_bad_settings_are_refused_by_fit_not_by_the_constructor(healthy, setting, message):
    monitor = fdi.PCAMonitor(**setting)
    with pytest.raises(fdi.InputError, match=message):
        monitor.fit(healthy)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda d: d.drop(columns="F2"), "Missing column 'F2'"),
        (lambda d: d.assign(extra=1), "Unknown column 'extra'"),
        (lambda d: d.to_numpy()[:, :5], "5 columns.*fitted on 6"),
        (lambda d: d.iloc[0], r"iloc\[\[k\]\]"),
    ],
)
def test_bad_data_at_diagnosis(healthy, today, spoil, message):
    with pytest.raises(fdi.InputError, match=message):
        fdi.PCAMonitor().fit(healthy).diagnose(spoil(today))


def test_unfitted_monitor(today):
    with pytest.raises(fdi.NotFittedError, match="Call fit"):
        fdi.PCAMonitor().diagnose(today)


def test_incomplete_training_rows_are_counted_and_left_out(healthy):
    gappy = fdi.inject(healthy, fdi.Dropout("F2", start=5, end=12))
    with pytest.warns(fdi.DataWarning, match="7 of 2000.*'F2'") as caught:
        monitor = fdi.PCAMonitor().fit(gappy.astype("Float64"))
    assert caught[0].filename == __file__
    np.testing.assert_allclose(monitor.model_.mean, gappy.dropna().mean())


def test_a_failed_fit_keeps_the_previous_one(healthy, today):
    monitor = fdi.PCAMonitor(limits="cross-validated").fit(healthy)
    before = monitor.diagnose(today).statistics
    with pytest.raises(fdi.InputError, match="cross-validation"):
        monitor.fit(healthy[:9])
    assert monitor.diagnose(today).statistics.equals(before)
