import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchdata.datasets._catalogue import adbench_catalogue
from runners.planning import Settings, count_runs, make_plan, validated
from runners.planning._compose import _as_typed, choices_in, compose_config

FIFTEEN = {
    *("ucf", "dycf", "dycg", "kernelcf_lin", "kernelcf_rbf", "knn", "cblof", "kde", "hbos"),
    *("ecod", "gmm", "ocsvm", "loda", "pca", "iforest"),
}
PUBLISHED = {"kernelcf_lin_published", "kernelcf_rbf_published"}


def specs_of(*overrides):
    return make_plan(validated(Settings, compose_config(overrides)), None, download=False).specs


def keys_of(*overrides):
    return {key for spec in specs_of("datasets=[wine]", *overrides) for key in spec.keys}


@pytest.mark.parametrize(
    ("experiment", "datasets", "algorithms"),
    [
        ("demo", 5, FIFTEEN),
        ("small", 12, FIFTEEN | PUBLISHED),
        ("paper", 47, FIFTEEN - {"kernelcf_lin", "kernelcf_rbf"} | PUBLISHED),
        ("fair", 47, FIFTEEN | {"ucf_default", "ucg"}),
    ],
)
def test_experiments(experiment, datasets, algorithms):
    specs = specs_of(f"experiment={experiment}")
    assert len({spec.dataset for spec in specs}) == datasets
    assert {spec.algorithm.name for spec in specs} == algorithms


def test_the_paper_has_as_many_runs_as_lie_behind_its_tables():
    assert count_runs(specs_of("experiment=paper")) == 6345


@pytest.mark.parametrize("category", ["Small", "Medium", "Large", "High-dimensional"])
def test_collections_match_the_catalogue(category):
    config = compose_config(["experiment=paper", f"dataset={category.lower().replace('-', '_')}"])
    entries = adbench_catalogue().values()
    assert config["datasets"] == [entry.name for entry in entries if entry.category == category]


def test_planning_writes_nothing_and_imports_nothing_heavy(tmp_path):
    Path("conf").mkdir()  # it must not shadow ours
    command = [sys.executable, "-X", "importtime", "-m", "runners.sweep"]
    done = subprocess.run(
        [*command, "experiment=fair", "plan=true"], capture_output=True, text=True
    )
    assert done.returncode == 0 and "6815 to run" in done.stdout
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "hydra" in imported
    assert not imported & {"pandas", "sklearn", "matplotlib", "numba", "scipy"}
    assert list(tmp_path.rglob("*")) == [tmp_path / "conf"]


def test_a_key_follows_the_result_and_nothing_else():
    base = ("algorithms=[knn]", "seeds=[1]")
    alike = ("limits.time_s=5", "threads=2", "algorithm.knn.display_name=K", "data_dir=elsewhere")
    assert keys_of(*base, "experiment=paper", "scaler=standard", *alike) == keys_of(*base)
    changes = [
        *("test_size=0.2", "scaler=minmax", "seeds=[2]", "datasets=[glass]"),
        *("algorithm.knn.params.n_neighbors=9", "algorithm.knn.higher_is=normal"),
        *("protocol=one_class", "algorithm.knn={takes_tables:true,scaler:standard}"),
    ]
    assert len(keys_of(*base).union(*(keys_of(*base, c) for c in changes))) == 1 + len(changes)


def test_keys_never_change():
    assert keys_of("algorithms=[ucf]", "degrees=2", "seeds=42") == {
        "c6d14a03fae2d619e66efe1ed51ef700"
    }


def test_editing_ones_own_module_changes_the_key(toy_file):
    before = keys_of(f"algorithms={toy_file()}")
    with Path("toy_detectors.py").open("a") as module:
        module.write("\nEDITED = True\n")
    assert not before & keys_of("algorithms=toy.yaml")


def test_degrees_restrict_and_keep_their_keys():
    chosen = ("algorithms=[ucf,dycf,knn]", "seeds=[1]")
    specs = specs_of("datasets=[wine]", *chosen, "degrees=[8,2]")
    assert [(s.algorithm.name, s.degrees) for s in specs] == [
        ("ucf", (2, 8)),
        ("dycf", (2,)),
        ("knn", (None,)),
    ]
    assert keys_of(*chosen, "degrees=[8,2]") < keys_of(*chosen)


def test_seeds_and_grids(toy_file):
    file = toy_file(grid={"order": [1, 2], "act": ["a", "b"]}, seed_param="marks")
    specs = specs_of("datasets=[wine]", f"algorithms=[{file}]", "first_seed=0", "repeats=2")
    assert Counter(spec.seed for spec in specs) == {0: 4, 1: 4}
    assert specs[-1].algorithm.name == "toy(act=b,order=2)"
    assert specs[-1].params(None) == {"act": "b", "order": 2, "marks": 1}


