"""Each job's last act, after a failed set-up line too: supervise the submission in sys.argv[1]."""

import sys
import time
from pathlib import Path

from benchdata import InputError
from runners.planning import PackageChangedError, require_same_package
from runners.slurm._commands import SlurmError, own_job_id
from runners.slurm._ledger import WAITING, Submission, read_submission
from runners.slurm._supervisor import Supervisor, give_up

# How long a job waits for a place in a full queue for its successor.
_LAST_JOB_PATIENCE_S = 120
_OTHER_JOB_PATIENCE_S = 10


def supervise_from_job(submission: Submission, job_id: str) -> None:
    try:
        require_same_package(submission.terms.package_hash)
    except PackageChangedError as error:
        # No other job could do better, and the pickled work may not even load.
        for task, holder in submission.holders().items():
            if holder in (job_id, WAITING):
                give_up(submission, task, holder, "changed", str(error))
        return
    started = time.monotonic()
    with Supervisor(job_id) as supervisor:
        supervisor.take_charge(submission)
        while True:
            queue = supervisor.supervise([submission])
            others_go_on = any(task.alive and task.job for task in queue.tasks)
            if others_go_on or not supervisor.refusal:
                return
            # Jobs that end together each hold a place in the queue, so all but one must leave.
            is_last = all(job_id < job.id for job in queue.jobs)
            patience_s = _LAST_JOB_PATIENCE_S if is_last else _OTHER_JOB_PATIENCE_S
            if time.monotonic() - started > patience_s:
                raise SlurmError(supervisor.refusal)
            time.sleep(3)


if __name__ == "__main__":
    try:
        supervise_from_job(read_submission(Path(sys.argv[1])), own_job_id())
    except (InputError, OSError) as failure:
        sys.exit(
            f"The tasks that wait are left to other jobs, or to the sweep's command: {failure}"
        )
