from qa_project.core import jobs
from qa_project.core.audit import system_writing
from qa_project.core.models import Job, User
from qa_project.core.oversight.queries import require_administrator


def retry(user: User, job: Job) -> None:
    """Needs no role in the job's project, whose audit trail names the administrator all the same."""
    require_administrator(user)
    with system_writing(job.project) as write:
        write.user = user
        jobs.queue_again(write, job)
