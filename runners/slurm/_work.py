"""What a submission's jobs and supervisors need to know, and what a task has left to do."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from runners.planning import RunSpec, pending, without
from runners.slurm._ledger import Submission, read_ledger, read_outgrown
from runners.slurm._packing import Task
from runners.slurm._profile import Profile
from runners.slurm._site import Request, Site
from runners.slurm._tiers import Outgrown

_EXTRA_MINUTES = 10


@dataclass(frozen=True)
class Work:
    """It is pickled, so only the code that planned it may act on it."""

    tasks: Sequence[Task]
    site: Site
    # The submitter's, so that a job imports and opens what a local run would.
    working_folder: str = ""
    import_path: Sequence[str] = ()

    def remaining(self, submission: Submission, task: int) -> list[RunSpec]:
        """The task's runs that have no record, are not given up, and are not submitted anew."""
        taken = submission.given_up()
        for other in read_ledger(submission.out):
            if int(other.folder.name) > int(submission.folder.name):
                taken |= other.keys
        return pending(without(self.tasks[task].runs, taken), submission.out)

    def requests(self, submission: Submission, tasks: Sequence[int]) -> dict[int, Request]:
        """What each task asks for now: as planned, unless it has proved to need more."""
        requests = {task: self.tasks[task].request for task in tasks}
        notes, outgrown = submission.setbacks(), read_outgrown(submission.out)
        overruns = [note.task for note in notes if note.cause == "lost" and note.too_little.time_s]
        for task in requests.keys() & {note.task for note in notes}:
            if runs := self.remaining(submission, task):
                request = self.site.request_for(runs, outgrown)
                # Where a whole job ran out of time, its margin may be what was too small.
                minutes = request.minutes + _EXTRA_MINUTES * overruns.count(task)
                limit = self.site.limits_of(request.is_long).minutes.amount
                requests[task] = replace(request, minutes=int(min(minutes, limit)))
        return requests

    def changed_tasks(self, site: Site, like: RunSpec, outgrown: Outgrown) -> set[int]:
        """Those whose jobs would differ if planned for `site`, with the caps and threads `like`."""
        settings = Profile.model_fields.keys() - {"check_detectors"}
        is_new = any(getattr(site.profile, s) != getattr(self.site.profile, s) for s in settings)
        recap = partial(
            replace, time_limit_s=like.time_limit_s, memory_limit_gb=like.memory_limit_gb
        )
        return {
            number
            for number, task in enumerate(self.tasks)
            if is_new
            or task.runs[0].threads != like.threads
            or self.site.request_for(task.runs, outgrown)
            != site.request_for(list(map(recap, task.runs)), outgrown)
        }
