"""An open nonconformance is a requirement row on its piece, owned by whoever's turn it is."""

from inspections.nonconformances.models import TURNS, Nonconformance, Stage
from inspections.requirements.store import Subject, store_owed
from inspections.rules.owed import Owed, State
from qa_project.core.audit import Write
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text

SOURCE = "nonconformance"
# Where each rule book asks for nonconformance reports.
CLAUSES = {"ir-seismic": "15-3", "aisc-360": "N7"}
NEXT_STEPS: dict[str, Text] = {
    Stage.RAISED: Text("The contractor must propose a remedy."),
    Stage.PROPOSED: Text("The engineer must decide on the remedy."),
    Stage.IN_WORK: Text("The contractor must carry out the remedy and report it."),
    Stage.TO_VERIFY: Text("QA must verify it and close it."),
}


def refresh_pieces(write: Write, piece_ids: set[int]) -> None:
    for ids in batches(piece_ids):
        found = Nonconformance.objects.filter(piece_id__in=ids).select_related("piece", "project")
        store_owed(write, SOURCE, [Subject(one.pk, one.piece, one.number, _owed(one)) for one in found])


def clause_of(nonconformance: Nonconformance) -> str:
    return nonconformance.clause or CLAUSES.get(nonconformance.project.rulebook, "SteelQA")


def _owed(nonconformance: Nonconformance) -> list[Owed]:
    # A closed one leaves no settled row, which would make a piece with nothing else read as cleared.
    if not nonconformance.is_open:
        return []
    return [
        Owed(
            code="NCR",
            title=N_("Open nonconformance"),
            # Never FLAGGED: a disposition would then settle it without QA.
            state=State.DUE,
            owner=TURNS[nonconformance.state].value,
            clause=clause_of(nonconformance),
            reason=Text("{title}", title=nonconformance.title),
            note=NEXT_STEPS[nonconformance.state],
            link=nonconformance.get_absolute_url(),
        )
    ]
