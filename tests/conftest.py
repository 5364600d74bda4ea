import matplotlib
import pytest
from hypothesis import settings
from ipywidgets import Widget

from fdi_edu.plants import flow_network

matplotlib.use("agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=15, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _close_widgets():
    """ipywidgets keeps every widget alive until it is closed, and with it the lab."""
    yield
    Widget.close_all()


@pytest.fixture
def healthy():
    return flow_network.simulate(2000, seed=0)


@pytest.fixture
def today():
    return flow_network.simulate(300, seed=1)