def test_the_modern_experiment_has_both_suites_and_tuned_grids():
    specs = specs_of("experiment=modern", "exclude=[census,fraud,speech]", "repeats=1")
    suites = Counter(dataset.suite for dataset in {spec.dataset for spec in specs})
    assert suites == {"adbench": 44, "uci": 40}
    algorithms = {spec.algorithm.name: spec.algorithm for spec in specs}
    rows = Counter(algorithm.tuned_as for algorithm in algorithms.values() if algorithm.tuned_as)
    assert rows == {"KNN (tuned)": 12, "LOF (tuned)": 6, "IForest (tuned)": 3}
    point = algorithms["knn_tuned(n_neighbors=30,p=1,scaler=minmax)"]
    assert (point.scaler, point.params) == ("minmax", '{"n_neighbors": 30, "p": 1}')
    assert {"ucf", "ucf_tabular", "lof", "mcd", "copod", "inne"} < algorithms.keys()


def test_paths_are_taken_as_typed():
    config = compose_config(["out=007", "data_dir=/a b/é (1)=x", "datasets=[mes données/, 'a,b']"])
    assert (config["out"], config["data_dir"]) == ("007", "/a b/é (1)=x")
    assert config["datasets"] == ["mes données/", "a,b"]


@given(st.lists(st.text(st.characters(exclude_characters="'"), min_size=1)))
def test_any_quoted_list_is_read_back(items):
    typed = f"[{','.join(repr('x').replace('x', item) for item in items)}]"
    assert _as_typed(typed, is_list=True) == items


@pytest.mark.parametrize(
    ("argument", "remedy"),
    [
        ("experiment=smal", "Did you mean small?"),
        ("dataset=wine", "datasets=[wine]"),
        ("algorithm=knn", "algorithms=[knn]"),
        ("algorithms=[iforst]", "Did you mean iforest?"),
        ("algorithms=[]", "no algorithm"),
        ("algorithms=[absent.yaml]", "No such file"),
        ("algorithm.knm.params.p=1", "Did you mean knn?"),
        ("algorithm.knn.n_neighbors=1", "under `params`"),
        ("algorithm.ucf.params.degree=3", "`degrees` already sets degree"),
        ("datasets=[wien]", "Did you mean wine?"),
        ("worker=2", "Did you mean workers?"),
        ("workers=0", "workers must be a whole number"),
        ("limits.time=1", "Did you mean time_s?"),
        ("limits.time_s=-1", "above 0"),
        ("limits.memory_gb=16G", "above 0"),
        ("limits=3", "mapping"),
        ("seeds=[1", "cannot read"),
        ("seeds=1,2", "seeds=[42,43]"),
        ("seeds=[]", "one or more"),
        ("seeds=[-1]", "from 0"),
        ("test_size=30", "between 0 and 1"),
        ("scaler=robust", "one of auto"),
        ("degrees=[9]", "algorithm.ucf.degrees=[9]"),
        ("retry=maybe", "true or false"),
        ("launcher.partition=cpu", "launcher=slurm"),
        ("out=", "out must be text"),
        ("small", "KEY=VALUE"),
        ("--n_jobs=4", "workers=N"),
        ("-m", "seeds=[42,43]"),
        ("protocol=one-class", "one of contaminated, one_class"),
        ("scenario=clusters", "one of none, local"),
        ("algorithm.knn.shared_grid=[k]", "not a key of `grid`"),
        ("out=${oc.env:UNSET_PLACE}", "'UNSET_PLACE' not found"),
        ("exclude=[win]", "wine"),
        ("first_seed=4294967295", "below 2^32"),
        ("algorithm.knn.tuned=true", "needs a `grid`"),
        ("algorithm.knn.protocol_params.oneclass.p=1", "one of contaminated, one_class"),
        ("algorithm.knn=3", "algorithm.knn must be a mapping"),
        ("algorithm.knn.scaler=[minmax,robust]", "one of standard"),
    ],
)
def test_bad_input_gets_one_message(sweep, tmp_path, argument, remedy):
    status, printed = sweep("datasets=[wine]", argument)
    assert status == 2 and remedy in printed and printed.count("\n") == 1
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("name", "content", "remedy"),
    [
        ("mine", "", "_target_ must be"),
        ("mine", "- a", "_target_: module.Class"),
        ("mine", "a: [", "_target_: module.Class"),
        ("mine", "_target_: nowhere.Detector", "put nowhere.py in"),
        ("mine", "_target_: pyod.models.lof.LOF\ngrid: {p: 1}", "grid.p must be a list"),
        ("mine", "_target_: pyod.models.lof.LOF\nhigher_is: up", "anomalous, normal"),
        ("knn", "_target_: pyod.models.lof.LOF", "Rename"),
    ],
)
def test_a_bad_algorithm_file_is_named(sweep, name, content, remedy):
    Path(f"{name}.yaml").write_text(content)
    status, printed = sweep(f"algorithms=[{name}.yaml]")
    assert status == 2 and f"{name}.yaml" in printed and remedy in printed


def test_missing_data_is_told_before_any_run(sweep, tmp_path):
    status, printed = sweep("datasets=[wine,glass]", f"data_dir={tmp_path}")
    assert status == 2 and "wine" in printed and "glass" in printed
    assert list(tmp_path.iterdir()) == []


def test_the_manual_has_every_setting_and_algorithm():
    manual = (Path(__file__).parents[3] / "docs" / "sweep.md").read_text()
    for name in [*compose_config([]), *choices_in("algorithm"), *choices_in("experiment")]:
        assert f"`{name}`" in manual or f"`{name}." in manual
