from django.utils.translation import gettext_lazy as _

from qa_project.core import history

history.ACTION_LABELS |= {
    "material.entered": _("Material certificate entered"),
}
