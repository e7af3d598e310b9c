"""The invented frame is welded and inspected from the bottom up.

The lowest storeys are finished, the middle ones are in every state, and the top is not yet welded.
W11 and W12 earn reductions, W12 loses it, and W13 waits for the engineer.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import cycle

from django.db.models import QuerySet

from inspections.ndt import proposals, services
from inspections.ndt.models import Inspection, ProposedResult, Repair, Verdict
from inspections.ndt.results import ResultDraft
from inspections.requirements.models import Requirement
from inspections.rules.owed import State
from inspections.sampling import services as sampling
from inspections.sampling.queries import open_lots
from inspections.welds import services as register
from inspections.welds.demo import FIELD_WELDERS, SHOP_WELDERS
from inspections.welds.models import Piece, Weld, Welder
from qa_project.core.audit import writing
from qa_project.core.demo import Demo
from qa_project.core.models import Role

ORDER = 30
FIRST_DAY, LAST_DAY = 150, 6  # days ago
# Every so many UTs of a welder is rejected.
REJECTED_EVERY = {"W02": 37, "W03": 14, "W11": 45, "W14": 17, "W15": 31}

# Other topics add steps, called with the demo, the welds of one stage and how many days ago it is.
BEFORE_WELDING: list[Callable[[Demo, list[Weld], int], None]] = []
AFTER_WELDING: list[Callable[[Demo, list[Weld], int], None]] = []
# They may also add to each result: the values to set, given its method.
RESULT_VALUES: list[Callable[[Demo, str], dict[str, object]]] = []


def welded_storeys(demo: Demo) -> int:
    return demo.storeys - 1 if demo.storeys > 2 else demo.storeys


def finished_storeys(demo: Demo) -> int:
    """So many storeys, from the bottom, owe no test."""
    return max(1, demo.storeys // 2)


def load(demo: Demo) -> None:
    story = Story(demo)
    stages = [
        (storey, location) for storey in range(1, welded_storeys(demo) + 1) for location in ("shop", "field")
    ]
    for index, (storey, location) in enumerate(stages):
        days_ago = FIRST_DAY - index * (FIRST_DAY - LAST_DAY) // (len(stages) - 1)
        welds = list(story.welds.filter(piece__storey=str(storey), piece__location=location))
        story.weld(welds, SHOP_WELDERS if location == "shop" else FIELD_WELDERS, days_ago)
        if index < len(stages) - 1:
            story.inspect(storey, days_ago, finish=storey <= finished_storeys(demo))
        story.approve_reductions(days_ago - 5)
    story.lose_a_reduction()
    story.leave_loose_ends(welds)
    story.show_rework(welds[20:])


@dataclass
class Story:
    demo: Demo
    ut_counts: dict[str, int] = field(default_factory=dict)

    @property
    def welds(self) -> QuerySet[Weld]:
        return Weld.objects.filter(project=self.demo.project).select_related("piece").order_by("pk")

    def rows(self, state: State, **filters: object) -> QuerySet[Requirement]:
        rows = Requirement.objects.filter(project=self.demo.project, state=state, **filters).exclude(
            method=""
        )
        return (
            rows.select_related("weld__piece", "weld__project")
            .prefetch_related("weld__welders")
            .order_by("pk")
        )

    def weld(self, welds: list[Weld], stamps: tuple[str, ...], days_ago: int) -> None:
        demo = self.demo
        for step in BEFORE_WELDING:
            step(demo, welds, days_ago + 1)
        welder_of = dict(zip(dict.fromkeys(weld.piece_id for weld in welds), cycle(stamps), strict=False))
        with demo.on(days_ago, 15) as day, writing(demo.contractor, demo.project, Role.CONTRACTOR) as write:
            register.change_welds(
                write, [(w, {"welders": [welder_of[w.piece_id]], "weld_date": day}) for w in welds]
            )
        for step in AFTER_WELDING:
            step(demo, welds, days_ago)

    def inspect(self, storey: int, welded: int, finish: bool) -> None:
        here = {"piece__storey": str(storey)}
        due = list(self.rows(State.DUE, **here))
        if not finish:
            due = [row for row in due if row.method == "VT" or row.piece_id % 4]
        self.record([row for row in due if row.piece_id % 2], welded - 1)
        self.record([row for row in due if not row.piece_id % 2], welded - 2)
        rejected = list(self.rows(State.REJECTED, **here))
        self.repair(rejected if finish else rejected[::2], welded - 3)
        if finish:
            with self.demo.on(welded - 4, 8):
                for lot in open_lots(self.demo.project):
                    sampling.close_lot(self.demo.inspector, lot)
            self.record(list(self.rows(State.DUE, **here)), welded - 4, may_reject=False)

    def record(self, rows: list[Requirement], days_ago: int, may_reject: bool = True) -> None:
        with self.demo.on(days_ago):
            drafts = [self.draft(row, days_ago, may_reject and self.is_bad(row)) for row in rows]
            services.record_results(self.demo.inspector, self.demo.project, drafts)

    def is_bad(self, row: Requirement) -> bool:
        if row.code != "UT" or row.weld is None:
            return False
        stamp = row.weld.welders.all()[0].stamp
        self.ut_counts[stamp] = self.ut_counts.get(stamp, 0) + 1
        return stamp in REJECTED_EVERY and self.ut_counts[stamp] % REJECTED_EVERY[stamp] == 0

    def draft(self, row: Requirement, days_ago: int, rejected: bool) -> ResultDraft:
        assert row.weld is not None
        draft = ResultDraft(row.weld, row.method, Verdict.ACCEPTED, self.demo.day(days_ago), code=row.code)
        draft.report_number = f"{row.method}-{FIRST_DAY - days_ago + 1:03}"
        if rejected:
            pick = self.demo.random
            draft.verdict, draft.defect = (
                Verdict.REJECTED,
                pick.choice(["slag", "fusion", "penetration", "porosity"]),
            )
            draft.criterion = "AWS D1.1, class A"
            found = {
                "start": pick.randrange(10, 150),
                "length": pick.randrange(20, 60),
                "depth": pick.randrange(4, 13),
            }
            draft.indications = [found | {"rejectable": True}]
        for values in RESULT_VALUES:
            vars(draft).update(values(self.demo, row.method))
        return draft

    def repair(self, rows: list[Requirement], days_ago: int) -> None:
        with self.demo.on(days_ago) as day:
            for weld in {row.weld: None for row in rows if row.weld}:
                stamps = [welder.stamp for welder in weld.welders.all()]
                services.record_repair(
                    self.demo.contractor, weld, welders=stamps, repaired_on=day, wps=weld.wps
                )

    def approve_reductions(self, days_ago: int) -> None:
        eligible = Welder.objects.filter(project=self.demo.project, stamp__in=["W11", "W12"], eligible=True)
        with self.demo.on(days_ago):
            for welder in eligible.filter(rate_changes=None):
                sampling.approve_reduction(self.demo.engineer, welder, rate=25)

    def lose_a_reduction(self) -> None:
        sampled = self.rows(
            State.DUE, code="UT", weld__lot_places__drawn=True, weld__lot_places__lot__code="UT"
        )
        with self.demo.on(3):
            drafts = [
                self.draft(row, 3, rejected=True) for row in sampled.filter(weld__welders__stamp="W12")[:2]
            ]
            services.record_results(self.demo.inspector, self.demo.project, drafts)

    def leave_loose_ends(self, latest: list[Weld]) -> None:
        demo, project = self.demo, self.demo.project
        with demo.on(2) as day:
            for weld in latest[:4]:
                services.record_result(demo.qc, weld, method="VT", verdict=Verdict.ACCEPTED, inspected_on=day)
            tomorrow = demo.day(-1)
            note = demo.words("The scaffold is up on line A.", "داربست محور A آماده است.")
            services.request_inspection(
                demo.contractor, project, welds=latest[:12], wanted_on=tomorrow, note=note
            )
            piece = Piece.objects.get(pk=latest[-1].piece_id)
            place = demo.words("Lifting lug", "قلاب حمل")
            register.add_weld(
                demo.inspector,
                project,
                piece=piece.mark,
                number="X1",
                off_drawing=True,
                place=place,
                welders=["W14"],
                weld_date=day,
            )
            with writing(demo.contractor, project, Role.CONTRACTOR) as write:
                claims = [
                    ProposedResult(
                        weld=weld,
                        method="VT",
                        verdict=Verdict.ACCEPTED,
                        inspected_on=day,
                        source="site-log.xlsx",
                    )
                    for weld in latest[12:18]
                ]
                proposals.propose_results(write, claims)
            mistyped = Inspection.objects.filter(
                project=project, method="UT", verdict=Verdict.ACCEPTED
            ).latest("pk")
            reason = demo.words("The report number was mistyped.", "شمارهٔ گزارش اشتباه وارد شده بود.")
            services.correct_result(
                demo.inspector, mistyped, reason=reason, report_number=f"{mistyped.report_number}A"
            )

    def show_rework(self, latest: list[Weld]) -> None:
        """Half a seam tested, a repair by grinding, and a rejection that its inspector has taken back."""
        demo, grooves = self.demo, [weld for weld in latest if weld.type == "CJP"]
        if len(grooves) < 3:
            return
        with demo.on(2, 14) as day:

            def record(weld: Weld, method: str, verdict: str, **values: object) -> Inspection:
                for more in RESULT_VALUES:
                    values |= more(demo, method)
                return services.record_result(
                    demo.inspector, weld, method=method, verdict=verdict, inspected_on=day, **values
                )

            record(grooves[0], "UT", Verdict.ACCEPTED, tested_length=Decimal(120))
            record(grooves[1], "VT", Verdict.REJECTED, defect="size")
            services.record_repair(demo.contractor, grooves[1], kind=Repair.Kind.GROUND, repaired_on=day)
            mistaken = record(grooves[2], "VT", Verdict.REJECTED, defect="undercut")
            reason = demo.words("It was entered on the wrong weld.", "روی جوش اشتباه ثبت شده بود.")
            services.correct_result(demo.inspector, mistaken, reason=reason, verdict=Verdict.VOID)
