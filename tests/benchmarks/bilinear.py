"""The bilinear residual beside the printed formula, at the paper's sizes."""

import fdi_edu as fdi
from fdi_edu.dynamic.projection import printed_residual
from fdi_edu.dynamic.regressors import regressors
from tests.benchmarks.timing import seconds, table

if __name__ == "__main__":
    y, u = (part.to_numpy() for part in fdi.plants.activated_sludge.simulate(2242))
    monitor = fdi.BilinearMonitor(linear_lags=20, bilinear_lags=3, window=223)
    U, ends = regressors(u, 20, 3), range(243, len(y) + 1)
    printed = seconds(
        lambda: [printed_residual(y[k - 223 : k].T, U[k - 223 : k].T) for k in ends], 3
    )
    diagnose = monitor.fit(y, inputs=u).for_inputs(u)
    times = {
        "Y Π Z as printed": printed,
        "`residuals`": seconds(lambda: monitor.residuals(y, inputs=u)),
        "new outputs, same inputs (`for_inputs`)": seconds(lambda: diagnose(y)),
    }
    rows = [
        [name, f"{1e6 * t / len(ends):.1f} µs", f"{printed / t:.0f}×"] for name, t in times.items()
    ]
    table(["i = 20, i₁ = 3, L = 223", "Per sample", "Faster by"], rows)
