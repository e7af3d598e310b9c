"""An entry from a phone goes through the form and the service of the result's own page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File

from inspections.bolting.forms import JointCheckForm
from inspections.bolting.models import BoltedJoint, JointCheck
from inspections.bolting.services import record_joint_check
from inspections.credentials.models import Equipment
from inspections.identity.services import hold_for_rejection, rejection_recorded
from inspections.ndt.forms import ResultForm
from inspections.ndt.models import Inspection, Verdict
from inspections.ndt.services import record_result
from inspections.offline import clocks, conflicts, subjects
from inspections.offline.forms import BOLTS, WELD
from inspections.photos.models import Result
from inspections.photos.services import add_photos
from inspections.welds.models import Weld
from qa_project.core.access import INSPECTORS
from qa_project.core.audit import writing
from qa_project.core.errors import Forbidden
from qa_project.core.forms import ProjectBoundForm
from qa_project.core.models import Project, Role, User
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import clean


@dataclass(frozen=True)
class Kind:
    model: Any
    form: type[ProjectBoundForm]
    # A page may leave these out and mean "as things are now". A late entry may not.
    required: tuple[str, ...]
    check: Callable[[dict[str, Any], conflicts.Seen, str], None]
    record: Callable[..., Result]
    # The field that names the weld or the joint, and its model.
    subject: str
    subject_model: type[subjects.Subject]


KINDS = {
    WELD: Kind(
        Inspection,
        ResultForm,
        ("client_id", "code", "repair"),
        conflicts.check_weld,
        record_result,
        "weld",
        Weld,
    ),
    BOLTS: Kind(
        JointCheck,
        JointCheckForm,
        ("client_id", "tightening"),
        conflicts.check_joint,
        record_joint_check,
        "joint",
        BoltedJoint,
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
    label, is_repeat = clean(values.get("label", ""))[: subjects.LONGEST_LABEL], False
    try:
        with writing(user, project, *INSPECTORS) as write:
            is_valid, data, saw = form.is_valid(), form.cleaned_data, conflicts.Seen.read(seen)
            client_id = data.get("client_id")
            is_repeat = (
                bool(client_id) and entry.model.objects.filter(project=project, client_id=client_id).exists()
            )
            if not is_repeat:
                if made_at is not None:
                    clocks.require_believable(project, made_at, sent_at, downloaded_at)
                if subject := data.get(entry.subject):
                    subjects.require_unmoved(subject, saw, label, downloaded_at)
            if not is_valid:
                raise ValidationError({name: list(errors) for name, errors in form.errors.items()})
            if not is_repeat:
                entry.check(data, saw, Role.QA if Role.QA in write.roles else Role.QC)
            if downloaded_at is not None:
                data = data | {"listed_at": subjects.just_after(downloaded_at)}
            result = entry.record(user, **data)
            if result.verdict == Verdict.REJECTED:
                rejection_recorded(write, data["client_id"])
    except (InputError, ValidationError):
        if not is_repeat and _is_rejection(values) and not _is_another_projects(project, values):
            _hold(user, project, entry, form.cleaned_data, label)
        raise
    refusals = []
    for photo in photos:
        try:
            add_photos(user, result, photos=[photo])
        except InputError as error:
            refusals.append(error.text)
    return Receipt(result, len(photos) - len(refusals), refusals)


def _is_rejection(values: dict[str, str]) -> bool:
    """From what was typed, since the form may not be valid."""
    marks = (value for name, value in values.items() if name.startswith("task-"))
    return values.get("verdict") == Verdict.REJECTED or "failed" in marks


def _is_another_projects(project: Project, values: dict[str, str]) -> bool:
    """No list of this project offers another's equipment, so the entry was not made on one."""
    named = values.get("equipment", "")
    is_an_id = named.isascii() and named.isdigit() and len(named) < 19
    return is_an_id and Equipment.objects.filter(pk=int(named)).exclude(project=project).exists()


def _hold(user: User, project: Project, entry: Kind, data: dict[str, Any], label: str) -> None:
    """A refused rejection waits on its phone. Meanwhile no piece that it may belong to is released."""
    subject = data.get(entry.subject)
    if not data.get("client_id") or not (subject or label):
        return
    finding = Text(
        "{person} rejected {label} with no signal ({test}), and the entry could not be recorded.",
        person=str(user),
        label=label or str(subject),
        test=data.get("code") or Text("Bolted joints"),
    )
    with writing(user, project, *INSPECTORS) as write:
        mark = subjects.mark_in(project, entry.subject_model, label)
        hold_for_rejection(write, data["client_id"], subject.piece if subject else None, mark, finding)
