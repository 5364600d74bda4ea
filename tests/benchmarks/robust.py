"""The robust fit beside scikit-learn's minimum covariance determinant."""

import numpy as np
from sklearn.covariance import MinCovDet

import fdi_edu as fdi
from tests.benchmarks.timing import peak_megabytes, seconds, table
from tests.support import gaussian


def contaminated(n_samples):
    x = gaussian([*np.linspace(9, 3, 5), *[0.05] * 15], n_samples, seed=0)
    x[: n_samples // 5, 0] += 5
    return x


if __name__ == "__main__":
    small, large = contaminated(1000), contaminated(100_000)
    monitor = fdi.PCAMonitor(n_components=5, robust=True)
    ours = seconds(lambda: monitor.fit(small))
    theirs = seconds(lambda: MinCovDet(random_state=0).fit(small), repeats=3)
    table(
        ["Size", "Robust fit", "MinCovDet", "Faster by"],
        [
            [
                "1,000 × 20",
                f"{1000 * ours:.0f} ms",
                f"{1000 * theirs:.0f} ms",
                f"{theirs / ours:.0f}×",
            ]
        ],
    )
    time, memory = (
        seconds(lambda: monitor.fit(large), 1),
        peak_megabytes(lambda: monitor.fit(large)),
    )
    table(
        ["Size", "Robust fit", "Peak memory"],
        [["100,000 × 20", f"{time:.1f} s", f"{memory:.0f} MB"]],
    )
