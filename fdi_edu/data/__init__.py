"""Public data sets, found on this machine or downloaded on first use."""

from fdi_edu.data import beijing, tennessee_eastman
from fdi_edu.data.sources import DataUnavailableError

__all__ = ["DataUnavailableError", "beijing", "fetch", "tennessee_eastman"]


def fetch() -> None:
    """Download every file that is not on this machine yet."""
    for source in (tennessee_eastman.SOURCE, beijing.SOURCE):
        for name in source.checksums:
            source.fetch(name)
