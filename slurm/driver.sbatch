#!/bin/bash
# Submit and follow a sweep from inside a job, so that the report is written with nobody logged in:
#
#     python -m runners.fetch
#     sbatch slurm/driver.sbatch experiment=paper launcher.profile=site.yaml out=runs/paper
#
# Activate the project's environment first, or set PYTHON. The partition and account of this job
# itself go before the script's name. If it ends early the sweep's jobs go on: submit it again.
#
#SBATCH --job-name=ucf-driver
#SBATCH --time=1-00:00:00
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=4G
#SBATCH --output=ucf-driver-%j.log
#SBATCH --open-mode=append
#SBATCH --requeue

exec "${PYTHON:-python}" -u -m runners.sweep launcher=slurm "$@"
