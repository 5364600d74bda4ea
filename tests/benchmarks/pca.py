"""Fit, then T², SPE and alarms for new rows: PCAMonitor beside three other libraries."""

import warnings

import bibmon
import numpy as np
import pandas as pd
from process_improve.multivariate import PCA, MCUVScaler
from sklearn import decomposition, preprocessing

import fdi_edu as fdi
from tests.benchmarks.timing import seconds, table
from tests.support import gaussian

SPECTRUM = [*np.linspace(9, 3, 9), *np.geomspace(0.5, 0.01, 43)]


def ours(train, test):
    return fdi.PCAMonitor(n_components=9).fit(train).diagnose(test).alarm


def with_scikit_learn(train, test):
    """It has no limits, so only the two statistics are computed."""
    scaler = preprocessing.StandardScaler()
    model = decomposition.PCA(9).fit(scaler.fit_transform(train))
    z = scaler.transform(test)
    scores = model.transform(z)
    errors = z - model.inverse_transform(scores)
    return np.vecdot(scores, scores / model.explained_variance_), np.vecdot(errors, errors)


def with_process_improve(train, test):
    scaler = MCUVScaler().fit(train)
    model = PCA(9).fit(scaler.transform(train))
    return model.diagnose(scaler.transform(test)), model.spe_limit(0.99)


def with_bibmon(train, test):
    model = bibmon.PCA(9)
    model.fit(train)
    model.predict(test)


PEERS = {
    "scikit-learn": with_scikit_learn,
    "process-improve": with_process_improve,
    "bibmon": with_bibmon,
}

if __name__ == "__main__":
    warnings.simplefilter("ignore")  # the peers' deprecations
    rows = []
    for n_train, n_test, repeats in ((500, 960, 31), (100_000, 100_000, 3)):
        data = [
            pd.DataFrame(gaussian(SPECTRUM, n, seed)).add_prefix("x")
            for seed, n in enumerate((n_train, n_test))
        ]
        own, *others = (
            seconds(lambda f=f, d=data: f(*d), repeats) for f in (ours, *PEERS.values())
        )
        size = f"{n_train:,} / {n_test:,} × 52"
        rows.append([size, f"{1000 * own:.1f} ms", *(f"{time / own:.1f}×" for time in others)])
    table(["Training / test rows", "`PCAMonitor`", *(f"{name} takes" for name in PEERS)], rows)
