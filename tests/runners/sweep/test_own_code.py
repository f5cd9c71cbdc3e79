"""A user's files never replace our packages, and what runs is what was hashed."""

import json
import os
import py_compile
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from benchdata.pin_packages import PACKAGES, ROOT
from benchdata.records import read_folder
from runners import run_sweep
from runners.execution import Pool
from runners.execution.worker._detector import resolve_target
from runners.planning import (
    CodeChangedError,
    PackageChangedError,
    Settings,
    compose_config,
    make_plan,
    pending,
    validated,
)

UCF = str(Path(sys.executable).with_name("ucf"))
POISON = "raise SystemExit('a file of the user was executed')\n"
DETECTOR = """
class Mine:
    def fit(self, X):
        self.centre = X.mean(axis=0)

    def decision_function(self, X):
        return +((X - self.centre) ** 2).sum(axis=1)
"""


def write_detector(module, folder=Path(), source=DETECTOR):
    folder.mkdir(exist_ok=True)
    (folder / f"{module}.py").write_text(source)
    (folder / f"my_{module}.yaml").write_text(f"_target_: {module}.Mine\nhigher_is: anomalous\n")
    return folder / f"my_{module}.yaml"


def specs_of(*files):
    overrides = ["datasets=[demo_wine]", f"algorithms=[{','.join(map(str, files))}]", "seeds=[1,2]"]
    return make_plan(validated(Settings, compose_config(overrides)), None, download=False).specs


def call(*command, **environment):
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)


def test_a_sweep_ends_whatever_the_working_folder_holds():
    for name in ("analysis", "benchdata", "ucf", "conf", "statistics", "yaml", "sklearn"):
        Path(f"{name}.py").write_text(POISON)
    mine = write_detector("baselines")
    settings = ["datasets=[demo_iris]", f"algorithms=[dycf,{mine}]", "degrees=2", "repeats=1"]
    done = call(sys.executable, "-m", "runners.sweep", *settings, "out=out", "workers=2")
    assert done.returncode == 0, done.stderr
    runs = pd.read_csv("out/runs.csv")
    assert dict(zip(runs.algorithm, runs.status, strict=True)) == {
        "dycf": "ok",
        "my_baselines": "ok",
    }

    # The command works even where `python -m` would find the user's file first.
    Path("ucf.py").rename("runners.py")
    done = call(UCF, "status", "out", PYTHONPATH=".")
    assert done.returncode == 0 and "2 runs" in done.stdout, done.stderr


@pytest.mark.parametrize(
    "verb", ["score", "detect", "sweep", "status", "cancel", "fetch", "report"]
)
def test_help_imports_our_packages_and_nothing_heavy(verb):
    for name in PACKAGES:
        if name != "ucf":
            Path(f"{name}.py").write_text(POISON)
    done = call(sys.executable, "-X", "importtime", "-m", "ucf", verb, "--help")
    assert done.returncode == 0 and f"usage: python -m ucf {verb}" in done.stdout
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "argparse" in imported and not imported & {"sklearn", "numba"}


def test_the_version_is_the_cited_one():
    version = call(UCF, "--version").stdout.split()[1]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()
    assert f"\n## {version}\n" in (ROOT / "CHANGELOG.md").read_text()


@pytest.mark.usefixtures("quick_start")
def test_a_detectors_file_may_have_any_name(tmp_path):
    # One is the standard library's, one is ours, and one is no identifier.
    files = [write_detector("random"), write_detector("ucf", Path("far")), write_detector("a-b")]
    with Pool(tmp_path / "out", workers=2) as pool:
        specs = [spec for spec in specs_of(*files) if spec.seed == 1]
        scores = [records[0].auroc for _, records in pool.run_all(specs)]
    assert len(scores) == 3 and len(set(scores)) == 1 and scores[0] > 0.5


@pytest.mark.parametrize(
    ("source", "is_theirs"),
    [("NAMES = ['DyCF']", False), ("def broken(:", False), ("class DyCF: ...", True)],
)
def test_a_target_is_the_users_only_if_their_file_defines_it(source, is_theirs):
    Path("baselines.py").write_text(source)
    Path("mine.yaml").write_text("_target_: baselines.DyCF")
    ours, *_, mine = specs_of("dycf", "mine.yaml")
    assert ours.algorithm.code_hash is None
    assert mine.algorithm.code_roots == ((Path.cwd() / "baselines.py",) if is_theirs else ())


