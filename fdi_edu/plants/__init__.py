"""Seeded simulators. Each module has `simulate`, and `UNITS` for its sensors."""

from fdi_edu.plants import flow_network

__all__ = ["flow_network"]
