"""Costs, packing and profiles, none of which needs Slurm."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from benchdata import InputError
from runners.planning import (
    Settings,
    compose_config,
    estimate_memory_gb,
    estimate_seconds,
    make_plan,
    validated,
)
from runners.slurm import SlurmLauncher
from runners.slurm._commands import parse_duration
from runners.slurm._limits import Bound, Limits
from runners.slurm._packing import pack
from runners.slurm._profile import Profile, read_settings
from runners.slurm._queue import START_LINE, read_ending
from runners.slurm._site import Request, Site
from runners.slurm._tiers import Tier, caps_of, lacking

SHIPPED = Path(__file__).parents[3] / "slurm" / "epyc-7713.yaml"


@pytest.mark.parametrize(
    ("name", "samples", "features", "published_s"),
    [
        ("kde.KDE", 49_097, 9, 516),
        ("kde.KDE", 95_329, 196, 4099),
        ("ocsvm.OCSVM", 41_188, 62, 251),
        ("ocsvm.OCSVM", 245_057, 3, 2516),
        ("knn.KNN", 619_326, 10, 574),
        ("ecod.ECOD", 299_285, 500, 72),
        ("iforest.IForest", 567_498, 3, 4.4),
    ],
)
def test_estimates_are_near_published_times(make_spec, name, samples, features, published_s):
    estimate = estimate_seconds(make_spec(f"pyod.models.{name}", samples, features))
    assert published_s / 3 < estimate < published_s * 3


def test_runs_that_fail_at_once_are_cheap(make_spec):
    infeasible = make_spec("baselines.DyCF", 7000, 100, degrees=(5,))
    too_large = make_spec("baselines.KernelCF", 100_000, 10, {"kernel": "rbf"})
    assert estimate_memory_gb(too_large) == pytest.approx(8 * 70_000**2 / 2**30, rel=0.02)
    assert max(map(estimate_seconds, [infeasible, too_large])) < 20


def test_a_kernel_matrix_is_sized_by_the_distinct_training_rows(make_spec):
    spec = make_spec("baselines.KernelCF", 100_000, 10, {"kernel": "rbf"}, distinct=25_000)
    rows = np.random.default_rng(0).permutation(np.arange(100_000) % 25_000)
    side = len(set(rows[:70_000]))
    assert estimate_memory_gb(spec) == pytest.approx(0.33 + 8 * side**2 / 2**30, rel=0.02)


def test_a_users_detector_is_not_taken_for_ours_of_the_same_name(make_spec):
    named, unknown = (make_spec(target, 10**5) for target in ("mine.IForest", "mine.Other"))
    assert estimate_seconds(named) == estimate_seconds(unknown)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    sizes=st.lists(st.integers(10, 10**6), max_size=150),
    pack_s=st.floats(0.1, 10**4),
    cap_s=st.floats(1, 10**4),
)
def test_packing(make_spec, sizes, pack_s, cap_s):
    specs = [make_spec(samples=n, seed=seed, time_limit_s=cap_s) for seed, n in enumerate(sizes)]
    tasks = pack(specs, Site(Profile(pack_s=pack_s)), {})
    assert sorted((run for task in tasks for run in task.runs), key=lambda run: run.seed) == specs
    timing_out = [task.may_time_out for task in tasks]
    assert timing_out == sorted(timing_out)
    for task in tasks:
        costs = list(map(estimate_seconds, task.runs))
        assert 60 * task.request.minutes >= sum(costs) + 599
        assert task.request.memory_mb >= 1024 * max(map(estimate_memory_gb, task.runs))
        assert len(costs) == 1 or (max(costs) <= pack_s / 2 and sum(costs) <= pack_s * 1.000001)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    caps=st.tuples(st.floats(1, 10**5), st.floats(0.1, 500)),
    minutes=st.integers(1, 3000),
    memory_mb=st.integers(100, 10**6),
)
def test_a_run_that_outgrows_every_job_soon_reaches_its_caps_or_the_sites_limit(
    make_spec, caps, minutes, memory_mb
):
    run = make_spec(time_limit_s=caps[0], memory_limit_gb=caps[1])
    site = Site(Profile(), limits=Limits(minutes=Bound(minutes), memory_mb=Bound(memory_mb)))
    outgrown, tiers = {}, []
    while not site.shortfall(run, outgrown) and tiers[-1:] != [caps_of(run)]:
        request = site.request_for([run], outgrown)
        assert request.minutes <= minutes
        assert request.memory_mb <= memory_mb
        assert not lacking(run, request.tier, outgrown)
        outgrown = dict.fromkeys(run.keys, request.tier)
        tiers.append(request.tier)
        assert len(tiers) <= 6
    has_room = 60 * minutes >= caps[0] + 600 and memory_mb >= 1024 * (caps[1] + 2)
    assert tiers[-1] == caps_of(run) or not has_room


def test_the_paper_starts_with_the_small_sets_and_reserves_little_more_than_it_needs():
    paper = validated(Settings, compose_config(["experiment=paper"], None, None))
    specs = make_plan(paper, None, download=False).specs
    tasks = pack(specs, Site(Profile()), {})
    assert any(run.dataset.samples < 1000 for run in tasks[0].runs)
    assert tasks[-1].may_time_out
    needed = sum(min(estimate_memory_gb(run), 16) * estimate_seconds(run) for run in specs)
    assert sum(task.request.memory_mb / 1024 * task.estimate_s for task in tasks) <= 1.5 * needed


def test_the_papers_grid_is_planned_in_a_few_hundred_tasks_without_slurm_or_data(tmp_path):
    overrides = ["experiment=paper", "launcher=slurm", f"launcher.profile={SHIPPED}", "plan=true"]
    overrides += [f"out={tmp_path}/out", f"data_dir={tmp_path}"]
    said = subprocess.check_output(
        [sys.executable, "-m", "runners.sweep", *overrides], env={"PATH": ""}, text=True
    )
    runs, tasks = re.search(r"Slurm: ([\d,]+) run\(s\) in (\d+) task", said).groups()
    assert int(runs.replace(",", "")) > 6000
    assert 100 <= int(tasks) <= 500
    assert "--time=20 --cpus-per-task=1 --mem=1707M --hint=nomultithread" in said
    assert "GB-hours" in said
    assert "in the worst case" in said
    assert not (tmp_path / "out").exists()


@given(st.integers(1, 128), st.integers(1, 10**6))
def test_memory_for_each_cpu_adds_up_to_the_request(cpus, memory_mb):
    site = Site(Profile(memory_flag="mem-per-cpu"))
    options = site.sbatch_options(Request(Tier(), 5, cpus, memory_mb))
    assert "mem" not in options
    assert memory_mb <= cpus * int(options["mem-per-cpu"][:-1]) < memory_mb + cpus


@pytest.mark.parametrize(
    ("options", "gpus"),
    [
        ({"gpus": 2}, 2),
        ({"gpus-per-node": "a100:2,v100:1"}, 3),
        ({"gres": "gpu"}, 1),
        ({"gres": "gpu:a100"}, 1),
        ({"gres": "scratch:9,gpu:a100:4"}, 4),
        ({"gres": "gpumem:9"}, 0),
    ],
)
def test_gpus_are_counted(options, gpus):
    assert Profile(sbatch_options=options).gpus == gpus


def test_the_command_line_overrides_the_profile_whose_text_is_kept(tmp_path, monkeypatch):
    monkeypatch.setenv("LAB_QOS", "b")
    path = tmp_path / "site.yaml"
    path.write_text(
        "account: 0123\npartition: a\nqos: ${oc.env:LAB_QOS}\nsetup:\n  - source ${HOME}/env\n"
        "sbatch_options: {exclusive: true, time_min: 2:00:00, contiguous: false}\n"
    )
    profile = read_settings({"profile": str(path), "partition": "c", "qos": None})
    assert profile.setup == ("source ${HOME}/env",)
    named = {"partition": "c", "account": "0123", "qos": "b"}
    assert profile.site_options == named | {"exclusive": True, "time-min": "2:00:00"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("partiton: a", "partiton is not a setting. Did you mean partition"),
        ("cpus: 0", "cpus must be a whole number"),
        ("pack_s: nan", "pack_s must be a positive number"),
        ("memory_flag: 16G", "mem, mem-per-cpu or mem-per-gpu"),
        ("memory_flag: mem-per-gpu", "ask for no GPU"),
        ("sbatch_options: {gpus: 1, mem-per-gpu: 8G}", "memory_flag chooses"),
        ('partition: "a\\nb"', "one line of text"),
        ("setup: {a: b}", "a list of shell lines"),
        ("sbatch_options: {time: 5}", "the sweep sets itself"),
        ("- a", "must hold lines such as"),
        ("a: [", "not valid YAML"),
        (None, "cannot read the profile"),
    ],
)
def test_a_bad_profile_is_named(tmp_path, text, message):
    if text:
        (tmp_path / "site.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_settings({"profile": str(tmp_path / "site.yaml")})


def test_a_machine_without_slurm_is_told_what_to_do(make_spec, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="launcher=local"):
        SlurmLauncher({}, tmp_path).check([make_spec()])


@pytest.mark.parametrize("name", ["100%jobs", "a\\b", "a\nb"])
def test_a_folder_that_slurm_would_misread_is_refused(make_spec, tmp_path, monkeypatch, name):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="Choose another out"):
        SlurmLauncher({}, tmp_path / name).check([make_spec()])


def test_durations():
    texts = ["0:59", "2:10:00", "1-00:00:01", "UNLIMITED"]
    assert list(map(parse_duration, texts)) == [59, 7800, 86401, None]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("*** JOB 5 ON n2 CANCELLED AT 2026-01-01T00:00:00 ***", "cancelled"),
        ("*** JOB 5 ON n2 CANCELLED AT 2026-01-01T00:00:00 DUE to SIGNAL Killed ***", "cancelled"),
        ("*** JOB 5 ON n2 CANCELLED AT 2026-01-01T00:00:00 DUE TO TIME LIMIT ***", "time"),
        ("*** JOB 5 ON n2 CANCELLED AT 2026-01-01T00:00:00 DUE TO PREEMPTION ***", "preempted"),
        ("Detected 1 oom_kill event in StepId=5.batch. Some of the step tasks...", "memory"),
        ("cannot read the data", "failed"),
    ],
)
def test_the_log_of_a_forgotten_job_tells_how_its_last_start_ended(tmp_path, line, cause):
    log = tmp_path / "log"
    log.write_text(f"{START_LINE}n1\nDUE TO NODE FAILURE\n{START_LINE}n2\nerror: {line}\n")
    ending = read_ending(None, log)
    assert (ending.cause, ending.node, ending.message) == (cause, "n2", f"error: {line}")
