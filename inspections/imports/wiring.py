from django.utils.translation import gettext_lazy as _

from inspections.imports import services
from inspections.imports.kinds import KINDS
from inspections.imports.models import Outcome
from inspections.imports.weld_log import WELD_LOG
from qa_project.core import history, jobs
from qa_project.core.navigation import MENU, MenuItem

KINDS[WELD_LOG.name] = WELD_LOG
MENU.append(MenuItem("register", 90, _("Imports"), "imports"))
jobs.HANDLERS |= {services.PREVIEW_JOB: services.run_preview, services.COMMIT_JOB: services.run_commit}
history.ACTION_LABELS |= {
    "import.uploaded": _("File uploaded for import"),
    "import.mapped": _("Import mapped"),
    "import.requested": _("Import started"),
    "import.committed": _("File imported"),
    "import.discarded": _("Import discarded"),
}
history.FIELD_LABELS |= {"mapping": _("Columns and words")}
history.FIELD_LABELS |= {f"rows_{outcome.value}": outcome.label for outcome in Outcome}
