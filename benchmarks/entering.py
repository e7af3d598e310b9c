"""A project with its people and papers, and the frame's work entered into it. Import it once Django runs."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction

from benchmarks.frame import CJP_WPS, DAYS, FILLET_WPS, STOREYS, Frame, InventedPiece
from inspections.checklists.services import CheckDraft, add_checks
from inspections.credentials.services import add_certificate
from inspections.materials import services as materials
from inspections.ndt.results import ResultDraft
from inspections.ndt.services import RepairDraft, add_repairs, add_results
from inspections.qualifications.services import enter_test
from inspections.requirements.models import Requirement
from inspections.rules.checklists import Stage
from inspections.rules.documents import ERECTION, SHOP
from inspections.rules.owed import State
from inspections.submittals import demo_sheets
from inspections.submittals import services as submittals
from inspections.welds import services as register
from inspections.welds.models import Weld
from inspections.wps import services as procedures
from qa_project.core import services
from qa_project.core.audit import Write, writing
from qa_project.core.models import Project, Role, User
from qa_project.kit import clock
from qa_project.kit.text import match_key

CODE = "LARGE"
ROLES = (Role.QA, Role.QC, Role.ENGINEER, Role.CONTRACTOR)
A_DAY = timedelta(days=1)
LEFT_UNREPAIRED = 10  # one rejection in so many


@dataclass(frozen=True)
class Site:
    project: Project

    def user(self, role: str) -> User:
        return User.objects.get(username=role)

    def frame(self, welds: int) -> Frame:
        return Frame(welds, self.project.created_at.date() + A_DAY)


def find() -> Site | None:
    project = Project.objects.filter(code=CODE).first()
    return Site(project) if project else None


@transaction.atomic
def prepare(welds: int) -> Site:
    with clock.pretending(clock.now() - timedelta(days=DAYS + 10)):
        admin = User.objects.create(username="admin", is_superuser=True)
        project = services.create_project(
            admin, code=CODE, name="Invented frame", rulebook="ir-seismic", language="fa"
        )
        for role in ROLES:
            User.objects.create(username=role)
            services.add_member(admin, project, username=role, roles=[role])
        site = Site(project)
        _certify(site, site.frame(welds).stamps, project.today())
        _approve_procedures(site)
        _approve_drawings(site)
    return site


def _certify(site: Site, stamps: Sequence[str], today: date) -> None:
    inspector = site.user(Role.QA)
    add_certificate(
        inspector,
        site.project,
        inspector=inspector,
        methods=["VT", "UT", "MT"],
        number="C-1",
        issuer="Sample body",
        valid_from=today,
        valid_until=today + timedelta(days=1800),
    )
    test = {"process": "SMAW", "test": "3G+4G", "thickness": Decimal(25), "tested_on": today}
    with writing(site.user(Role.CONTRACTOR), site.project, Role.CONTRACTOR) as write:
        for welder in register.ensure_welders(write, stamps).values():
            enter_test(
                write, welder, test | {"number": f"WQT-{welder.stamp}", "examiner": "Sample laboratory"}
            )


def _approve_procedures(site: Site) -> None:
    shared = {
        **{"process": "SMAW", "prequalified": True, "base_metal": "St52-3", "positions": ["F", "H"]},
        **{"joints": ["butt", "tee"], "thickness_min": 8, "thickness_max": 65},
        **{"filler": "E7018-1 H4", "filler_diameter": 4, "low_hydrogen": True, "polarity": "DCEP"},
        **{"toughness": 47, "toughness_temperature": -40, "toughness_warm": 120},
        **{"current_min": 130, "current_max": 190, "voltage_min": 21, "voltage_max": 27},
        **{"speed_min": 120, "speed_max": 250, "preheat": 10, "preheat_by_table": True, "interpass": 250},
    }
    groove = {"groove": "bevel", "groove_angle": 45, "root_opening": 6, "root_face": 0, "backing": True}
    contractor = site.user(Role.CONTRACTOR)
    for number, own in (
        (CJP_WPS, groove | {"weld_types": ["CJP"]}),
        (FILLET_WPS, {"weld_types": ["fillet"]}),
    ):
        wps = procedures.add_wps(contractor, site.project, number=number, **shared, **own)
        procedures.approve_wps(site.user(Role.ENGINEER), procedures.submit_wps(contractor, wps))


def _approve_drawings(site: Site) -> None:
    storeys = [str(storey) for storey in range(1, STOREYS + 1)]
    for kind in (SHOP, ERECTION):
        revision = submittals.submit(
            site.user(Role.CONTRACTOR),
            site.project,
            file=demo_sheets.drawing(kind, "A", "Every storey", 1, "ALL"),
            number=kind,
            revision="A",
            kind=kind,
            title="Every storey",
            storeys=storeys,
        )
        submittals.review(site.user(Role.ENGINEER), revision, decision="approved")


@transaction.atomic
def enter(site: Site, invented: Sequence[InventedPiece]) -> None:
    with writing(site.user(Role.QA), site.project, Role.QA) as write:
        pieces = register.ensure_pieces(write, {piece.mark: piece.values for piece in invented})
        wanted = [(pieces[match_key(piece.mark)], weld) for piece in invented for weld in piece.welds]
        welds = register.add_welds(write, [register.WeldDraft(on, w.number, w.values) for on, w in wanted])
        add_checks(write, [CheckDraft(Stage.BEFORE_WELDING, w.weld_date, w) for w in welds if w.weld_date])
        found = [
            (weld, *result) for weld, (_on, w) in zip(welds, wanted, strict=True) for result in w.results
        ]
        add_results(write, [_result(*result) for result in found])
        _repair(write, [weld for weld, _method, verdict in found if verdict == "rejected"])
        write.settle()
        _test_the_samples(
            write, [pieces[match_key(piece.mark)].pk for piece in invented if piece.is_inspected]
        )
    steel = {"grade": "St52-3", "specified_fy": 345, "fy": 372, "fu": 528, "elongation": 24, "thickness": 30}
    contractor = site.user(Role.CONTRACTOR)
    heat = materials.add_material(
        contractor, site.project, kind="heat", number=f"H-{invented[0].mark}", **steel
    )
    materials.assign(contractor, heat, pieces=pieces.values())


def _result(weld: Weld, method: str, verdict: str = "accepted") -> ResultDraft:
    day = weld.weld_date and weld.weld_date + A_DAY
    return ResultDraft(weld, method, verdict, day, defect="porosity" if verdict == "rejected" else "")


def _repair(write: Write, rejected: Sequence[Weld]) -> None:
    welds = [weld for number, weld in enumerate(rejected) if number % LEFT_UNREPAIRED]
    stamps = dict(Weld.objects.filter(pk__in=[weld.pk for weld in welds]).values_list("pk", "welders__stamp"))
    add_repairs(write, [RepairDraft(w, [stamps[w.pk]], _result(w, "UT").inspected_on, w.wps) for w in welds])
    add_results(write, [_result(weld, method) for weld in welds for method in ("VT", "UT")])


def _test_the_samples(write: Write, piece_ids: Sequence[int]) -> None:
    drawn = Requirement.objects.filter(piece_id__in=piece_ids, method="MT", state=State.DUE)
    add_results(write, [_result(row.weld, "MT") for row in drawn.select_related("weld") if row.weld])
