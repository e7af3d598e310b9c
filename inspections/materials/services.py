"""Writes of material certificates, and of where each material went."""

from collections.abc import Iterable
from copy import copy
from typing import Any

from django.core.files import File

from inspections.materials import hooks
from inspections.materials.models import FIELDS_OF_KIND, STRESSES, Material, NewSteel
from inspections.materials.overturned import note_correction, overturned_rows
from inspections.materials.owed import SOURCE
from inspections.materials.queries import judge
from inspections.nonconformances.models import NonconformanceStep, Remedy
from inspections.requirements import hooks as requirement_hooks
from inspections.requirements.refresh import welds_changed
from inspections.rulebook.queries import project_book
from inspections.rules.findings import exact
from inspections.rules.materials import BOLT_GRADES, STRESS_UNITS, Outcome
from inspections.welds.checks import ENTER_WELDS
from inspections.welds.models import Piece, Weld
from qa_project.core.access import require_role
from qa_project.core.attachments import store_upload
from qa_project.core.audit import Write, filled, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit.batches import batches
from qa_project.kit.messages import InputError, Text, show_plainly
from qa_project.kit.text import match_key

JUDGE_MATERIALS = (Role.QA, Role.ENGINEER)
# No structural steel lies outside these. A value that does was typed in another unit.
BELIEVABLE_MPA = (100, 1500)


def add_material(
    user: User, project: Project, *, scan: "File[bytes] | None" = None, **values: Any
) -> Material:
    """`values`: kind and number, and whatever the certificate gives. A failing one is recorded too."""
    with writing(user, project, *ENTER_WELDS) as write:
        material = Material(project=project, entered_by=user, **values)
        _check(material)
        if scan:
            material.scan = store_upload(write, scan, field="scan")
        material.save()
        write.log("material.entered", material, after=filled(material, [*values, "scan"]))
    return material


def correct_material(
    user: User, material: Material, *, reason: str, scan: "File[bytes] | None" = None, **values: Any
) -> Material:
    with writing(user, material.project, *ENTER_WELDS) as write:
        _reread_standing(material, reason)
        if values.get("kind", material.kind) != material.kind:
            raise InputError(Text("The kind of material cannot be changed."), "kind")
        corrected, book = copy(material), project_book(write.project)
        for name, value in values.items():
            setattr(corrected, name, value)
        _check(corrected)
        is_lifted = note_correction(book, material, corrected, reason, user.pk)
        if is_lifted and judge(corrected, book).outcome != Outcome.FAILS:
            text = Text(
                "The failing certificate of {number} was corrected, and no longer fails.",
                number=material.number,
            )
            notify(write, text, material.get_absolute_url(), roles=JUDGE_MATERIALS)
        if scan:
            values["scan"] = store_upload(write, scan, field="scan")
        if write.change("material.corrected", material, values, reason=reason):
            material.key = corrected.key
            material.save(update_fields=["key"])
            _judge_again(write, material)
    return material


def withdraw_material(user: User, material: Material, *, reason: str) -> Material:
    """For a certificate that proved false, or a lot that was recalled."""
    with writing(user, material.project, *JUDGE_MATERIALS) as write:
        _reread_standing(material, reason)
        write.change("material.withdrawn", material, {"withdrawal_reason": reason})
        text = Text("The certificate of {number} is withdrawn.", number=material.number)
        notify(write, text, material.get_absolute_url(), roles=[Role.CONTRACTOR, *JUDGE_MATERIALS])
        _judge_again(write, material)
    return material


def assign(
    user: User, material: Material, *, pieces: Iterable[Piece] = (), welds: Iterable[Weld] = ()
) -> None:
    """Record where it went. A failing material is recorded too, and flags what was made of it."""
    with writing(user, material.project, *ENTER_WELDS) as write:
        material.refresh_from_db()
        subjects, used = _subjects(material, pieces, welds)
        known = set(used.values_list("pk", flat=True))
        new = [subject for subject in subjects if subject.pk not in known]
        for batch in batches(new):
            used.add(*batch)
        if material.kind == Material.Kind.HEAT:
            new += [piece for piece in _note_new_steel(write, material, subjects) if piece.pk in known]
        _uses_changed(write, material, new, "material.assigned")


def _note_new_steel(write: Write, heat: Material, pieces: list[Piece]) -> list[Piece]:
    """Returns those with steel to be replaced. For them it is news even if the heat is the same."""
    ordered = NonconformanceStep.objects.filter(
        project=write.project,
        kind=NonconformanceStep.Kind.DECIDED,
        remedy=Remedy.REPLACE,
        nonconformance__weld=None,
    )
    ids = set(ordered.values_list("nonconformance__piece_id", flat=True))
    replaced = [piece for piece in pieces if piece.pk in ids]
    NewSteel.objects.bulk_create(
        NewSteel(project=write.project, piece=piece, material=heat) for piece in replaced
    )
    return replaced


