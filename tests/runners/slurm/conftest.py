"""Real Slurm daemons on loopback, and sweeps of tiny detectors that misbehave on demand."""

import getpass
import json
import multiprocessing
import os
import shutil
import subprocess
import tempfile
import time
from collections import Counter
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import numpy as np
import pytest

from benchdata.datasets import Dataset
from benchdata.records import read_folder
from runners.planning import Algorithm, RunSpec
from runners.slurm import SlurmLauncher
from tests.runners.slurm.commands import HOLD, NO_WAIT, run_command

ROOT = Path(__file__).parents[3]
SCRIPT = ROOT / "slurm" / "test-cluster.sh"
QUICK_START = ROOT / "tests" / "runners" / "quick_start"
HANG_S = 240

DETECTOR = """
import ctypes, mmap, pathlib, time, uuid
import numpy as np

class Probe:
    def __init__(self, act="", seed=0, column=0):
        self.act, self.seed = act, seed

    def fit(self, X):
        self.centre = X[np.random.default_rng(self.seed).integers(len(X))]
        home = pathlib.Path(__file__).parent
        if X.shape[1] == 3:  # the pool's warm-up
            if (home / "slow-warm-up").exists():
                (home / "slow-warm-up").unlink()
                time.sleep(3600)
            return self
        (home / "fits" / f"{self.seed}.{uuid.uuid4().hex}").touch()
        while (home / f"hold-{self.seed}").exists():
            time.sleep(0.05)
        if self.act == "hang":
            ctypes.PyDLL(None).sleep(3600)  # in native code, holding the GIL
        if self.act == "hog":
            self.block = np.ones(2**30 // 10)
            time.sleep(3600)
        if self.act == "large":
            np.ones(2**30 // 6)
        if self.act == "map":
            mmap.mmap(-1, 2 * 2**30)
        if self.act == "mistake":
            raise ValueError("n_neighbors is too large")
        if self.act == "segfault":
            ctypes.string_at(0)
        return self

    def decision_function(self, X):
        return np.abs(X - self.centre).sum(axis=1)

    def decision_functions(self, X, points):
        return [np.abs(X - self.centre)[:, point["column"]] for point in points]
"""

# A user's commands are forks of a process that has imported them, which saves seconds on each.
COMMANDS = multiprocessing.get_context("forkserver")
COMMANDS.set_forkserver_preload(["runners.sweep", "runners.slurm", "hydra", "pandas"])

QOS = {
    "hour": ["MaxWall=60"],
    "strict_hour": ["MaxWall=60", "Flags=DenyOnLimit"],
    "minute": ["MaxWall=1"],
    "two_cpus": ["MinTRESPerJob=cpu=2"],
    "small_user": ["MaxTRESPerUser=mem=1900M"],
    "small_group": ["GrpTRES=mem=8G"],
    "two_jobs": ["MaxSubmitJobsPerUser=2"],
    "unbounded": ["Flags=PartitionTimeLimit"],
    "two_at_most": ["MaxTRESPerUser=cpu=2"],
    "changing": [],
}


class Cluster:
    def __init__(self, folder):
        self.folder, self.conf = folder, folder / "slurm.conf"
        outside = ("SLURM", "SBATCH", "SQUEUE", "SCANCEL", "SINFO")
        self.env = {k: v for k, v in os.environ.items() if not k.startswith(outside)}
        self.env["SLURM_CONF"] = str(self.conf)

    def __call__(self, *command, **options):
        options = {"env": self.env, "timeout": HANG_S, "check": True, "text": True} | options
        return subprocess.run(command, stdout=subprocess.PIPE, **options).stdout.strip()

    def jobs(self, *filters):
        command = ("squeue", "--noheader", "--array", "--format=%i", *filters)
        with suppress(subprocess.CalledProcessError):  # a busy controller drops a request
            return self(*command).split()
        return self(*command).split()

    def set_nodes(self, state):
        for node in ("n1", "n2", "n3"):  # one that is in that state already refuses
            self(
                "scontrol",
                "update",
                f"NodeName={node}",
                f"State={state}",
                "Reason=test",
                check=False,
            )


