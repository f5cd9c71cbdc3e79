#!/bin/bash
# Submit and follow a sweep from inside a job, so that the report is written with nobody logged in:
#
#     ucf fetch
#     sbatch slurm/driver.sbatch experiment=paper launcher.profile=site.yaml out=runs/paper
#
# Activate the project's environment first, or set PYTHON. The partition, account and QOS of this
# job itself go before the script's name. It asks for so little time that any partition takes it,
# and goes back into the queue whenever that runs out. If it ends early the sweep's jobs go on.
#
#SBATCH --job-name=ucf-driver
#SBATCH --time=30
#SBATCH --signal=B:USR1@120
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=4G
#SBATCH --output=ucf-driver-%j.log
#SBATCH --open-mode=append
#SBATCH --requeue

if [[ $* == *'${now:'* ]]; then
    echo 'error: ${now:...} would differ at each start of this job. Use $(date ...) instead.' >&2
    exit 2
fi

# A later start only follows. Submitting again would undo a cancel, and repeat retry=true for ever.
marker=.ucf-driver-$SLURM_JOB_ID.follows
later=()
[[ -e $marker ]] && later=(launcher.follow_only=true retry=false)

trap 'touch "$marker"; env -u SLURM_CLUSTERS scontrol requeue "$SLURM_JOB_ID"' USR1
trap 'exit 143' TERM
"${PYTHON:-python}" -u -m runners.sweep launcher=slurm "$@" "${later[@]}" &
sweep=$!
# A signal ends `wait`, though the sweep goes on.
until wait $sweep; status=$?; ! kill -0 $sweep 2>/dev/null; do :; done
((status > 128)) || rm -f "$marker"
exit $status
