"""`too_slow.csv`, which lies beside a file of runs and lists the cases left out of it."""

from pathlib import Path

import pandas as pd

from analysis.sources._columns import NO_DEGREE, PAPER_PROTOCOL
from benchdata.records import read_sheet

STOPPED = "stopped at the limit"


def no_slow_cases() -> pd.DataFrame:
    columns = ["protocol", "dataset", "algorithm", "degree", "limit_s", "evidence", "was_stopped"]
    return pd.DataFrame(columns=columns).astype({"was_stopped": bool})


def read_too_slow(folder: Path) -> pd.DataFrame:
    """Return one row for each protocol, dataset, algorithm and degree that `folder` lists."""
    path = folder / "too_slow.csv"
    if not path.is_file():
        return no_slow_cases()
    sheet = read_sheet(path)
    sheet.require(("dataset", "algorithm", "evidence"))
    evidence = sheet.texts("evidence")
    cases = {
        "protocol": [protocol or PAPER_PROTOCOL for protocol in sheet.texts("protocol")],
        "dataset": sheet.names("dataset"),
        "algorithm": sheet.names("algorithm"),
        "degree": pd.Series(sheet.numbers("degree", whole=True)).fillna(NO_DEGREE).astype(int),
        "limit_s": sheet.numbers("limit_s"),
        "evidence": evidence,
        "was_stopped": [text.startswith(STOPPED) for text in evidence],
    }
    return pd.DataFrame(cases) if evidence else no_slow_cases()
