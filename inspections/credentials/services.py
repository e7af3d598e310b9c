"""Writes of certificates, equipment and calibrations. Each judges again the work that rests on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from datetime import date
from typing import Any

from django.core.files import File

from inspections.credentials import hooks, keepers
from inspections.credentials.judging import rejudging
from inspections.credentials.models import (
    CERTIFIED_METHODS,
    Calibration,
    Equipment,
    InspectorCertificate,
    Level,
    Paper,
)
from inspections.welds.checks import not_in_future
from qa_project.core.access import INSPECTORS, WORKING_ROLES, roles_of
from qa_project.core.attachments import store_upload
from qa_project.core.audit import Write, filled, snapshot, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key

KEEP_QA_PAPERS = keepers.KEEP_QA_PAPERS
LONGEST_TERM_YEARS = 10


def add_certificate(
    user: User, project: Project, *, inspector: User, scan: "File[bytes] | None" = None, **values: Any
) -> InspectorCertificate:
    """`values`: methods, valid_from and valid_until, and optionally level, number and issuer."""
    certificate = InspectorCertificate(project=project, inspector=inspector, entered_by=user, **values)
    with _writing_on(user, certificate) as write:
        if not roles_of(inspector, project).intersection(INSPECTORS):
            text = Text("{name} is not an inspector of this project.", name=inspector.username)
            raise InputError(text, "inspector")
        _add(write, "certificate.entered", certificate, scan, ["inspector", *values])
        revoked = InspectorCertificate.objects.filter(project=project, inspector=inspector).exclude(
            revoked_from=None
        )
        if revoked.exists():
            text = Text(
                "A new certificate is entered for {name}, who has a revoked one.", name=str(inspector)
            )
            notify(write, text, certificate.get_absolute_url(), roles=[Role.ENGINEER])
    return certificate


def add_equipment(
    user: User, project: Project, *, calibration: dict[str, Any] | None = None, **values: Any
) -> Equipment:
    """`values`: kind and serial, and optionally description. `calibration` is for `add_calibration`."""
    with writing(user, project, *WORKING_ROLES) as write:
        equipment = Equipment(project=project, key=_free_key(project, values["serial"]), **values)
        with rejudging(write, equipment=equipment):
            equipment.save()
        write.log("equipment.entered", equipment, after=filled(equipment, values))
        if calibration:
            write.flush()
            add_calibration(user, equipment, **calibration)
    return equipment


def change_equipment(user: User, equipment: Equipment, **values: Any) -> Equipment:
    """Its kind stays, since results were accepted as fitting it."""
    with writing(user, equipment.project, *WORKING_ROLES) as write:
        equipment.refresh_from_db()
        keepers.require_keeper(write.roles, equipment)
        if values.get("kind", equipment.kind) != equipment.kind:
            raise InputError(Text("The kind of equipment cannot be changed."), "kind")
        equipment.key = _free_key(write.project, values.get("serial", equipment.serial), equipment.pk)
        with rejudging(write, equipment=equipment):  # objections name the serial number
            changed = write.change("equipment.changed", equipment, values)
        if "serial" in changed:
            equipment.save(update_fields=["key"])
            for listener in hooks.CALIBRATION_LISTENERS:
                write.later(listener, [equipment.pk])
    return equipment


def _free_key(project: Project, serial: str, own_id: int = 0) -> str:
    key = match_key(serial)
    if not key:
        raise InputError(Text("Give the serial number."), "serial")
    if Equipment.objects.filter(project=project, key=key).exclude(pk=own_id).exists():
        raise Conflict(Text("{name} is already on record.", name=serial), "serial")
    return key


def add_calibration(
    user: User, equipment: Equipment, *, scan: "File[bytes] | None" = None, **values: Any
) -> Calibration:
    """`values`: valid_from and valid_until, and optionally number and issuer."""
    calibration = Calibration(project=equipment.project, equipment=equipment, entered_by=user, **values)
    with _writing_on(user, calibration) as write:
        _add(write, "calibration.entered", calibration, scan, list(values))
    return calibration


def correct(
    user: User, paper: Paper, *, reason: str, scan: "File[bytes] | None" = None, **values: Any
) -> Any:
    """Mend what was entered wrongly on a certificate or a calibration."""
    with _writing_on(user, paper) as write:
        _reread_unrevoked(paper, reason)
        if scan:
            values["scan"] = store_upload(write, scan, field="scan")
        corrected = copy(paper)
        for name, value in values.items():
            setattr(corrected, name, value)
        _check(corrected)
        _change(write, "corrected", paper, values, reason=reason)
    return paper


def revoke(user: User, paper: Paper, *, reason: str, revoked_from: date | None = None) -> Any:
    """It covers no day from `revoked_from` on. With no day given, it never covered any."""
    with _writing_on(user, paper) as write:
        paper.refresh_from_db()
        day = max(revoked_from or paper.valid_from, paper.valid_from)
        _require(reason)
        # A revocation may reach further back, but is never taken back.
        if paper.revoked_from and day >= paper.revoked_from:
            raise Conflict(Text("It is already revoked from {day}.", day=paper.revoked_from))
        not_in_future(revoked_from, write.project.today(), "revoked_from")
        if day > paper.valid_until:
            raise InputError(Text("It had already run out on {day}.", day=paper.valid_until), "revoked_from")
        _change(write, "revoked", paper, {"revoked_from": day, "revocation_reason": reason})
    return paper


@contextmanager
def _writing_on(user: User, paper: Paper) -> Iterator[Write]:
    with writing(user, paper.project, *WORKING_ROLES) as write:
        keepers.require_keeper(write.roles, paper)
        if isinstance(paper, InspectorCertificate):
            listeners, subject_id = hooks.CERTIFICATE_LISTENERS, paper.inspector_id
            resting = rejudging(write, inspector=paper.inspector)
        else:
            assert isinstance(paper, Calibration)
            listeners, subject_id = hooks.CALIBRATION_LISTENERS, paper.equipment_id
            resting = rejudging(write, equipment=paper.equipment)
        with resting:
            yield write
        for listener in listeners:
            write.later(listener, [subject_id])


def _add(write: Write, action: str, paper: Paper, scan: "File[bytes] | None", logged: list[str]) -> None:
    _check(paper)
    if scan:
        paper.scan = store_upload(write, scan, field="scan")
    paper.save()
    write.log(action, _subject(paper), after=_named(filled(paper, [*logged, "scan"])))


def _change(write: Write, verb: str, paper: Paper, values: dict[str, Any], **notes: Any) -> None:
    changed = {name: value for name, value in values.items() if getattr(paper, name) != value}
    if not changed:
        return
    before = snapshot(paper, changed)
    type(paper)._default_manager.filter(pk=paper.pk).update(**changed)
    paper.refresh_from_db()
    noun = "calibration" if isinstance(paper, Calibration) else "certificate"
    after = filled(paper, ["number"]) | changed | notes
    write.log(f"{noun}.{verb}", _subject(paper), before=_named(before), after=_named(after))


def _named(values: dict[str, Any]) -> dict[str, Any]:
    """In the history, a bare `number` would be labelled as a weld's."""
    return {"certificate_number" if name == "number" else name: value for name, value in values.items()}


