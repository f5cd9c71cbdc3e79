#!/bin/bash
# A Slurm of three nodes that listens on loopback only and keeps all its files in one folder.
set -euo pipefail
PATH=$PATH:/usr/sbin:/usr/local/sbin
NODES=(n1 n2 n3)

usage() {
    cat >&2 <<END
usage: eval "\$($0 start DIR [--accounting | --beside=OTHER_DIR] [SETTING=VALUE ...])"
       $0 stop DIR
start prints the line that points Slurm's commands at the new cluster.
--accounting adds slurmdbd and its database, so that sacctmgr can set limits. You get the account lab.
--beside adds a second cluster, named "second", to the accounting of the one in OTHER_DIR.
Each SETTING=VALUE goes into slurm.conf, such as MaxArraySize=4 or MaxJobCount=10.
END
    exit 2
}

fail() {
    echo "error: $*" >&2
    exit 1
}

require() {
    command -v "$1" >/dev/null ||
        fail "$1 is not installed. On Debian or Ubuntu: apt-get install $2"
}

# A pid file may outlive its daemon, so the process must also be one started on this folder.
daemon_pid() {
    local pid
    pid=$(cat "$dir/$1.pid" 2>/dev/null) || return 1
    grep -qasF -- "$dir/" "/proc/$pid/cmdline" "/proc/$pid/environ" && echo "$pid"
}

wait_until() {
    local deadline=$((SECONDS + $1))
    shift
    until "$@"; do
        ((SECONDS < deadline)) || return 1
        sleep 0.2
    done
}

nodes_are_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null | sort -u) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader 2>/dev/null) ]]; }
has_ended() { ! daemon_pid "$1" >/dev/null; }

# The first of five free ports, below the range that the kernel hands to outgoing connections.
free_ports() {
    local first
    while first=$((20000 + RANDOM % 12000)); do
        printf ':%04X \n' $(seq $first $((first + 4))) |
            grep -qsFf - /proc/net/tcp /proc/net/tcp6 || break
    done
    echo $first
}

# Of two lines that set the same thing, the last is kept. A node or partition is known by its name.
keep_last() {
    tac | awk '{ key = tolower($1); if (key !~ /^(node|partition)name=/) sub(/=.*/, "", key) }
               NF && !seen[key]++' | tac
}

write_configuration() {
    { cat <<END; printf '%s\n' "$@"; } | keep_last >"$SLURM_CONF"
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$dir/munge.sock,cred_expire=5
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool/%n
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd-%n.pid
SlurmctldLogFile=$dir/slurmctld.log
SlurmdLogFile=$dir/slurmd-%n.log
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
NodeName=DEFAULT CPUs=4 RealMemory=80000 Gres=gpu:2
GresTypes=gpu
$(for n in "${!NODES[@]}"; do
    echo "NodeName=${NODES[n]} NodeHostname=localhost NodeAddr=127.0.0.1 Port=$((port + 1 + n))"
done)
PartitionName=debug Nodes=ALL Default=YES State=UP MaxTime=1-0
END
    # Slurm hands out any file as a GPU.
    touch "$dir"/gpu{0,1}
    echo "Name=gpu File=$dir/gpu[0-1]" >"$dir/gres.conf"
}

start_munge() {
    [[ -f $dir/munge.key ]] || mungekey --create --keyfile="$dir/munge.key" || return
    munged --force --key-file="$dir/munge.key" --socket="$dir/munge.sock" \
        --pid-file="$dir/munged.pid" --log-file="$dir/munged.log" --seed-file="$dir/munged.seed"
}

