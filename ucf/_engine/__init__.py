"""The numerical core of UCF. docs/algorithm.md explains its three paths."""

from ucf._engine._measure import Measure

__all__ = ["Measure"]
