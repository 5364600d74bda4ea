"""Settings for every test and lesson. The suite has one process per core, so one thread each."""

import os

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(variable, "1")


def pytest_runtest_setup(item):
    """Skip the case studies whose data is not on this machine."""
    from fdi_edu import data
    from tests.support import require

    needs = {"13": data.tennessee_eastman.SOURCE, "14": data.beijing.SOURCE}
    if item.path.suffix == ".ipynb" and item.path.name[:2] in needs:
        require(needs[item.path.name[:2]])
