from datetime import date
from pathlib import Path

import pytest
import yaml

from benchdata import InputError
from runners.planning import (
    Settings,
    compose_config,
    interpolate,
    make_plan,
    read_saved_config,
    save_config,
    validated,
)


def plan_of(config, config_dir=None):
    settings = validated(Settings, config)
    return settings, make_plan(settings, config_dir, download=False)


def test_a_saved_configuration_gives_the_same_runs_from_any_folder(toy_file, tmp_path, monkeypatch):
    rows = "".join(f"{i * 7 % 11},{i * i % 13},{int(i % 5 == 0)}\n" for i in range(40))
    Path("${odd}.csv").write_text(f"a,b,label\n{rows}")
    Path("mine/algorithm").mkdir(parents=True)
    Path("mine/algorithm/lof.yaml").write_text("_target_: pyod.models.cof.COF")
    overrides = [
        "datasets=[wine,${odd}.csv]",
        f"algorithms=[knn_tuned,lof,{toy_file()}]",
        "algorithm.toy.params.order=1",
        "protocol=one_class",
        "out=out",
    ]
    config = compose_config(overrides, tmp_path / "mine")
    settings, plan = plan_of(config, tmp_path / "mine")
    save_config(config, settings, plan)

    monkeypatch.chdir("mine")
    saved = read_saved_config(tmp_path / "out/config.yaml")
    settings_again, plan_again = plan_of(compose_config([], saved=saved))
    assert plan_again.specs == plan.specs and settings_again.out == tmp_path / "out"
    assert "pyod.models.cof.COF" in {spec.algorithm.target for spec in plan.specs}

    changed = compose_config(["repeats=2", "dataset=small", "launcher=slurm"], saved=saved)
    assert (changed["repeats"], len(changed["datasets"])) == (2, 12)
    assert changed["launcher"]["name"] == "slurm" and changed["protocol"] == "one_class"
    assert compose_config(["launcher=local"], saved=changed)["launcher"] == {"name": "local"}


def test_a_users_own_config_file_is_kept():
    Path("config.yaml").write_text("mine")
    config = compose_config(["datasets=[wine]", "out=."])
    save_config(config, *plan_of(config))
    (copy,) = Path("configs").iterdir()
    assert Path("config.yaml").read_text() == "mine"
    assert read_saved_config(copy)["datasets"] == ["wine"]


def test_cfg_job_prints_the_composed_configuration(sweep, tmp_path):
    status, printed = sweep("--cfg", "job", "experiment=small", "limits.time_s=9")
    config = yaml.safe_load(printed)
    assert status == 0 and config["limits"] == {"time_s": 9, "memory_gb": 16}
    assert config["out"] == "outputs/small" and list(tmp_path.iterdir()) == []


def test_a_users_experiment_takes_the_place_of_ours(tmp_path):
    Path("experiment").mkdir()
    Path("experiment/modern.yaml").write_text("# @package _global_\nrepeats: 9\n")
    assert compose_config(["experiment=modern"], tmp_path)["repeats"] == 9


@pytest.mark.parametrize(
    ("content", "arguments", "remedy"),
    [
        (None, [], "No such file"),
        ("a: [", [], "not valid YAML"),
        ("- a", [], "holds no settings"),
        ("repeat: 2", [], "Did you mean repeats?"),
        ("repeats: 2", ["experiment=small"], "only one of the two"),
    ],
)
def test_a_bad_saved_configuration_gets_one_message(sweep, content, arguments, remedy):
    if content:
        Path("saved.yaml").write_text(content)
    status, printed = sweep("--config", "saved.yaml", *arguments)
    assert status == 2 and remedy in printed and printed.count("\n") == 1


def test_interpolations_resolve_once_and_are_saved_resolved(monkeypatch):
    monkeypatch.setenv("PLACE", "a b")
    overrides = [
        "out=${oc.env:PLACE}/${now:%Y}-${first_seed}",
        "log_file=${out}/${HOME}\\${now:%Y}.log",
        "data_dir=${oc.env:UNSET_PLACE,data}",
        "datasets=[wine]",
        "launcher=slurm",
        "launcher.account=${oc.env:PLACE}",
        "launcher.sbatch_options.exclude=n[1-2]",
        "launcher.sbatch_options.gres=gpu:a100:1",
    ]
    config = compose_config(overrides)
    out = f"a b/{date.today().year}-42"
    assert (config["out"], config["log_file"]) == (out, out + "/${HOME}${now:%Y}.log")
    assert (config["data_dir"], config["launcher"]["account"]) == ("data", "a b")
    assert config["launcher"]["sbatch_options"] == {"exclude": "n[1-2]", "gres": "gpu:a100:1"}
    assert interpolate("${oc.env:PLACE} ${HOME} ${X:-y}") == "a b ${HOME} ${X:-y}"

    settings, plan = plan_of(config)
    save_config(config, settings, plan)
    monkeypatch.delenv("PLACE")
    saved = read_saved_config(settings.out / "config.yaml")
    assert validated(Settings, compose_config([], saved=saved)) == settings
    with pytest.raises(InputError, match="cannot resolve out: Environment variable 'PLACE'"):
        compose_config(overrides)