# The database has no network port and no password: only this user can enter its folder.
start_accounting() {
    local socket=$dir/database/socket
    # A server that starts deletes the temporary tables in its tmpdir, even those of another.
    local database=(mariadbd --no-defaults --user="$(id -un)" --datadir="$dir/database"
        --tmpdir="$dir/database"
        --skip-networking --skip-grant-tables --innodb-log-file-size=8M --innodb-use-native-aio=0
        --innodb-flush-log-at-trx-commit=0 --debug-no-sync)
    if [[ ! -d $dir/database ]]; then
        mkdir --mode=700 "$dir/database"
        printf 'CREATE DATABASE mysql;\nUSE mysql;\n' | cat - /usr/share/m*/m*_system_tables.sql |
            "${database[@]}" --bootstrap || return
    fi
    setsid --fork "${database[@]}" --socket="$socket" --pid-file="$dir/mariadbd.pid"
    install --mode=600 /dev/stdin "$dir/slurmdbd.conf" <<END
DbdHost=localhost
DbdPort=$((port + 4))
CommunicationParameters=NoInAddrAny
SlurmUser=$(id -un)
AuthInfo=socket=$dir/munge.sock
PidFile=$dir/slurmdbd.pid
LogFile=$dir/slurmdbd.log
StorageType=accounting_storage/mysql
StorageHost=localhost
END
    wait_until 60 test -S "$socket" &&
        MYSQL_UNIX_PORT=$socket slurmdbd &&
        wait_until 120 sacctmgr --noheader list cluster
}

launch() {
    local port
    port=$(free_ports)
    case ${1:-} in
    --accounting)
        write_configuration AccountingStorageType=accounting_storage/slurmdbd \
            AccountingStorageHost=127.0.0.1 AccountingStoragePort=$((port + 4)) \
            AccountingStoragePass="$dir/munge.sock" AccountingStorageEnforce=limits,qos "${@:2}"
        start_munge && start_accounting || return
        ;;
    --beside=*)
        write_configuration "$(grep -E '^(AuthInfo|AccountingStorage)' "${1#*=}/slurm.conf")" \
            ClusterName=second "${@:2}"
        ;;
    *)
        write_configuration "$@"
        start_munge || return
        ;;
    esac
    slurmctld -c -f "$SLURM_CONF" || return
    for node in "${NODES[@]}"; do
        mkdir -p "$dir/spool/$node"
        slurmd -c -N "$node" -f "$SLURM_CONF" || return
    done
    wait_until 60 nodes_are_idle || return
    if grep -q ^AccountingStorageType "$SLURM_CONF"; then
        local cluster
        cluster=$(sed -n 's/^ClusterName=//p' "$SLURM_CONF")
        sacctmgr --immediate add account lab Cluster="$cluster"
        sacctmgr --immediate add user "$(id -un)" Account=lab Cluster="$cluster"
        true # a folder that is started again has them already
    fi
}

start() {
    for program in mungekey munged slurmctld slurmd sbatch; do
        require $program "slurmctld slurmd slurm-client munge"
    done
    if [[ ${1:-} == --accounting ]]; then
        require slurmdbd slurmdbd
        require mariadbd mariadb-server-core
    fi
    # slurm.conf cannot quote a path, and a socket's path is short.
    [[ $dir =~ ^[A-Za-z0-9_./-]{1,70}$ ]] ||
        fail "choose a folder of at most 70 letters, digits and _./- instead of $dir"
    has_ended slurmctld || fail "a cluster is running in $dir. End it with: $0 stop $dir"
    mkdir -p "$dir/state"
    if ! launch "$@" </dev/null >"$dir/start.log" 2>&1; then
        stop_daemons
        tail -n 5 "$dir"/*.log >&2
        fail "the cluster did not start; its logs are in $dir"
    fi
    echo "export SLURM_CONF=$SLURM_CONF"
}

stop_together() {
    local pid
    for daemon in "$@"; do
        if pid=$(daemon_pid "$daemon"); then kill "$pid"; fi
    done
    for daemon in "$@"; do
        wait_until 20 has_ended "$daemon" || kill -KILL "$(daemon_pid "$daemon")"
    done
}

stop_daemons() {
    stop_together "${NODES[@]/#/slurmd-}" slurmd slurmctld
    stop_together slurmdbd
    stop_together mariadbd munged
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
