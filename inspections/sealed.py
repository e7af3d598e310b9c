"""What `verify` leaves out of the inspections, and how it reads the audit entries of 0.1.0."""

from collections.abc import Callable, Iterable, Iterator

from django.db.models import Model

from inspections.bolting.models import BoltedJoint
from inspections.credentials.models import Equipment, InspectorCertificate
from inspections.materials.models import Material
from inspections.ndt.models import Inspection
from inspections.ndt.verification import altered_results
from inspections.nonconformances.models import TURNS, Nonconformance
from inspections.qualifications.models import Qualification
from inspections.welds.models import Piece, Weld
from inspections.wps.models import Pqr, Wps
from qa_project.core.models import AuditEntry, Project
from qa_project.core.sealing.replaying import Replay

UNSEALED = {
    **dict.fromkeys(["inspections.tally", "inspections.piecetally"], "counts, which `recompute` rebuilds"),
    **dict.fromkeys(
        [
            f"inspections.{name}"
            for name in ("import", "importrow", "importfinding", "rememberedanswers", "package")
        ],
        "staging; what it leads to is sealed",
    ),
}

_WELD_FACTS = (
    *("type", "joint", "connection", "thickness", "base_thickness", "throat", "length", "conditions"),
    *("wps", "position", "weld_date", "off_drawing"),
)


def _contradicted_results(project: Project) -> Iterator[tuple[type[Model], int]]:
    return ((Inspection, problem.params["number"]) for problem in altered_results(project))


def _contradicted_nonconformances(project: Project) -> Iterator[tuple[type[Model], int]]:
    """Those that are gone, or were never raised, or are over with no entry that ends them."""
    states = dict(Nonconformance.objects.filter(project=project).values_list("pk", "state"))
    entries = AuditEntry.objects.filter(project=project, subject_type=Nonconformance._meta.label_lower)
    told = set(entries.values_list("subject_id", "action"))
    for pk in states.keys() | {pk for pk, _action in told}:
        needed = "raised" if states.get(pk) in TURNS else states.get(pk)
        if (pk, f"nonconformance.{needed}") not in told:
            yield Nonconformance, pk


CONTRADICTED: list[Callable[[Project], Iterable[tuple[type[Model], int]]]] = [
    _contradicted_results,
    Replay(Piece, ["piece.added", "piece.changed"], named_by="mark"),
    Replay(Weld, ["weld.added", "weld.changed"], named_by="number", blank_unless_stated=_WELD_FACTS),
    Replay(BoltedJoint, ["joint.added", "joint.changed"], changed_silently=["source"], named_by="number"),
    Replay(Equipment, ["equipment.entered", "equipment.changed"]),
    Replay(
        InspectorCertificate,
        ["certificate.entered", "certificate.corrected", "certificate.revoked"],
        blank_unless_stated=["revoked_from"],
    ),
    Replay(Material, ["material.entered", "material.corrected", "material.withdrawn"]),
    Replay(Qualification, ["qualification.added", "qualification.corrected", "qualification.revoked"]),
    Replay(Pqr, ["pqr.added", "pqr.changed"]),
    Replay(
        Wps,
        ["wps.drafted", "wps.changed", "wps.revoked"],
        {f"wps.{status}": {"status": status} for status in ("submitted", "approved", "returned", "revoked")},
        blank_unless_stated=["status"],
    ),
    _contradicted_nonconformances,
]