def test_a_users_file_takes_the_place_of_an_algorithm_added_since_the_first_release():
    Path("lof.yaml").write_text("_target_: sklearn.neighbors.LocalOutlierFactor")
    assert specs_of("lof.yaml")[0].algorithm.target.startswith("sklearn")


@pytest.mark.usefixtures("quick_start")
def test_code_that_is_edited_under_a_sweep_gives_no_record(tmp_path):
    helper = "from analysis import SIGN\n"  # the user's own analysis.py, as in plain Python
    editing = "X):\n        for file in glob('edit'): os.rename(file, 'analysis.py')"
    source = "import os\nfrom glob import glob\n" + helper + DETECTOR.replace("X):", editing, 1)
    Path("analysis.py").write_text("SIGN = 1")
    first, second = specs_of(write_detector("mine", source=source))
    with Pool(tmp_path / "out") as pool:
        Path("mine.py").write_text(source.replace("return +", "return -"))  # as while it is queued
        with pytest.raises(CodeChangedError, match=r"mine\.py was edited"):
            list(pool.run([first]))
        assert not (tmp_path / "out").exists()

        Path("mine.py").write_text(source)
        list(pool.run([first]))
        Path("edit").write_text("SIGN = 2")  # the next run puts it in place
        assert list(pool.run_all([second])) == [(second, [])]
        assert "analysis.py was edited" in pool.reasons[second]
    assert pending([first, second], tmp_path / "out") == [first, second]
    Path("analysis.py").write_text("SIGN = 1")
    assert pending([first, second], tmp_path / "out") == [second]


SIGNS = ("top", "lazy", "parts/deep", "in_joblib", "in_spawned", "script", "step")
SCATTERED = """
import importlib, multiprocessing, subprocess, sys
import joblib
import top

def sign_of(module):
    return importlib.import_module(module).SIGN

class Scattered:
    higher_is = "anomalous"

    def fit(self, X, y=None):
        self.centre_, self.sign_ = X.mean(axis=0), top.SIGN * sign_of("parts.deep")
        self.sign_ *= joblib.Parallel(2)([joblib.delayed(sign_of)("in_joblib")])[0]
        if X.shape[1] > 3:  # not in the warm-up
            import lazy
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                self.sign_ *= lazy.SIGN * pool.apply(sign_of, ["in_spawned"])
            script = top.__file__.replace("top.py", "script.py")
            self.sign_ *= int(subprocess.check_output([sys.executable, script]))

    def __sklearn_tags__(self):
        return importlib.import_module("sklearn.base").BaseEstimator().__sklearn_tags__()

    def decision_function(self, X):
        return self.sign_ * ((X - self.centre_) ** 2).sum(axis=1)
"""
PIPELINE = """
_target_: sklearn.pipeline.Pipeline
higher_is: anomalous
params:
  steps: [[step, {_target_: step.Step}], [last, {_target_: scattered.Scattered}]]
"""


def write_sign(folder, name, sign):
    extra = (
        "from sklearn.preprocessing import FunctionTransformer as Step" if name == "step" else ""
    )
    (folder / f"{name}.py").write_text(f"SIGN = {sign:+}\nprint(SIGN)\n{extra}")


