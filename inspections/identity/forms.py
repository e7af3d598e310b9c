from django.utils.translation import gettext_lazy as _

from inspections.identity.models import IdentityQuestion
from inspections.welds.fields import PickedField
from qa_project.core.forms import ProjectBoundForm
from qa_project.kit.fields import NoteField


class ConfirmIdentityForm(ProjectBoundForm):
    questions = PickedField(IdentityQuestion.objects.all())
    reason = NoteField(label=_("What you checked"))
