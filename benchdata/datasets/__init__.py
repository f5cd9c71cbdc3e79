"""The datasets of a sweep: catalogues, downloads and tasks.

Importing this folder loads neither pandas, SciPy nor scikit-learn.
"""

from benchdata.datasets._catalogue import (
    CATEGORIES,
    RATIO_GROUPS,
    CatalogueEntry,
    adbench_catalogue,
    category,
    first_release_suites,
    ratio_group,
)
from benchdata.datasets._dataset import Dataset
from benchdata.datasets._download import data_root, download_files, fetch_file, file_sha256
from benchdata.datasets._resolve import look_up, resolve_datasets, suggest_name
from benchdata.datasets._split import (
    COPIES_OF_ANOMALIES,
    MIXTURE_SCENARIOS,
    SCENARIOS,
    Design,
    check_split,
)
from benchdata.datasets._user_catalogue import complete_catalogue

__all__ = [
    "CATEGORIES",
    "COPIES_OF_ANOMALIES",
    "MIXTURE_SCENARIOS",
    "RATIO_GROUPS",
    "SCENARIOS",
    "CatalogueEntry",
    "Dataset",
    "Design",
    "adbench_catalogue",
    "category",
    "check_split",
    "complete_catalogue",
    "data_root",
    "download_files",
    "fetch_file",
    "file_sha256",
    "first_release_suites",
    "look_up",
    "ratio_group",
    "resolve_datasets",
    "suggest_name",
]