def _subject(paper: Paper) -> Paper | Equipment:
    """A calibration's history is shown on its equipment's page."""
    return paper.equipment if isinstance(paper, Calibration) else paper


def _require(reason: str) -> None:
    if not reason.strip():
        raise InputError(Text("Give a reason."), "reason")


def _reread_unrevoked(paper: Paper, reason: str) -> None:
    paper.refresh_from_db()
    _require(reason)
    if paper.revoked_from:
        raise Conflict(Text("It is already revoked from {day}.", day=paper.revoked_from))


def _check(paper: Paper) -> None:
    if isinstance(paper, InspectorCertificate):
        if not paper.methods or not set(paper.methods) <= CERTIFIED_METHODS.keys():
            raise InputError(Text("Choose at least one method."), "methods")
        if paper.level not in Level.values:
            raise InputError(Text("Choose level I, II or III."), "level")
    else:
        not_in_future(paper.valid_from, paper.project.today(), "valid_from")
    if paper.valid_until < paper.valid_from:
        raise InputError(Text("It cannot end before it begins."), "valid_until")
    if (paper.valid_until - paper.valid_from).days > 366 * LONGEST_TERM_YEARS:
        text = Text("A term of more than {years} years is not believable.", years=LONGEST_TERM_YEARS)
        raise InputError(text, "valid_until")
