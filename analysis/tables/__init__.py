"""Builders of the report's tables."""

from analysis.tables._agreement import reproduction_tables
from analysis.tables._audit import failure_tables, provenance_tables, too_slow_sentence
from analysis.tables._context import Context, data_notes, study_notes, tuned_on_notes
from analysis.tables._datasets import (
    chosen_points_sentence,
    chosen_points_table,
    dataset_tables,
    heat_map,
    properties_table,
    scenario_table,
)
from analysis.tables._fair import detail_tables, means_by_degree, ranking_table
from analysis.tables._groups import GROUPINGS, group_table, machines_note
from analysis.tables._model import DAGGER, DASH, EMPTY, Cell, Row, Table, file_stem, shortened
from analysis.tables._standing import front_table, grid_points_table, standing_table, unranked_note

__all__ = [
    "DAGGER",
    "DASH",
    "EMPTY",
    "GROUPINGS",
    "Cell",
    "Context",
    "Row",
    "Table",
    "chosen_points_sentence",
    "chosen_points_table",
    "data_notes",
    "dataset_tables",
    "detail_tables",
    "failure_tables",
    "file_stem",
    "front_table",
    "grid_points_table",
    "group_table",
    "heat_map",
    "machines_note",
    "means_by_degree",
    "properties_table",
    "provenance_tables",
    "ranking_table",
    "reproduction_tables",
    "scenario_table",
    "shortened",
    "standing_table",
    "study_notes",
    "too_slow_sentence",
    "tuned_on_notes",
    "unranked_note",
]
