import pytest

import fdi_edu as fdi
from fdi_edu.data import tennessee_eastman as te
from tests.support import require

# Yin, Ding, Haghani, Hao and Zhang (2012): per cent detected by PCA, faults 1 to 15.
PUBLISHED = [
    99.88,
    98.75,
    12.88,
    100,
    33.63,
    100,
    100,
    98,
    8.38,
    60.5,
    78.88,
    99.13,
    95.38,
    100,
    14.13,
]


@pytest.fixture(autouse=True)
def _data():
    require(te.SOURCE)


def test_published_detection_rates():
    monitor = fdi.PCAMonitor(n_components=9).fit(te.load(0, "train")[te.CONTINUOUS])
    alarms = [monitor.diagnose(te.load(fault)[te.CONTINUOUS]).alarm for fault in range(1, 16)]
    ours = [100 * alarm[te.FAULT_START :].mean() for alarm in alarms]
    assert ours == pytest.approx(PUBLISHED, abs=0.15)


def test_shapes_and_names():
    training = te.load(0, "train")
    assert (training.shape, te.load(1, "train").shape, len(te.load(21))) == (
        (500, 52),
        (480, 52),
        960,
    )
    assert training.columns.get_indexer(te.CONTINUOUS).tolist() == [*range(22), *range(41, 52)]
    assert training["reactor temperature"].mean() == pytest.approx(120.4, abs=0.1)
    with pytest.raises(fdi.InputError, match="fault must be one of"):
        te.load(22)
