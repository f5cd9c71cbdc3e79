"""Hydra configuration of the sweep. This file makes the YAML part of the wheel."""
