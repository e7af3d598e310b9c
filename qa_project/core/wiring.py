from celery.signals import heartbeat_sent, setup_logging
from django.utils.translation import gettext_lazy as _

from qa_project import logs
from qa_project.core import (
    daily,
    health,
    history,
    jobs,
    notices,
    role_changes,
    unconfirmed_files,
    upgrade_steps,
)
from qa_project.core.models import Membership, Role
from qa_project.core.navigation import MENU, MenuItem
from qa_project.core.sealing import renewal
from qa_project.core.sealing.replaying import Replay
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
upgrade_steps.STEPS.append(upgrade_steps.Step(2, 10, role_changes.announce_suspended))
# A project's first administrator has no entry of their own.
renewal.CONTRADICTED.append(
    Replay(Membership, ["member.added", "member.changed"], unlogged={"roles": [Role.ADMIN]})
)
history.ACTION_LABELS |= {
    "records.sealed": _("Records sealed"),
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
