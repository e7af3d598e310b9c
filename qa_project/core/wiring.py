from celery.signals import heartbeat_sent, setup_logging
from django.utils.translation import gettext_lazy as _

from qa_project import logs
from qa_project.core import daily, health, history, jobs, notices, unconfirmed_files
from qa_project.core.models import Role
from qa_project.core.navigation import MENU, MenuItem
from qa_project.kit.statistics import analyse_outgrown

MENU += [
    MenuItem("project", 20, _("Members"), "members"),
    MenuItem("project", 30, _("Audit trail"), "audit-trail"),
]
heartbeat_sent.connect(health.note_worker)
setup_logging.connect(logs.keep_in_worker)
daily.SCANS.append(analyse_outgrown)
jobs.HANDLERS[daily.JOB_KIND] = daily.run_scans
jobs.HANDLERS[notices.EMAIL_JOB] = notices.send_emails
daily.SCANS.append(unconfirmed_files.settle)
history.ACTION_LABELS |= {
    "project.created": _("Project created"),
    "project.changed": _("Project changed"),
    "project.upgraded": _("Project upgraded"),
    "member.added": _("Member added"),
    "member.changed": _("Roles changed"),
    "member.renamed": _("Account renamed"),
    "member.removed": _("Member removed"),
    "file.stored": _("File stored"),
    "job.retried": _("Job tried again"),
}
history.FIELD_LABELS |= {"reason": _("Reason"), "sha256": "SHA-256"}
history.VALUE_LABELS["roles"] = dict(Role.choices)
