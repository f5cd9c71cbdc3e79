"""The few sizes of job that a sweep asks for, and which of them some runs need."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from runners.planning import RunSpec, estimate_memory_gb, estimate_seconds

TIME_SAFETY = 2
MEMORY_STEP = 4  # a run that has proved its estimate wrong gets much more, as each try costs a wait
_MEMORY_SAFETY = 1.05  # memory follows from the shapes of arrays, and is known far better


@dataclass(frozen=True, order=True)
class Tier:
    """The time and memory that a job has for its runs, without the margins."""

    time_s: float = 0
    memory_gb: float = 0

    def covers(self, other: "Tier") -> bool:
        return self.time_s >= other.time_s and self.memory_gb >= other.memory_gb


# By a record's key, the most that its run has had and found too little.
Outgrown = Mapping[str, Tier]


def largest(tiers: Iterable[Tier]) -> Tier:
    listed = [Tier(), *tiers]
    return Tier(max(tier.time_s for tier in listed), max(tier.memory_gb for tier in listed))


def outgrown_by(runs: Iterable[RunSpec], outgrown: Outgrown) -> Tier:
    return largest(outgrown[key] for run in runs for key in run.keys if key in outgrown)


def caps_of(run: RunSpec) -> Tier:
    return Tier(run.time_limit_s, run.memory_limit_gb)


def lacking(run: RunSpec, tier: Tier, outgrown: Outgrown) -> str:
    """Return "time" or "memory" if the run is known to need more than `tier` has, else ""."""
    too_little = outgrown_by([run], outgrown)
    if tier.time_s <= too_little.time_s and tier.time_s < run.time_limit_s:
        return "time"
    if tier.memory_gb <= too_little.memory_gb and tier.memory_gb < run.memory_limit_gb:
        return "memory"
    return ""


def tier_for(runs: Sequence[RunSpec], pack_s: float, outgrown: Outgrown) -> Tier:
    """The least tier in which to make the runs in turn.

    By default time comes as 10 minutes, 1 hour, 6 hours and so on, and memory as 1 GB or an even
    number of them. The caps are the highest tier.
    """
    too_little, caps = outgrown_by(runs, outgrown), caps_of(runs[0])
    needed_s = max(TIME_SAFETY * sum(map(estimate_seconds, runs)), too_little.time_s)
    time_s = pack_s / 3
    while time_s <= needed_s:
        time_s *= 6
    longest_s = caps.time_s if len(runs) == 1 else max(caps.time_s, TIME_SAFETY * pack_s)

    estimated_gb = _MEMORY_SAFETY * max(map(estimate_memory_gb, runs))
    needed_gb = max(estimated_gb, MEMORY_STEP * too_little.memory_gb)
    if too_little.time_s and time_s >= caps.time_s:
        needed_gb = caps.memory_gb  # or its timeout would have to be seen a second time
    memory_gb = 1 if needed_gb <= 1 else 2 * math.ceil(min(needed_gb, caps.memory_gb) / 2)
    return Tier(min(time_s, longest_s), min(memory_gb, caps.memory_gb))
