#!/bin/bash
# A one-node Slurm that listens on loopback only and keeps all its files in one folder.
set -euo pipefail
PATH=$PATH:/usr/sbin:/usr/local/sbin

usage() {
    cat >&2 <<END
usage: eval "\$($0 start DIR [SETTING=VALUE ...])"
       $0 stop DIR
start prints the line that points Slurm's commands at the new cluster.
Each SETTING=VALUE goes into slurm.conf, such as MaxArraySize=4 or MaxJobCount=10.
END
    exit 2
}

fail() {
    echo "error: $*" >&2
    exit 1
}

# A pid file may outlive its daemon, so the process must also be one started on this folder.
daemon_pid() {
    local pid
    pid=$(cat "$dir/$1.pid" 2>/dev/null) || return 1
    grep -qaF -- "$dir/" "/proc/$pid/cmdline" 2>/dev/null && echo "$pid"
}

wait_until() {
    local deadline=$((SECONDS + $1))
    shift
    until "$@"; do
        ((SECONDS < deadline)) || return 1
        sleep 0.2
    done
}

node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader 2>/dev/null) ]]; }
has_ended() { ! daemon_pid "$1" >/dev/null; }

# Below the range that the kernel hands to outgoing connections.
free_port() {
    local port
    while port=$((20000 + RANDOM % 12000)); do
        grep -qs ":$(printf %04X $port) " /proc/net/tcp /proc/net/tcp6 || break
    done
    echo $port
}

write_configuration() {
    # Of two lines with one name, the last is kept.
    { cat <<END; printf '%s\n' "$@"; } | tac | awk -F= 'NF && !seen[tolower($1)]++' | tac >"$SLURM_CONF"
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$dir/munge.sock,cred_expire=5
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
SlurmctldLogFile=$dir/slurmctld.log
SlurmdLogFile=$dir/slurmd.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=500
JobAcctGatherType=jobacct_gather/linux
JobAcctGatherFrequency=task=2
JobAcctGatherParams=OverMemoryKill
SchedulerParameters=sched_interval=1,bf_interval=1,batch_sched_delay=0,sched_min_interval=0
KillWait=5
MinJobAge=2
ReturnToService=2
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=80000
PartitionName=debug Nodes=localhost Default=YES State=UP MaxTime=1-0
END
}

launch() {
    write_configuration "$@"
    [[ -f $dir/munge.key ]] || mungekey --create --keyfile="$dir/munge.key" || return
    munged --force --key-file="$dir/munge.key" --socket="$dir/munge.sock" \
        --pid-file="$dir/munged.pid" --log-file="$dir/munged.log" --seed-file="$dir/munged.seed" &&
        slurmctld -c -f "$SLURM_CONF" &&
        slurmd -c -N localhost -f "$SLURM_CONF" &&
        wait_until 60 node_is_idle
}

start() {
    for program in mungekey munged slurmctld slurmd sbatch; do
        command -v $program >/dev/null ||
            fail "$program is not installed. On Debian or Ubuntu:" \
                "apt-get install slurmctld slurmd slurm-client munge"
    done
    # slurm.conf cannot quote a path, and a socket's path is short.
    [[ $dir =~ ^[A-Za-z0-9_./-]{1,70}$ ]] ||
        fail "choose a folder of at most 70 letters, digits and _./- instead of $dir"
    has_ended slurmctld || fail "a cluster is running in $dir. End it with: $0 stop $dir"
    mkdir -p "$dir/state" "$dir/spool"
    if ! launch "$@" </dev/null >"$dir/start.log" 2>&1; then
        stop_daemons
        tail -n 5 "$dir"/*.log >&2
        fail "the cluster did not start; its logs are in $dir"
    fi
    echo "export SLURM_CONF=$SLURM_CONF"
}

stop_daemons() {
    local pid
    for daemon in slurmd slurmctld munged; do
        pid=$(daemon_pid $daemon) || continue
        kill "$pid"
        wait_until 20 has_ended $daemon || kill -KILL "$pid"
    done
}

stop() {
    if ! has_ended slurmctld; then
        squeue --noheader --format=%F | sort -u | xargs --no-run-if-empty scancel || true
        wait_until 30 queue_is_empty || true
    fi
    stop_daemons
}

[[ $# -ge 2 && $1 =~ ^(start|stop)$ ]] || usage
dir=$(realpath --canonicalize-missing -- "$2")
unset "${!SLURM_@}" "${!SQUEUE_@}" "${!SINFO_@}" "${!SCANCEL_@}"
export SLURM_CONF=$dir/slurm.conf
"$1" "${@:3}"
