"""What one job may have of a partition, under the user's QOS and account.

Slurm queues a job that is beyond such a limit and never starts it, and `sbatch --test-only`
accepts it too. So the limits are read beforehand.
"""

import getpass
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from runners.slurm._commands import Cluster, SlurmError, parse_duration

# The columns of sacctmgr that bound a job's resources. An account has only the first three.
_MAXIMA = ("MaxTRES", "MaxTRESPerNode", "GrpTRES", "MaxTRESPerUser", "MaxTRESPerAccount")
_QOS_COLUMNS = ("Name", "Flags", "MaxWall", "MinTRES", *_MAXIMA)
_ACCOUNT_COLUMNS = ("Cluster", "DefaultAccount", "Account", "Partition", "DefaultQOS", "QOS")
_MB = {"": 1, "M": 1, "G": 2**10, "T": 2**20, "P": 2**30}

Fields = Mapping[str, str]


class Bound(NamedTuple):
    amount: float = math.inf
    set_by: str = ""


@dataclass(frozen=True, kw_only=True)
class Limits:
    minutes: Bound = field(default_factory=Bound)
    memory_mb: Bound = field(default_factory=Bound)
    memory_per_cpu_mb: float = math.inf
    least_cpus: int = 1
    nodes: frozenset[str] = frozenset()
    all_nodes_up: bool = field(default=True, compare=False)


def read_configuration(cluster: Cluster) -> Fields:
    listing = cluster.call_patiently("scontrol", "show", "config")
    return dict(re.findall(r"^(\w+) *= (.*)$", listing, re.M))


def read_limits(cluster: Cluster, configuration: Fields, options: Mapping[str, object]) -> Limits:
    """The limits on a job with these sbatch options, in the roomiest partition that they name."""
    named, account, qos = (str(options.get(name, "")) for name in ("partition", "account", "qos"))
    listing = cluster.call_patiently("scontrol", "--all", "--oneliner", "show", "partition")
    found = []
    for line in listing.splitlines():
        partition = dict(re.findall(r"(\w+)=(\S*)", line))
        is_default = partition.get("Default") == "YES"
        if partition.get("PartitionName", " ") in named.split(",") or (is_default and not named):
            policies = _policies(cluster, configuration, partition, account, qos)
            found.append(_limits_of(cluster, configuration, partition, policies))
    return max(found, key=lambda limits: (limits.minutes, limits.memory_mb), default=Limits())


def _limits_of(
    cluster: Cluster, configuration: Fields, partition: Fields, policies: Mapping[str, Fields]
) -> Limits:
    name = partition["PartitionName"]
    owner = f"the partition {name}"
    command = ("sinfo", "--noheader", "--Node", f"--partition={name}", "--format=%N|%c|%m|%T")
    nodes = cluster.table(*command, columns=4)

    def largest_node(column: int) -> Bound:
        sizes = [int(node[column]) for node in nodes]
        # RealMemory is 1 MB where a site leaves it unset and does not hand out memory.
        return Bound(max(sizes), owner) if sizes and (column == 1 or max(sizes) > 1) else Bound()

    def first_set(column: str, resource: str = "") -> Bound:
        bounds = (Bound(_amount(p.get(column, ""), resource), by) for by, p in policies.items())
        return next((bound for bound in bounds if bound.amount < math.inf), Bound())

    minutes = first_set("MaxWall")
    if not any("PartitionTimeLimit" in policy.get("Flags", "") for policy in policies.values()):
        minutes = min(minutes, Bound(_amount(partition["MaxTime"]), owner))
    per_cpu, per_node = (
        _first_number([partition.get(key, ""), configuration.get(key, "")])
        for key in ("MaxMemPerCPU", "MaxMemPerNode")
    )
    cpus = min(largest_node(1), *(first_set(column, "cpu") for column in _MAXIMA))
    memory_mb = min(
        largest_node(2),
        Bound(per_node, owner),
        Bound(cpus.amount * per_cpu, cpus.set_by),
        *(first_set(column, "mem") for column in _MAXIMA),
    )
    least_cpus = first_set("MinTRES", "cpu").amount
    return Limits(
        minutes=minutes,
        memory_mb=memory_mb,
        memory_per_cpu_mb=per_cpu,
        least_cpus=1 if least_cpus == math.inf else int(least_cpus),
        nodes=frozenset(node[0] for node in nodes),
        all_nodes_up=all(node[3] in ("idle", "mixed", "allocated") for node in nodes),
    )


def _policies(
    cluster: Cluster, configuration: Fields, partition: Fields, account: str, qos: str
) -> dict[str, Fields]:
    """The QOS and account limits by their names, in Slurm's order of precedence."""
    if "limits" not in configuration.get("AccountingStorageEnforce", ""):
        return {}
    try:
        every_qos = {row["Name"]: row for row in _sacctmgr(cluster, ["qos"], _QOS_COLUMNS)}
        user = ["user", getpass.getuser(), "withassoc"]
        rows = _sacctmgr(cluster, user, (*_ACCOUNT_COLUMNS, "MaxWall", *_MAXIMA[:3]))
    except (SlurmError, KeyError, OSError):  # a site may hide these; a job's reason then tells
        return {}
    rows = [
        row
        for row in rows
        if row["Cluster"] == configuration["ClusterName"]
        and row["Account"] == (account or row["DefaultAccount"])
        and row["Partition"] in ("", partition["PartitionName"])
    ]
    association = max(rows, key=lambda row: row["Partition"], default={})
    allowed = association.get("QOS", "").split(",")
    qos = qos or association.get("DefaultQOS") or (allowed[0] if len(allowed) == 1 else "normal")
    names = [partition.get("QoS", ""), qos]
    if "OverPartQOS" in every_qos.get(qos, {}).get("Flags", ""):
        names.reverse()
    policies = {f"the QOS {name}": every_qos[name] for name in names if name in every_qos}
    return policies | {f"the account {association.get('Account')}": association}


def _sacctmgr(cluster: Cluster, entity: list[str], columns: tuple[str, ...]) -> list[Fields]:
    command = ("sacctmgr", "--noheader", "--parsable2", "show", *entity)
    rows = cluster.table(*command, f"format={','.join(columns)}", columns=len(columns))
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _amount(text: str, resource: str = "") -> float:
    """The minutes in a duration, or a resource's amount in a list such as cpu=4,mem=8G."""
    if not resource:
        return (parse_duration(text) or math.inf) / 60
    match = re.search(rf"(?:^|,){resource}=([\d.]+)([MGTP]?)", text)
    return float(match[1]) * _MB[match[2]] if match else math.inf


def _first_number(texts: Iterable[str]) -> float:
    return next((int(text) for text in texts if text.isdigit() and int(text)), math.inf)
