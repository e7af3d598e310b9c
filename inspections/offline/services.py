"""An entry from a phone goes through the form and the service of the result's own page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File

from inspections.bolting.forms import JointCheckForm
from inspections.bolting.models import JointCheck
from inspections.bolting.services import record_joint_check
from inspections.ndt.forms import ResultForm
from inspections.ndt.models import Inspection
from inspections.ndt.services import record_result
from inspections.offline import clocks, conflicts
from inspections.offline.forms import BOLTS, WELD
from inspections.photos.models import Result
from inspections.photos.services import add_photos
from qa_project.core.access import INSPECTORS
from qa_project.core.audit import writing
from qa_project.core.errors import Forbidden
from qa_project.core.forms import ProjectBoundForm
from qa_project.core.models import Project, Role, User
from qa_project.kit.messages import InputError, Text


@dataclass(frozen=True)
class Kind:
    model: Any
    form: type[ProjectBoundForm]
    # A page may leave these out and mean "as things are now". A late entry may not.
    required: tuple[str, ...]
    check: Callable[[dict[str, Any], conflicts.Seen, str], None]
    record: Callable[..., Result]


KINDS = {
    WELD: Kind(Inspection, ResultForm, ("client_id", "code", "repair"), conflicts.check_weld, record_result),
    BOLTS: Kind(
        JointCheck, JointCheckForm, ("client_id", "tightening"), conflicts.check_joint, record_joint_check
    ),
}


@dataclass(frozen=True)
class Receipt:
    result: Result
    photos_kept: int
    photo_refusals: list[Text]


def receive_entry(
    user: User,
    project: Project,
    *,
    kind: str,
    made_by: str,
    seen: str,
    values: dict[str, str],
    made_at: int | None = None,
    sent_at: int | None = None,
    downloaded_at: int | None = None,
    photos: Sequence["File[bytes]"] = (),
) -> Receipt:
    """A repeat records nothing but the photos that are new. A bad photo never holds up its result."""
    if made_by != user.username:
        raise Forbidden(Text("{person} made this entry, and only they can send it.", person=made_by))
    entry = KINDS[kind]
    form = entry.form(project, values)
    for name in entry.required:
        form.fields[name].required = True
    with writing(user, project, *INSPECTORS) as write:
        is_valid, client_id = form.is_valid(), form.cleaned_data.get("client_id")
        is_repeat = client_id and entry.model.objects.filter(project=project, client_id=client_id).exists()
        if made_at is not None and not is_repeat:
            clocks.require_believable(project, made_at, sent_at, downloaded_at)
        if not is_valid:
            raise ValidationError({name: list(errors) for name, errors in form.errors.items()})
        if not is_repeat:
            capacity = Role.QA if Role.QA in write.roles else Role.QC
            entry.check(form.cleaned_data, conflicts.Seen.read(seen), capacity)
        result = entry.record(user, **form.cleaned_data)
    refusals = []
    for photo in photos:
        try:
            add_photos(user, result, photos=[photo])
        except InputError as error:
            refusals.append(error.text)
    return Receipt(result, len(photos) - len(refusals), refusals)
