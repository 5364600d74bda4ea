import matplotlib
import pytest
from hypothesis import settings

from fdi_edu.plants import flow_network

matplotlib.use("agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=15, database=None)
settings.load_profile("seeded")


@pytest.fixture
def healthy():
    return flow_network.simulate(2000, seed=0)


@pytest.fixture
def today():
    return flow_network.simulate(300, seed=1)