@contextmanager
def running_cluster(*settings):
    path = f"{os.environ['PATH']}:/usr/sbin"
    programs = ("slurmctld", "slurmd", "sbatch", "munged", "slurmdbd", "mariadbd")
    absent = [program for program in programs if not shutil.which(program, path=path)]
    if absent:
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up(f"Slurm is not installed (no {absent[0]}); docs/slurm.md says how to get it")
    # pytest's own folders are too long for a socket's path.
    with tempfile.TemporaryDirectory(prefix="ucf-slurm-", dir="/tmp") as folder:
        prolog = Path(folder, "prolog")
        prolog.write_text(f"#!/bin/sh\n[ ! -e {folder}/broken-$SLURMD_NODENAME ]\n")
        prolog.chmod(0o755)
        settings = (*settings, f"Prolog={prolog}")
        subprocess.run(["bash", SCRIPT, "start", folder, *settings], check=True, timeout=HANG_S)
        try:
            yield Cluster(Path(folder))
        finally:
            subprocess.run(["bash", SCRIPT, "stop", folder], check=True, timeout=HANG_S)


class Sweep:
    """The commands of a user with one output folder. A run's seed tells it from the others."""

    def __init__(self, home, cluster):
        self.home, self.cluster, self.out = home, cluster, home / "out"
        self.env = cluster.env | {"COLUMNS": "200", "PYTHONPATH": str(QUICK_START)}
        self.processes = []
        (home / "fits").mkdir()
        (home / "probe_detector.py").write_text(DETECTOR)
        X = np.random.default_rng(0).normal(size=(100, 4))
        np.savez(home / "cloud.npz", X=X, y=(X[:, 0] > 1).astype(int))

    def algorithms(self, *acts):
        """One file, so that one process serves them all. Each is named like probe(act=hog)."""
        (self.home / "probe.yaml").write_text(
            "_target_: probe_detector.Probe\nhigher_is: anomalous\nseed_param: seed\n"
            f"grid: {{act: [{','.join(acts)}]}}\n"
        )
        return f"algorithms=[{self.home}/probe.yaml]"

    def profile(self, **settings):
        (self.home / "site.yaml").write_text(json.dumps(settings))
        return f"launcher.profile={self.home / 'site.yaml'}"

    def arguments(self, *overrides, seeds=(1, 2, 3), acts=("plain",)):
        defaults = ["launcher=slurm", f"datasets=[{self.home}/cloud.npz]", self.algorithms(*acts)]
        defaults += [f"seeds={list(seeds)}".replace(" ", ""), f"out={self.out}"]
        defaults += ["launcher.check_detectors=false"]
        chosen = {item.split("=")[0]: item for item in [*defaults, *overrides]}
        if chosen["launcher"] == "launcher=local":
            del chosen["launcher.check_detectors"]
        return list(chosen.values())

    def start(self, *overrides, before=None, whole=False, **grid):
        return self._start("sweep", self.arguments(*overrides, **grid), before, whole)

    def _start(self, name, arguments, before=None, whole=True):
        output = self.home / f"said-{len(self.processes)}.txt"
        details = (name, arguments, self.env, self.home, output, before, whole)
        process = COMMANDS.Process(target=run_command, args=details)
        process.start()
        process.output = output
        self.processes.append(process)
        return process

    def finish(self, process, status=0):
        process.join(HANG_S)
        said = process.output.read_text()
        assert process.exitcode == status, said + self.logs()
        assert "Traceback" not in said
        return said

    def said_by(self, process):
        return process.output.read_text() if process.output.exists() else ""

    def run(self, *overrides, status=0, **options):
        return self.finish(self.start(*overrides, **options), status)

    def command(self, name, *flags):
        return self.finish(self._start(name, [str(self.out), *flags]))

    def counts(self):
        """The non-zero counts that `runners.status` prints."""
        table = self.command("status").split("\n\n")[0].splitlines()[1:]
        return {name: int(count) for name, count in map(str.split, table) if count != "0"}

    def hold(self, seed):
        (self.home / f"hold-{seed}").touch()

    def release(self, seed):
        (self.home / f"hold-{seed}").unlink()

    def fits(self):
        return Counter(int(path.stem) for path in (self.home / "fits").iterdir())

    def recorded(self):
        return [(record.seed, record.status) for record in read_folder(self.out)]

    def assert_complete(self, seeds=(1, 2, 3), repeated=()):
        """Each run has one good record, and only the `repeated` ones were begun twice."""
        assert self.recorded() == [(seed, "ok") for seed in seeds]
        assert len(list(self.out.glob("records/*/*"))) == len(seeds)
        assert self.fits() == Counter([*seeds, *repeated])

    def logs(self):
        return "".join(path.read_text() for path in sorted(self.out.glob("slurm/*/logs/*.out")))

    def until(self, condition):
        deadline = time.monotonic() + HANG_S
        while not condition():
            assert time.monotonic() < deadline, self.logs()
            time.sleep(0.2)

    def queue(self, *overrides, **options):
        """Submit jobs that stay in the queue until `let_jobs_start`."""
        return self.run(HOLD, NO_WAIT, *overrides, **options)

    def let_jobs_start(self):
        self.cluster("scontrol", "release", ",".join(self.cluster.jobs()))

    def leave_first_job(self, time_left):
        """Have squeue tell the first job to start that it has this long. It keeps a minute back."""
        starts = f"$(cat {self.out}/slurm/*/logs/*.out | grep -c 'starting on the node')"
        answer = f'echo "0|{time_left}"; exit'
        self.shadow("squeue", f'if [[ "$*" == *%L && {starts} == 1 ]]; then {answer}; fi')

    def until_idle(self):
        self.until(lambda: not self.cluster.jobs())

    def shadow(self, command, script):
        """Put a shell script in front of a Slurm command, which it knows as $real."""
        path = self.home / "bin" / command
        path.parent.mkdir(exist_ok=True)
        draft = path.with_suffix(".new")  # a job may be running the last one
        draft.write_text(f'#!/bin/bash\nreal={shutil.which(command)}\n{script}\nexec $real "$@"\n')
        draft.chmod(0o755)
        draft.rename(path)
        self.env["PATH"] = f"{path.parent}:{self.env['PATH']}"

    def close(self):
        for process in self.processes:
            process.kill()
            process.join()
        while jobs := self.cluster.jobs():
            self.cluster("scancel", *jobs, check=False)
            time.sleep(0.2)


