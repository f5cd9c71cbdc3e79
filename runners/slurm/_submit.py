"""Hand tasks to Slurm, as many as it will take."""

import re
import shlex
from collections.abc import Sequence
from itertools import groupby

import submitit
from submitit.core.utils import FailedJobError, FailedSubmissionError

from benchdata import InputError
from runners.execution import PYTHON, THREAD_VARIABLES
from runners.slurm._commands import SlurmError
from runners.slurm._job import run_job
from runners.slurm._ledger import CLOSED, SUBMITTING, WAITING, Submission
from runners.slurm._queue import START_LINE
from runners.slurm._site import Options, Request, Site, as_flags, rehearse
from runners.slurm._tiers import Tier
from runners.slurm._work import Work

_QUEUE_FULL = re.compile(
    r"MaxSubmit|GrpSubmit|MaxJobCount|queue full|temporarily (un|dis)|job array specification", re.I
)
_NO_ANSWER = re.compile(r"timed out|unable to contact|zero bytes|connection re", re.I)
# A rehearsal says this of nodes that are drained or down, for which a real job waits.
_NO_NODE_NOW = re.compile(r"node configuration is not available|node not available|DOWN state")


class RefusedError(InputError):
    """Slurm will never take this request."""

    def __init__(self, site: Site, request: Request, refusal: object) -> None:
        super().__init__(
            f"Slurm refuses a job with {shlex.join(as_flags(site.sbatch_options(request)))} "
            f"({refusal}). Correct the site profile (launcher.profile=FILE), or lower "
            "limits.time_s or limits.memory_gb."
        )
        self.request = request


def check_requests(work: Work) -> dict[Request, int]:
    """Return the CPUs that Slurm bills for each request, or raise for one that it never takes."""
    if work.tasks and work.site.has_long_partition:
        # A mistake in its name should not wait to be found until a run moves up to it.
        run = work.tasks[0].runs[0]
        longest = dict.fromkeys(run.keys, Tier(time_s=run.time_limit_s))
        _check_request(work.site, work.site.request_for([run], longest))
    requests = dict.fromkeys(task.request for task in work.tasks)
    return {request: _check_request(work.site, request) for request in requests}


def _check_request(site: Site, request: Request) -> int:
    try:
        said = rehearse(site.cluster, site.sbatch_options(request))
    except SlurmError as error:
        said = str(error)
        may_return = _NO_NODE_NOW.search(said) and not site.limits_of(request.is_long).all_nodes_up
        if not (may_return or _will_pass(said)):
            raise RefusedError(site, request, said) from None
    # A site that hands out whole cores or nodes gives more than was asked for.
    return max([request.cpus, *map(int, re.findall(r"using (\d+) processors", said))])


def submit(submission: Submission, work: Work, tasks: Sequence[int]) -> str:
    """Submit those of `tasks` that still wait, in order. Return why the rest must wait on."""
    # Jobs that end together all try this, so each first takes the tasks that it will submit.
    taken = [task for task in tasks if submission.move(task, WAITING, SUBMITTING)]
    try:
        requests = work.requests(submission, taken)
        for request, alike in groupby(taken, requests.__getitem__):
            if refusal := _submit_alike(submission, work, request, list(alike)):
                return refusal
    finally:
        for task in taken:
            submission.move(task, SUBMITTING, WAITING)
    return ""


def nodes_to_avoid(submission: Submission, site: Site, request: Request) -> str:
    """The profile's `exclude`, and the nodes that have lost a job unless they are all there is."""
    bad = {note.bad_node for note in submission.setbacks()} - {""}
    names = [] if site.limits_of(request.is_long).nodes <= bad else sorted(bad)
    return ",".join(filter(None, [str(site.profile.sbatch_options.get("exclude", "")), *names]))


def _submit_alike(submission: Submission, work: Work, request: Request, tasks: list[int]) -> str:
    site, size = work.site, work.site.array_size
    options = site.sbatch_options(request)
    if excluded := nodes_to_avoid(submission, site, request):
        options["exclude"] = excluded
    while tasks and not submission.cancelled:
        array = tasks[:size]
        try:
            _require_room(site, options, len(array))
            _submit_array(submission, work, request, options, array)
            tasks = tasks[size:]
        except (SlurmError, FailedJobError, FailedSubmissionError) as error:
            refusal = "; ".join(str(error).splitlines())
            if _QUEUE_FULL.search(refusal) and len(array) > 1:
                size = len(array) // 2
            elif _will_pass(refusal):
                return refusal
            elif options != site.sbatch_options(request):
                options = site.sbatch_options(request)  # only the avoided nodes may suit it
            else:
                raise RefusedError(site, request, refusal) from None
    return ""


def _will_pass(refusal: str) -> bool:
    return bool(_QUEUE_FULL.search(refusal) or _NO_ANSWER.search(refusal))


def _require_room(site: Site, options: Options, count: int) -> None:
    """On a full cluster the real sbatch would sleep and retry for two minutes."""
    try:
        rehearse(site.cluster, options | ({"array": f"0-{count - 1}"} if count > 1 else {}))
    except SlurmError as error:
        if not _NO_NODE_NOW.search(str(error)):
            raise


def _submit_array(
    submission: Submission, work: Work, request: Request, options: Options, tasks: Sequence[int]
) -> None:
    defaults: Options = {"export": "ALL"}
    if "no-requeue" not in options:
        defaults["requeue"] = True
    executor = submitit.SlurmExecutor(submission.logs, python=shlex.join(PYTHON))
    executor.update_parameters(
        job_name=submission.job_name,
        wckey=None,  # sites that enforce these refuse submitit's own
        use_srun=False,
        stderr_to_stdout=True,
        array_parallelism=len(tasks),
        additional_parameters=defaults | options,
        setup=_script_start(submission, work),
    )
    with work.site.cluster.environment():
        count = len(tasks)
        jobs = executor.map_array(run_job, [submission.folder] * count, tasks, [request] * count)
    for task, job in zip(tasks, jobs, strict=True):
        submission.move(task, SUBMITTING, job.job_id)


def _script_start(submission: Submission, work: Work) -> list[str]:
    """However the script ends, unless Slurm ends it, its last act is to run the supervisor."""
    folder = str(submission.folder)
    any_task_open = f"ls {shlex.quote(folder)}/tasks | grep -v {CLOSED} >/dev/null"
    supervise = shlex.join([*PYTHON, "-m", "runners.slurm._job_end", folder])
    last_act = f"if {any_task_open}; then {supervise}; fi"
    traps = [f"trap {shlex.quote(last_act)} EXIT", "trap 'trap - EXIT; exit 143' TERM"]
    threads = work.tasks[0].runs[0].threads
    return [
        f'echo "{START_LINE}$SLURMD_NODENAME"',
        *traps,
        f"cd {shlex.quote(work.working_folder)} 2>/dev/null",  # the nodes may not have it
        "set -e",
        *work.site.profile.setup,
        "set +e",
        *traps,  # again, in case a set-up line has replaced them
        *(f"export {variable}={threads}" for variable in THREAD_VARIABLES),
    ]
