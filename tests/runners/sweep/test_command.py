import os
import re
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pytest

from benchdata.records._store import read_folder, record_path

ONE_SET = ("datasets=[demo_wine]", "out=out")


def stamps():
    return {path: path.stat().st_mtime_ns for path in Path("out").glob("records/*/*.json")}


def test_resuming_runs_only_what_is_missing_or_changed(sweep, toy_file, no_tables):
    command = (*ONE_SET, f"algorithms=[{toy_file()}]", "seeds=[1,2]")
    assert sweep(*command)[0] == 0
    first, first_stamps = Path("out/runs.csv").read_bytes(), stamps()

    assert "0 recorded, 2 to run" in sweep(*command, "algorithm.toy.params.order=1")[1]
    assert set(pd.read_csv("out/runs.csv").params) == {'{"order": 1}'}
    assert "2 recorded, 0 to run" in sweep(*command)[1]
    assert Path("out/runs.csv").read_bytes() == first
    assert first_stamps.items() <= stamps().items()

    status, printed = sweep(*command, "algorithm.toy.params.colour=1")
    assert status == 2 and "colour" in printed
    damaged, _ = read_folder("out")
    path = record_path(Path("out"), damaged.key)
    path.write_bytes(path.read_bytes()[:100])
    assert "1 recorded, 1 to run" in sweep(*command, "plan=true")[1]


def test_a_failure_is_a_result_and_a_lost_run_is_not(sweep, toy_file, no_tables):
    file = toy_file(grid={"act": ["behave", "raise"]})
    command = (*ONE_SET, f"algorithms=[{file}]", "seeds=[1]", "log_file=my.log")
    status, printed = sweep(*command)
    assert status == 0 and "1 ok, 1 error" in printed and "luck" in printed
    assert "toy(act=raise) on demo_wine, seed 1: error" in Path("my.log").read_text()
    assert "0 to run" in sweep(*command)[1]

    before = stamps()
    toy_file(grid={"act": ["behave", "raise", "SIGTERM"]})
    status, printed = sweep(*command, "retry=true")
    assert status == 1 and "1 recorded, 2 to run" in printed and "1 run(s) ended" in printed
    assert len(stamps().items() - before.items()) == 1
    assert len(pd.read_csv("out/runs.csv")) == 2


def test_an_interrupted_sweep_leaves_no_replaced_result(sweep, toy_file, no_tables, monkeypatch):
    command = (*ONE_SET, f"algorithms=[{toy_file()}]")
    sweep(*command, "seeds=[1,2]")

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("runners.execution.LocalLauncher.launch", interrupt)
    monkeypatch.setattr("runners.execution.LocalLauncher.check", lambda *_: None)
    assert sweep(*command, "seeds=[1]", "algorithm.toy.params.order=1")[0] == 130
    assert list(pd.read_csv("out/runs.csv").seed) == [2]


def test_a_record_that_cannot_be_written_is_lost_work(sweep, toy_file):
    Path("out").mkdir()
    Path("out/records").touch()
    status, printed = sweep(*ONE_SET, f"algorithms=[{toy_file()}]")
    assert status == 2 and "cannot write" in printed
    status, printed = sweep(*ONE_SET, "out=out/records/inside")
    assert status == 2 and "cannot write" in printed


@pytest.mark.parametrize(
    ("number", "in_warm_up"),
    [(signal.SIGINT, False), (signal.SIGKILL, False), (signal.SIGKILL, True)],
)
def test_a_killed_sweep_leaves_nothing_behind(
    toy_file, tmp_path, wait_for, is_gone, number, in_warm_up
):
    marks, scratch = tmp_path / "marks", tmp_path / "scratch"
    marks.mkdir()
    scratch.mkdir()
    params = {"marks": str(marks), "always": in_warm_up}
    file = toy_file(params=params, grid={"act": ["behave", "spawn"]})
    arguments = [*ONE_SET, f"algorithms=[{file}]", "seeds=[1]", "workers=1"]
    with subprocess.Popen(
        [sys.executable, "-m", "runners.sweep", *arguments],
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_for(lambda: any(marks.iterdir()) or process.poll() is not None)
            family = [child.pid for child in psutil.Process(process.pid).children(recursive=True)]
            os.killpg(process.pid, number)
            _, errors = process.communicate(timeout=120)
        finally:
            process.kill()
    assert len(family) >= 3
    wait_for(lambda: all(map(is_gone, family)) and not any(scratch.iterdir()))
    assert process.returncode == (130 if number == signal.SIGINT else -number)
    assert b"Traceback" not in errors
    assert [record.status for record in read_folder("out")] == ([] if in_warm_up else ["ok"])


def test_the_recipe_of_the_manual(sweep):
    page = (Path(__file__).parents[3] / "docs" / "extending.md").read_text()
    for name, content in re.findall(r"this as `(.+?)`:\n\n```\w+\n(.*?)```", page, re.S):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(content)
    Path("my_data").mkdir()
    generator = np.random.default_rng(0)
    for name, separator in [("pumps", ","), ("fans", ";")]:
        table = pd.DataFrame(generator.normal(size=(300, 4)), columns=list("abcd"))
        table.iloc[:10] = 12 * table[:10].div(np.linalg.norm(table[:10], axis=1), axis=0)
        table["state"] = ["faulty"] * 10 + ["fine"] * 290
        table.to_csv(f"my_data/{name}.csv", sep=separator, index=False)

    commands = re.findall(r"```sh\n(?:ucf |python -m runners\.)sweep (.*?)```", page, re.S)
    results = [sweep(*shlex.split(command.replace("\\\n", ""))) for command in commands]
    assert [status for status, _ in results] == [0, 0]

    runs = pd.read_csv("outputs/mine/runs.csv")
    assert len(runs) == 3 * 4 * 2 and set(runs.status) == {"ok"}
    assert runs[runs.dataset.isin(["pumps", "fans"])].auroc.min() > 0.95
    for name in ("ap_by_category", "ap_by_anomaly_ratio", "inference_time_by_category"):
        table = Path(f"outputs/mine/tables/{name}.csv").read_text()
        assert "LOF (n_neighbors=30)" in table and "centroid" in table
    assert "LOF (n_neighbors=10)" in results[0][1]
    assert any(Path("outputs/mine/figures").iterdir())
    quick = pd.read_csv("outputs/quick/runs.csv")
    assert set(quick.params) == {'{"n_neighbors": 10}', '{"order": 1}'}
