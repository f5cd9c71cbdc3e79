"""Pack runs into tasks, in the order in which they should start, and say what they will cost."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from runners.planning import RunSpec, count_runs, estimate_memory_gb, estimate_seconds
from runners.slurm._site import Request, Site, as_flags
from runners.slurm._tiers import Outgrown, caps_of, outgrown_by, tier_for

# However cheap they look: this bounds how long one job can be kept busy by wrong estimates.
MAX_RUNS_IN_TASK = 100


@dataclass(frozen=True)
class Task:
    """Runs that one job makes in turn."""

    runs: tuple[RunSpec, ...]
    request: Request

    @property
    def estimate_s(self) -> float:
        return sum(map(estimate_seconds, self.runs))

    @property
    def may_time_out(self) -> bool:
        return any(estimate_seconds(run) >= run.time_limit_s for run in self.runs)


def pack(specs: Sequence[RunSpec], site: Site, outgrown: Outgrown) -> list[Task]:
    """Return the cheapest tasks first, and last those that are expected to time out."""
    pack_s = site.profile.pack_s

    def cost(run: RunSpec) -> float:
        return max(estimate_seconds(run), outgrown_by([run], outgrown).time_s)

    def kind(run: RunSpec) -> tuple[bool, float]:
        return cost(run) >= run.time_limit_s, tier_for([run], pack_s, outgrown).memory_gb

    groups: list[list[RunSpec]] = []
    for _, alike in groupby(sorted(specs, key=lambda run: (kind(run), cost(run))), kind):
        total_s = float("inf")
        for run in alike:
            total_s += cost(run)
            if total_s > pack_s or cost(run) > pack_s / 2 or len(groups[-1]) == MAX_RUNS_IN_TASK:
                groups.append([])
                total_s = cost(run)
            groups[-1].append(run)

    tasks = [
        Task(tuple(sorted(runs, key=worker_of)), site.request_for(runs, outgrown))
        for runs in groups
    ]
    # Tasks with one request stay together, so that they go in one array.
    return sorted(tasks, key=lambda task: (task.may_time_out, task.request.tier))


def worker_of(run: RunSpec) -> str:
    """Runs that agree in this share a warm process, of which a job keeps one at a time."""
    return str(run.algorithm.source or run.algorithm.package)


def describe_tasks(
    tasks: Sequence[Task], site: Site, billed_cpus: Mapping[Request, int]
) -> Iterator[str]:
    runs = [run for task in tasks for run in task.runs]
    where = f" on the cluster {site.cluster.name}" if site.cluster.name else ""
    yield f"Slurm: {count_runs(runs):,} run(s) in {len(tasks):,} task(s){where}"
    if not tasks:
        return
    yield "   tasks    runs  billed CPUs  request"
    for request, cpus in billed_cpus.items():
        alike = [task for task in tasks if task.request == request]
        count = sum(count_runs(task.runs) for task in alike)
        flags = shlex.join(as_flags(site.sbatch_options(request)))
        yield f"  {len(alike):6,} {count:7,} {cpus:12}  {flags}"

    estimated = sum(billed_cpus[task.request] * task.estimate_s for task in tasks)
    requested = sum(billed_cpus[task.request] * task.request.minutes * 60 for task in tasks)
    largest = site.largest_request(runs[0])
    worst = len(runs) * billed_cpus.get(largest, largest.cpus) * largest.minutes * 60
    yield (
        f"Core-hours, by billed CPUs: {estimated / 3600:,.1f} estimated, {requested / 3600:,.1f} "
        f"requested, {worst / 3600:,.1f} in the worst case (every run reaching its caps)"
    )
    needed = sum(
        min(estimate_memory_gb(run), run.memory_limit_gb) * estimate_seconds(run) for run in runs
    )
    reserved = sum(task.request.memory_mb / 1024 * task.estimate_s for task in tasks)
    asked = sum(task.request.memory_mb / 1024 * task.request.minutes * 60 for task in tasks)
    yield (
        f"GB-hours: {needed / 3600:,.1f} needed and {reserved / 3600:,.1f} reserved, as estimated; "
        f"{asked / 3600:,.1f} if every job used all the time that it asks for"
    )


def describe_shortfalls(tasks: Sequence[Task], site: Site) -> Iterator[str]:
    """Say which cap the site cannot give in full."""
    if not (runs := [run for task in tasks for run in task.runs]):
        return
    caps, request = caps_of(runs[0]), site.largest_request(runs[0])
    for resource, given, cap, estimate in (
        ("time", request.tier.time_s, caps.time_s, estimate_seconds),
        ("memory", request.tier.memory_gb, caps.memory_gb, estimate_memory_gb),
    ):
        if given < cap:
            count = count_runs(run for run in runs if estimate(run) > given)
            yield (
                f"A run will be left missing if it needs more {resource} than "
                f"{site.describe_limit(request, resource)} By the estimates, {count:,} run(s) do."
            )
