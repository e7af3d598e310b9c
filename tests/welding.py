"""Welds and results for tests, made through the services."""

from datetime import date
from itertools import count

from inspections.ndt import services as ndt
from inspections.ndt.results import ResultDraft
from inspections.requirements.models import Requirement
from inspections.welds import services as register
from inspections.welds.services import WeldDraft
from qa_project.core.audit import writing
from qa_project.core.models import Role

WELDED = date(2025, 3, 20)
SPLICE = {"type": "CJP", "joint": "butt", "connection": "splice", "thickness": 20, "length": 300}
MOMENT = SPLICE | {"joint": "tee", "connection": "beam-to-column"}
FILLET = SPLICE | {"type": "fillet", "joint": "lap", "connection": "other"}
NDT_CODES = ("VT", "UT", "MT", "PT", "RT", "repair-approval", "imported-result")
_numbers = count(1)


def make_welds(project, team, how_many=1, facts=SPLICE, piece="C1", **values):
    """Welded by W1 on WELDED, unless `values` say otherwise."""
    with writing(team.contractor, project, Role.CONTRACTOR) as write:
        [on_piece] = register.ensure_pieces(write, {piece: {}}).values()
        values = facts | {"welders": ["W1"], "weld_date": WELDED} | values
        return register.add_welds(
            write, [WeldDraft(on_piece, str(next(_numbers)), values) for _ in range(how_many)]
        )


def make_weld(project, team, facts=SPLICE, **values):
    return make_welds(project, team, 1, facts, **values)[0]


def record(user, welds, method, verdict="accepted", **values):
    """One result on a weld, or on each of a list. It is dated today unless `inspected_on` is given."""
    many = welds if isinstance(welds, list) else [welds]
    values = {"inspected_on": many[0].project.today()} | values
    results = ndt.record_results(
        user, many[0].project, [ResultDraft(w, method, verdict, **values) for w in many]
    )
    return results if isinstance(welds, list) else results[0]


def repair(team, weld):
    return ndt.record_repair(team.contractor, weld, welders=["W9"], repaired_on=weld.project.today())


def row(weld, code):
    return Requirement.objects.get(weld=weld, code=code)


def ndt_states(weld):
    """{code: state} for the tests that the weld owes, without other topics' rows."""
    rows = Requirement.objects.filter(weld=weld)
    return {r.code: r.state for r in rows if r.code.startswith(NDT_CODES)}
