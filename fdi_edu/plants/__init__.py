"""Seeded simulators. Each module has `simulate`, and `UNITS` for its sensors."""

from fdi_edu.plants import air_quality, eight_variables, flow_network, reactor

__all__ = ["air_quality", "eight_variables", "flow_network", "reactor"]