def unassign(
    user: User, material: Material, *, reason: str, pieces: Iterable[Piece] = (), welds: Iterable[Weld] = ()
) -> None:
    """Undo a mistake. Since that also lifts a flag, a material that fails is QA's to remove."""
    with writing(user, material.project, *ENTER_WELDS) as write:
        material.refresh_from_db()
        _require(reason)
        is_failing = (
            judge(material, project_book(write.project), demand_critical=True).outcome == Outcome.FAILS
        )
        if is_failing or overturned_rows([material]):
            require_role(write.roles, [Role.QA])
        subjects, used = _subjects(material, pieces, welds)
        known = set(used.values_list("pk", flat=True))
        gone = [subject for subject in subjects if subject.pk in known]
        for batch in batches(gone):
            used.remove(*batch)
        _uses_changed(write, material, gone, "material.unassigned", reason=reason)


def _subjects(material: Material, pieces: Iterable[Piece], welds: Iterable[Weld]) -> tuple[list[Any], Any]:
    """The records, each once, and the relation that holds their kind."""
    pieces, welds = list(dict.fromkeys(pieces)), list(dict.fromkeys(welds))
    if material.goes_into_welds and pieces:
        raise InputError(Text("A consumable is recorded on welds."), "pieces")
    if not material.goes_into_welds and welds:
        raise InputError(Text("Only a consumable is recorded on welds."), "welds")
    subjects: list[Any] = [*pieces, *welds]
    if any(subject.project_id != material.project_id for subject in subjects):
        raise InputError(Text("This project has no such piece or weld."))
    return subjects, material.welds if material.goes_into_welds else material.pieces


def _uses_changed(write: Write, material: Material, subjects: list[Any], action: str, **notes: str) -> None:
    for subject in subjects:
        write.log(action, subject, after={"material": material.number, **notes})
    ids = [subject.pk for subject in subjects]
    if not material.goes_into_welds:
        _pieces_changed(write, ids)
        return
    # A sound one has no row, but a release may rest on it.
    objection = judge(material, project_book(write.project), demand_critical=True).objection
    if "reason" in notes or objection or overturned_rows([material]):
        welds_changed(write, ids)


def _judge_again(write: Write, material: Material) -> None:
    _pieces_changed(write, material.pieces.values_list("pk", flat=True))
    welds_changed(write, material.welds.values_list("pk", flat=True))
    for listener in hooks.MATERIAL_LISTENERS:
        write.later(listener, [material.pk])


def _pieces_changed(write: Write, piece_ids: Iterable[int]) -> None:
    """Only their material rows, not all their welds."""
    if refresh := requirement_hooks.PIECE_SOURCES.get(SOURCE):
        write.later(refresh, piece_ids)


def _require(reason: str) -> None:
    if not reason.strip():
        raise InputError(Text("Give a reason."), "reason")


def _reread_standing(material: Material, reason: str) -> None:
    material.refresh_from_db()
    _require(reason)
    if material.withdrawal_reason:
        raise Conflict(Text("The certificate of {number} is withdrawn.", number=material.number))


def _check(material: Material) -> None:
    material.key = match_key(material.number)
    if not material.key:
        raise InputError(Text("Give the heat or lot number."), "number")
    same = Material.objects.filter(project=material.project, kind=material.kind, key=material.key)
    if same.exclude(pk=material.pk).exists():
        raise Conflict(Text("{name} is already on record.", name=material.number), "number")
    if material.kind == Material.Kind.BOLTS and material.grade not in BOLT_GRADES:
        text = Text("{value} is none of these: {values}.", value=material.grade, values=BOLT_GRADES)
        raise InputError(text, "grade")
    for name in {name for names in FIELDS_OF_KIND.values() for name in names} - {
        *FIELDS_OF_KIND[material.kind]
    }:
        if getattr(material, name) != getattr(Material(), name):
            raise InputError(Text("This kind of material has no such value."), name)
    _check_values(material)


def _check_values(material: Material) -> None:
    unit, (least, most) = material.stress_unit, BELIEVABLE_MPA
    for name in STRESSES:
        stress = getattr(material, name)
        if stress is not None and not least <= exact(stress) * STRESS_UNITS[unit] <= most:
            text = Text(
                "{stress} is not believable for steel. Check the unit.",
                stress=f"{show_plainly(stress)} {unit}",
            )
            raise InputError(text, name)
    if material.fy and material.fu and material.fu < material.fy:
        raise InputError(Text("The tensile strength cannot be below the yield strength."), "fu")
    for test in ("charpy", "warm_charpy"):
        missing = [name for name in (f"{test}_joules", f"{test}_celsius") if getattr(material, name) is None]
        if len(missing) == 1:
            raise InputError(Text("A Charpy test needs both its energy and its temperature."), missing[0])
