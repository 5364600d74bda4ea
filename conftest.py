"""Settings for every test and lesson. The suite has one process per core, so one thread each."""

import os

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(variable, "1")
