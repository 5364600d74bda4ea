"""Lesson 16: a hidden fault to diagnose."""

from fdi_edu.labs.mystery.lab import Mystery

__all__ = ["Mystery"]
