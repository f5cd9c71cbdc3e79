"""Hydra configuration of the sweep. Hydra needs this file to find the YAML in a wheel."""
