"""The cost of one more sample, after many: our updates, a fresh fit, and statsmodels."""

import numpy as np
from statsmodels.regression.recursive_ls import RecursiveLS

import fdi_edu as fdi
from tests.benchmarks.timing import seconds, table

BASIS, STEPS = fdi.polynomial(2), 400  # enough steps to include the regular refits


def costs(seen):
    y = np.random.default_rng(0).normal(size=(seen + 4 * STEPS, 7))
    row = [f"{seen:,}"]
    for settings in ({"update": "recursive"}, {"update": "window", "window": 200}):
        stream = fdi.LST2Monitor(basis=BASIS, **settings).fit(y[:50]).stream()
        for sample in y[50:seen]:
            stream.step(sample)
        batches = iter(y[seen:].reshape(4, STEPS, 7))
        row.append(seconds(lambda s=stream, b=batches: [s.step(x) for x in next(b)], 3) / STEPS)
    row.append(seconds(lambda: fdi.LST2Monitor(basis=BASIS).fit(y[:seen]), 3))
    U = BASIS(np.arange(seen), seen / 2, seen / 2)
    with np.errstate(invalid="ignore"):  # its estimate of the noise, which we do not use
        row.append(seconds(lambda: RecursiveLS(y[:seen, 0], U).fit(), 1))
    return [row[0], *(f"{1000 * time:.2f} ms" for time in row[1:])]


if __name__ == "__main__":
    header = ["Samples seen", "Recursive", "Window of 200", "Fresh fit", "RecursiveLS, one sensor"]
    table(header, [costs(seen) for seen in (500, 5000, 50_000)])