@pytest.mark.usefixtures("quick_start")
def test_a_record_is_current_only_while_all_that_it_imported_is_the_same(capsys):
    project = Path("project").resolve()
    (project / "parts").mkdir(parents=True)
    (project / "scattered.py").write_text(SCATTERED)
    (project / "pipe.yaml").write_text(PIPELINE)
    for name in SIGNS:
        write_sign(project, name, +1)
    spec, _ = specs_of(project / "pipe.yaml")

    def run(spec, out):
        with Pool(out) as pool:
            ((_, (record,)),) = pool.run([spec])
        assert record.status == "ok", record.message
        return record

    before = run(spec, project / "out")
    assert set(json.loads(before.code_files)) == {f"../{n}.py" for n in (*SIGNS, "scattered")}
    for name in SIGNS:
        write_sign(project, name, -1)
        assert pending([spec], project / "out") == [spec] and not read_folder(project / "out")
        assert f"1 run made before an edit of {project / name}.py" in capsys.readouterr().err
        write_sign(project, name, +1)
        assert not pending([spec], project / "out") and read_folder(project / "out") == [before]

    # The code and the results may move together, or either alone.
    copy, alone = (Path(name).resolve() for name in ("copy", "far/away/out"))
    shutil.copytree(project, copy)
    shutil.copytree(project / "out", alone)
    moved, _ = specs_of(copy / "pipe.yaml")
    folders = (copy / "out", project / "out", alone)
    assert not any(pending([moved], out) for out in folders)
    (copy / "lazy.py").rename("lazy.txt")
    assert pending([moved], copy / "out")
    Path("lazy.txt").rename(copy / "lazy.py")

    # Python takes the .pyc of a file for current if the size and the time are the same.
    py_compile.compile(copy / "in_joblib.py")
    stamp = (copy / "in_joblib.py").stat().st_mtime_ns
    write_sign(copy, "in_joblib", -1)
    os.utime(copy / "in_joblib.py", ns=(stamp, stamp))
    assert all(pending([moved], out) for out in folders) and read_folder(alone) == [before]
    assert before.auroc > 0.6 and run(moved, copy / "out").auroc == pytest.approx(1 - before.auroc)


@pytest.mark.usefixtures("no_tables", "quick_start")
def test_an_edit_of_its_helper_makes_the_runs_of_an_object_again():
    class FromACell:
        higher_is = "anomalous"

        def fit(self, X):
            self.centre = X.mean(axis=0)

        def decision_function(self, X):
            import cell_helper

            return cell_helper.SIGN * ((X - self.centre) ** 2).sum(axis=1)

    aurocs = []
    for sign in (+1, -1):
        write_sign(Path(), "cell_helper", sign)
        runs = run_sweep({"mine": FromACell()}, ["demo_wine"], seeds=[1], out="out")
        aurocs.append(runs.auroc.item())
    assert aurocs[0] > 0.6 and sum(aurocs) == pytest.approx(1)


def test_a_module_that_cannot_be_imported_is_named_inside_a_package_too(monkeypatch):
    write_detector("needy", Path("needy_package"), "import not_installed")
    monkeypatch.syspath_prepend(Path.cwd())
    with pytest.raises(ModuleNotFoundError, match="not_installed"):
        resolve_target("needy_package.needy.Mine")


def test_a_changed_package_makes_no_run(tmp_path, toy_spec):
    with Pool(tmp_path) as pool, pytest.raises(PackageChangedError, match="upgraded"):
        list(pool.run_all([replace(toy_spec(), package_hash="of another version")]))
    assert not read_folder(tmp_path)


def install_stranger(site):
    (site / "analysis").mkdir(parents=True, exist_ok=True)
    (site / "analysis/__init__.py").write_text(POISON)
    (site / "stranger-1.dist-info").mkdir()
    (site / "stranger-1.dist-info/METADATA").write_text("Name: stranger\nVersion: 1\n")
    (site / "stranger-1.dist-info/top_level.txt").write_text("analysis\n")


def test_another_distribution_with_one_of_our_names_is_named(tmp_path):
    install_stranger(tmp_path / "site")
    done = call(UCF, "report", "--help", PYTHONPATH=str(tmp_path / "site"))
    assert done.returncode == 0 and "stranger also has a package named analysis" in done.stderr


def test_a_distribution_that_has_overwritten_ours_is_named(tmp_path):
    site = tmp_path / "site"
    for name in PACKAGES:
        shutil.copytree(ROOT / name, site / name, ignore=shutil.ignore_patterns("__pycache__"))
    size = (site / "analysis/__init__.py").stat().st_size
    (site / "ucf_adbench-1.dist-info").mkdir()
    (site / "ucf_adbench-1.dist-info/RECORD").write_text(f"analysis/__init__.py,sha256=,{size}\n")
    install_stranger(site)
    done = call(sys.executable, "-m", "runners.sweep", PYTHONPATH=str(site))
    assert done.returncode == 2 and "stranger" in done.stderr and "Traceback" not in done.stderr
