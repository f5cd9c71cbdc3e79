"""Turn a tier into a request that this site will grant."""

import math
import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass

from benchdata import InputError
from runners.planning import RunSpec
from runners.slurm._commands import Cluster, SlurmError
from runners.slurm._limits import Limits, read_configuration, read_limits
from runners.slurm._profile import Profile
from runners.slurm._tiers import Outgrown, Tier, caps_of, lacking, tier_for

Options = dict[str, str | bool]


@dataclass(frozen=True)
class Request:
    tier: Tier
    minutes: int
    cpus: int
    memory_mb: int
    is_long: bool = False  # it goes to the profile's long partition


@dataclass(frozen=True)
class Site:
    """The profile, and what Slurm says of the cluster. Without Slurm nothing is limited."""

    profile: Profile
    cluster: Cluster = Cluster()  # noqa: RUF009
    limits: Limits = Limits()  # noqa: RUF009
    long_limits: Limits = Limits()  # noqa: RUF009
    array_size: int = 1

    @property
    def has_long_partition(self) -> bool:
        return bool(self.profile.long_partition or self.profile.long_qos)

    def request_for(self, runs: Sequence[RunSpec], outgrown: Outgrown) -> Request:
        """Ask for the runs' tier, or for as much of it as the site gives."""
        wanted = tier_for(runs, self.profile.pack_s, outgrown)
        requests = [self._request(wanted, runs[0], is_long=False)]
        if self.has_long_partition:
            requests.append(self._request(wanted, runs[0], is_long=True))
            # Under a short cap even the first tier reaches it, but that is no long job.
            if wanted.time_s >= max(runs[0].time_limit_s, self.profile.pack_s):
                requests.reverse()

        def merit(request: Request) -> tuple[int, Tier]:
            return sum(not lacking(run, request.tier, outgrown) for run in runs), request.tier

        return max(requests, key=merit)

    def largest_request(self, run: RunSpec) -> Request:
        return self.request_for([run], dict.fromkeys(run.keys, caps_of(run)))

    def shortfall(self, run: RunSpec, outgrown: Outgrown) -> str:
        """Say why the run cannot be made here, or return "" while it may still fit."""
        request = self.request_for([run], outgrown)
        resource = lacking(run, request.tier, outgrown)
        return resource and f"needs more {resource} than {self.describe_limit(request, resource)}"

    def describe_limit(self, request: Request, resource: str) -> str:
        limits = self.limits_of(request.is_long)
        if resource == "time":
            return (
                f"the {request.tier.time_s / 60:.4g} minutes that a run can have here, as "
                f"{limits.minutes.set_by} allows a job {limits.minutes.amount:.0f}. Name one "
                "that allows more in launcher.long_partition or launcher.long_qos, or lower "
                "limits.time_s."
            )
        return (
            f"the {request.tier.memory_gb:.3g} GB that a run can have here, as "
            f"{limits.memory_mb.set_by} allows a job {limits.memory_mb.amount / 1024:.3g}. Choose "
            "another launcher.partition or launcher.qos, or lower limits.memory_gb."
        )

    def limits_of(self, is_long: bool) -> Limits:
        return self.long_limits if is_long else self.limits

    def sbatch_options(self, request: Request) -> Options:
        share = self._memory_shares(request.cpus)
        return {
            "time": str(request.minutes),
            "cpus-per-task": str(request.cpus),
            self.profile.memory_flag: f"{math.ceil(request.memory_mb / share)}M",
            **_site_options(self.profile, request.is_long),
        }

    def _memory_shares(self, cpus: int) -> int:
        shares = {"mem": 1, "mem-per-cpu": cpus, "mem-per-gpu": self.profile.gpus}
        return shares[self.profile.memory_flag]

    def _request(self, wanted: Tier, run: RunSpec, is_long: bool) -> Request:
        profile, limits = self.profile, self.limits_of(is_long)
        margin_gb = profile.memory_margin_gb
        if wanted.memory_gb < run.memory_limit_gb:
            margin_gb /= 3  # if Slurm does kill the job, there is a larger one to try
        time_s, job_s = _fit(wanted.time_s, profile.time_margin_s, 60 * limits.minutes.amount)
        memory_gb, job_gb = _fit(wanted.memory_gb, margin_gb, limits.memory_mb.amount / 1024)
        memory_mb = math.ceil(1024 * job_gb)
        # Slurm bills the CPUs that the memory takes up, whether they are asked for or not.
        cpus_for_memory = math.ceil(memory_mb / limits.memory_per_cpu_mb)
        cpus = max(profile.cpus, run.threads, limits.least_cpus, cpus_for_memory)
        memory_mb -= memory_mb % self._memory_shares(cpus)  # rounding up could pass a limit
        return Request(Tier(time_s, memory_gb), math.ceil(job_s / 60), cpus, memory_mb, is_long)


def read_site(profile: Profile, cluster: Cluster) -> Site:
    configuration = read_configuration(cluster)
    sizes = re.findall(r"max_array_tasks=(\d+)", configuration.get("SchedulerParameters", ""))
    # A size of 0 turns arrays off, and submitit sends one task as a plain job.
    array_size = max(1, min(map(int, [*sizes, configuration.get("MaxArraySize", 1)])))
    limits = read_limits(cluster, configuration, profile.site_options)
    long_options = _site_options(profile, is_long=True)
    is_same = long_options == profile.site_options
    long_limits = limits if is_same else read_limits(cluster, configuration, long_options)
    return Site(profile, cluster, limits, long_limits, array_size)


def choose_cluster(profile: Profile) -> Cluster:
    """Of the clusters that the user names, the one that would start a job first, as sbatch does."""
    named = profile.clusters or ""
    if not named or not shutil.which("sinfo"):
        return Cluster(named)
    try:
        listing = Cluster(named).call("sinfo", "--noheader", "--Format=Cluster:99")
    except SlurmError as error:
        raise InputError(
            f"cannot reach the cluster {named} ({error}). Check launcher.clusters or "
            "SLURM_CLUSTERS."
        ) from None
    names = sorted(set(re.findall(r"^(\S+) *$", listing, re.M)) - {"N/A"}) or [named]

    def start_time(cluster: Cluster) -> str:
        try:
            return rehearse(cluster, profile.site_options).partition("to start at ")[2][:19]
        except SlurmError:
            return "never"  # it sorts after any date

    return min(map(Cluster, names), key=start_time) if len(names) > 1 else Cluster(names[0])


def rehearse(cluster: Cluster, options: Options) -> str:
    """Return what Slurm would do with such a job, or raise its refusal."""
    return cluster.call("sbatch", "--test-only", "--nodes=1", *as_flags(options), "--wrap=true")


def as_flags(options: Options) -> list[str]:
    return [
        f"--{name}" if value is True else f"--{name}={value}" for name, value in options.items()
    ]


def _site_options(profile: Profile, is_long: bool) -> Options:
    changes = {"partition": profile.long_partition, "qos": profile.long_qos} if is_long else {}
    return profile.site_options | {name: value for name, value in changes.items() if value}


def _fit(wanted: float, margin: float, limit: float) -> tuple[float, float]:
    """Return what the runs get and what the job asks for. The margin takes half at most."""
    if wanted + margin <= limit:
        return wanted, wanted + margin
    return min(wanted, max(limit - margin, limit / 2)), limit