@pytest.fixture(scope="session")
def cluster():
    short = "PartitionName=short Nodes=ALL MaxTime=120 MaxMemPerCPU=5000"
    with running_cluster("--accounting", "MaxArraySize=2", short) as cluster:
        for name, limits in QOS.items():
            cluster("sacctmgr", "--immediate", "add", "qos", name, *limits)
        user = getpass.getuser()
        cluster("sacctmgr", "--immediate", "modify", "user", user, "set", f"QOS+={','.join(QOS)}")
        yield cluster


@pytest.fixture
def second_cluster(cluster):
    with running_cluster(f"--beside={cluster.folder}") as second:
        yield second


@pytest.fixture
def launcher(sweep, monkeypatch):
    """Make a launcher in this process, for the tests in which no job needs to run."""
    for name in os.environ.keys() - sweep.env.keys():
        monkeypatch.delenv(name)
    monkeypatch.setenv("SLURM_CONF", sweep.env["SLURM_CONF"])
    return lambda **section: SlurmLauncher(section, sweep.out)


@pytest.fixture
def sweep(tmp_path, cluster):
    sweep = Sweep(tmp_path, cluster)
    yield sweep
    sweep.close()


@pytest.fixture
def sweep_on(tmp_path):
    """Start a cluster of its own, with these lines in slurm.conf."""
    with ExitStack() as stack:

        def start(*settings):
            sweep = Sweep(tmp_path, stack.enter_context(running_cluster(*settings)))
            stack.callback(sweep.close)
            return sweep

        yield start


@pytest.fixture
def make_spec():
    def make(target="mine.Detector", samples=1000, features=5, params=None, distinct=0, **fields):
        shape = (samples, features, samples // 10)
        return RunSpec(
            dataset=Dataset(f"{samples}x{features}", *shape, "hash", distinct_rows=distinct),
            algorithm=Algorithm(
                name=target, display_name=target, target=target, params=json.dumps(params or {})
            ),
            **{"seed": 0} | fields,
        )

    return make
