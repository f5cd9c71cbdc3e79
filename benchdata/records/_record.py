"""What is known of one run. The fields are the columns of `runs.csv`, in order."""

from dataclasses import dataclass
from typing import Literal, get_args

# An older release would take a run of a later protocol, or of a scenario, for a plain one.
# A higher format makes it refuse the run instead.
FORMAT_VERSIONS = {"contaminated": 1, "one_class": 2}
SCENARIO_FORMAT = NEWEST_FORMAT = 3
PROTOCOLS = tuple(FORMAT_VERSIONS)

Status = Literal["ok", "timeout", "out_of_memory", "infeasible", "error"]
STATUSES: tuple[Status, ...] = get_args(Status)


@dataclass(frozen=True, kw_only=True)
class RunRecord:
    """One row of `runs.csv`. docs/records.md describes each field."""

    dataset: str
    algorithm: str
    degree: int | None
    seed: int
    status: Status
    ap: float | None = None
    auroc: float | None = None
    train_time: float | None = None
    inference_time: float | None = None
    total_time: float | None = None
    peak_memory_mb: float | None = None
    message: str = ""
    timed: str = ""

    display_name: str
    samples: int
    features: int
    anomalies: int

    key: str
    data_hash: str
    test_size: float
    scaler: str
    target: str
    params: str  # JSON with sorted keys

    time_limit_s: float
    memory_limit_gb: float
    threads: int
    cpu: str
    commit: str
    versions: str  # JSON with sorted keys
    finished_at: str  # ISO 8601, UTC
    format_version: int = 1

    # The first release lacks these. They come last, so that its columns keep their places.
    protocol: str = "contaminated"
    suite: str = ""
    tuned_as: str = ""
    tuned_on: str = ""
    higher_is: str = ""
    code_hash: str = ""
    input: str = "array"
    suspended_s: float = 0.0

    # And release 1.1 lacks these.
    scenario: str = "none"
    seed_param: str = ""
    code_files: str = ""  # JSON
    revision: int = 0


def format_version(protocol: str, scenario: str) -> int:
    """The oldest format that can hold such a run."""
    return FORMAT_VERSIONS[protocol] if scenario == "none" else SCENARIO_FORMAT
