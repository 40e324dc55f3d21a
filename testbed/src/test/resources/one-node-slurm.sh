#!/bin/sh
# Usage: unshare --net --pid --fork --kill-child --mount-proc sh one-node-slurm.sh STATE_FOLDER COMMAND...
# Runs a command beside a one-node Slurm. The daemons see only this namespace's loopback, and end with the command.
set -eu
state=$1
shift
export PATH="$PATH:/usr/sbin" SLURM_CONF="$state/slurm.conf"

ip link set lo up
ip addr add 192.0.2.1/32 dev lo
mkdir -p "$state/controller" "$state/node"
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=2
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=p Nodes=ALL Default=YES
END

await() {
    for _ in $(seq 150); do
        "$@" && return
        sleep 0.2
    done
    cat "$state"/*.log >&2
    exit 1
}
is_idle() {
    [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]
}

mungekey --create --keyfile="$state/munge.key"
munged --foreground --key-file="$state/munge.key" --socket="$state/munge.socket" --pid-file="$state/munge.pid" \
    --seed-file="$state/munge.seed" >"$state/munged.log" 2>&1 &
await test -S "$state/munge.socket"
slurmctld -D >"$state/slurmctld.log" 2>&1 &
slurmd -D -N localhost >"$state/slurmd.log" 2>&1 &
await is_idle
"$@"
