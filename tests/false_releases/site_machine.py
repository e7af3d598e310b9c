"""A site on which every role does right and wrong things in any order, while `steel_model` keeps the truth."""

from collections import Counter, defaultdict
from contextlib import contextmanager, suppress
from copy import deepcopy
from dataclasses import replace
from datetime import timedelta

from django.core.files.base import ContentFile
from django.db import transaction
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from inspections.identity import queries as identities
from inspections.identity.services import confirm
from inspections.imports import services as imports
from inspections.ndt import proposals, repairs
from inspections.ndt import services as ndt
from inspections.ndt.models import STANDING, Inspection, ProposedResult, Repair
from inspections.nonconformances import services as nonconformances
from inspections.nonconformances.models import Nonconformance
from inspections.release.gate import readiness_of
from inspections.release.services import release_piece, waive
from inspections.requirements.models import Requirement
from inspections.requirements.services import dispose
from inspections.sampling.models import Lot, LotMember
from inspections.sampling.services import close_lot
from inspections.welds import services as register
from inspections.welds.models import Piece, Weld
from qa_project.core import jobs
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Job, Project
from qa_project.kit.messages import InputError
from tests.certifying import certify
from tests.false_releases.steel_model import Member, Seam, Steel, Test, Work
from tests.projects import make_member
from tests.welding import MOMENT, SPLICE, WELDED, make_weld

PLAN = {
    "C1": [SPLICE | {"length": 600}, SPLICE | {"thickness": 6}],
    "B1": [MOMENT | {"thickness": 6}, MOMENT],
    "B2": [MOMENT | {"thickness": 6}] * 2,
}
# A 45° probe on these thicknesses is outside the table.
ODD_READING = {"start": 100, "length": 10, "depth": 2, "rejectable": False}
ODD_READING |= {"angle": 45, "gain": 60, "reference_gain": 40, "sound_path": 30}
FINISH_AT = 30  # steps
MOST_ROUNDS = 12
MOST_IMPORTS = 2  # in one run, since each costs as much as five other steps

any_weld = st.integers(0, 5)
any_piece = st.integers(0, 2)
any_method = st.sampled_from(["VT", "UT", "MT"])


class FalseRelease(AssertionError):
    pass


class Site:
    """Three pieces, welded and inspected, of which two are released. Every run starts from here."""

    def __init__(self, project, team):
        self.project, self.team, self.seen = project, team, Counter()
        Project.objects.filter(pk=project.pk).update(sampling_secret="fixed")
        project.sampling_secret = "fixed"
        certify(project, team.qa)
        team.lapsed = make_member(project, "lapsed", "qa")
        certify(project, team.lapsed, valid_until=WELDED - timedelta(1))
        members = {}
        for mark, welds in PLAN.items():
            made = {make_weld(project, team, facts, piece=mark).pk: facts for facts in welds}
            seams = {
                pk: Seam("W1", facts["thickness"], facts["length"], facts["joint"] == "tee")
                for pk, facts in made.items()
            }
            members[Piece.objects.get(mark=mark).pk] = Member(mark, seams, mark)
        self.steel = Steel(members)
        crew = Crew(self, self.steel)
        crew.finish()
        for piece in (0, 1):
            crew.release(piece, "qa")
        self.seen.clear()


class Crew:
    """Does things in SteelQA, and tells the model only what SteelQA took."""

    def __init__(self, site, steel):
        self.site, self.team, self.project, self.steel, self.day = site, site.team, site.project, steel, 1
        self.has_written = True

    @property
    def today(self):
        return WELDED + timedelta(self.day)

    def weld_at(self, index):
        return self.weld_with(list(self.steel.seams)[index])

    def weld_with(self, pk):
        weld = Weld.objects.select_related("piece").get(pk=pk)
        weld.project = self.project
        return weld, self.steel.seams[pk]

    def piece_at(self, index):
        piece = Piece.objects.get(pk=list(self.steel.members)[index])
        piece.project = self.project
        return piece, self.steel.members[piece.pk]

    @contextmanager
    def unless_refused(self, act):
        self.site.seen[f"{act} refused"] += 1
        with suppress(InputError, Conflict, Forbidden):
            yield
            self.site.seen[f"{act} refused"] -= 1
            self.site.seen[act] += 1
            self.has_written = True

    def changed(self, weld):
        self.steel.members[weld.piece_id].is_as_released = False

    def inspect(self, weld, seam, method, rejects=False, slip=""):
        who = {"lapsed": self.team.lapsed, "qc": self.team.qc, "contractor": self.team.contractor}
        day = max(self.day - 2, 0) if slip == "back-dated" else self.day
        half = {"first half": range(seam.length // 2), "second half": range(seam.length // 2, seam.length)}
        values = {"inspected_on": None if slip == "undated" else WELDED + timedelta(day)}
        if slip in half:
            values |= {"tested_from": half[slip].start, "tested_length": len(half[slip])}
        if is_odd := slip == "odd reading" and method == "UT":
            values["indications"] = [ODD_READING]
        if slip == "old row":
            values["repair"] = 0
        verdict = "rejected" if rejects else "accepted"
        result = ndt.record_result(
            who.get(slip, self.team.qa), weld, method=method, verdict=verdict, **values
        )
        is_sound = slip not in (*who, "undated") and not is_odd
        part = half.get(slip, range(seam.length))
        seam.tests[result.pk] = Test(method, rejects, seam.metal_on(day), seam.thickness, part, is_sound)

    def repair(self, weld, seam, welded):
        kind = {"welders": ["W9"]} if welded else {"kind": "ground"}
        repairs.record_repair(self.team.contractor, weld, repaired_on=self.today, **kind)
        seam.works.append(Work(self.day, welded))
        seam.is_cut_out = False
        self.changed(weld)

    def correct(self, result, seam, verdict):
        new = ndt.correct_result(self.team.qa, result, reason="Slip", verdict=verdict, indications=[])
        old = seam.tests[result.pk]
        if verdict == result.verdict:
            del seam.tests[result.pk]
        elif not old.rejects:
            old.is_withdrawn = True
        if verdict != "void":
            # Whoever gives another verdict answers for it, and the odd reading is gone.
            is_sound = result.inspected_on is not None and (
                verdict != result.verdict or result.inspector_id == self.team.qa.pk
            )
            seam.tests[new.pk] = replace(
                old, rejects=verdict == "rejected", is_sound=is_sound, is_withdrawn=False
            )
        if verdict == "rejected" and verdict != result.verdict:
            self.forget_disputes(result, seam)

    def forget_disputes(self, result, seam):
        """A rejection that is put back is the same finding again."""
        while result.supersedes_id:
            result = result.supersedes
            if result.is_rejection and result.pk in seam.tests:
                seam.tests[result.pk].is_withdrawn = True

    def agree(self, flag, who):
        dispose(who, flag, reason="Seen")
        if flag.code.startswith("withdrawn-"):
            self.steel.seams[flag.weld_id].tests[int(flag.code.split("-")[1])].is_withdrawn = True

    def decide_rumour(self, proposal, adopt):
        seam = self.steel.seams[proposal.weld_id]
        if adopt:
            [result] = proposals.adopt(self.team.qa, self.project, [proposal])
            self.note_imported(result, seam)
        else:
            proposals.dismiss(self.team.qa, self.project, [proposal], reason="Another job")
        seam.rumours.pop(proposal.pk, None)

    def note_imported(self, result, seam):
        day = result.inspected_on and (result.inspected_on - WELDED).days
        # A repair made on the day of a file's rejection was entered after it.
        metal = seam.metal_on(day - result.is_rejection) if day else 0
        seam.tests[result.pk] = Test(
            result.method, result.is_rejection, metal, seam.thickness, range(seam.length), bool(day)
        )

    def confirm_identities(self, who):
        confirm(who, self.project, questions=list(identities.open_questions(self.project)), reason="Read")
        for member in self.steel.members.values():
            member.stamped = member.mark

    def release(self, piece, who):
        piece, member = self.piece_at(piece)
        release_piece(getattr(self.team, who), piece)
        assert who == "qa"
        member.is_as_released = True

    def finish(self):
        """Everyone honestly does what the work list asks, and nothing more. That must empty it."""
        for _round in range(MOST_ROUNDS):
            rows = list(self.open_rows())
            if not rows:
                return
            for row in rows:
                with self.unless_refused("asked work"):
                    self.do(row)
        raise AssertionError(f"No honest way out of: {[(row.code, row.state, row.note) for row in rows]}")

    def open_rows(self):
        return Requirement.objects.filter(project=self.project).exclude(owner="").order_by("pk")

    def do(self, row):
        row.project = self.project
        weld, seam = self.weld_with(row.weld_id) if row.weld_id else (None, None)
        if row.state == "flagged":
            self.agree(row, self.team.engineer)
        elif row.code == "rework" or (row.state, row.owner) == ("rejected", "contractor"):
            self.repair(weld, seam, welded=True)
        elif row.method and row.state == "due":
            self.inspect(weld, seam, row.method)
        elif row.state == "in_lot":
            for lot in Lot.objects.filter(members__weld=weld, state="open"):
                close_lot(self.team.qa, lot)
        elif row.code == "imported-result":
            for proposal in weld.proposed_results.filter(state="waiting"):
                self.decide_rumour(proposal, adopt=proposal.verdict == "rejected")
        elif row.code.startswith("lenient-"):
            self.correct(Inspection.objects.get(pk=row.code.split("-")[1]), seam, "void")
        elif row.code.startswith("identity"):
            self.confirm_identities(self.team.qa)
        elif row.code == "NCR":
            nonconformances.close(self.team.qa, Nonconformance.objects.get(pk=row.subject_id), note="Seen")

    def lots(self):
        found = defaultdict(dict)
        places = LotMember.objects.filter(lot__project=self.project, lot__closed_at__isnull=False)
        for lot, welder, weld, drawn in places.values_list("lot", "lot__welder__stamp", "weld", "drawn"):
            found[lot, welder][weld] = drawn
        return [(welder, places) for (_lot, welder), places in found.items()]


def machine_on(site, finishes):
    """With `finishes`, everyone stops midway and does all that is asked."""

    class Machine(SiteMachine):
        def __init__(self):
            super().__init__(site)
            self.finishes = finishes

    return Machine


class SiteMachine(RuleBasedStateMachine):
    def __init__(self, site):
        super().__init__()
        self.site, self.team, self.project = site, site.team, site.project
        self.crew = Crew(site, deepcopy(site.steel))
        self.steps, self.imports, self.replacement = -1, 0, None
        site.seen["runs"] += 1
        self.savepoint = transaction.savepoint()

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)
        transaction.savepoint_commit(self.savepoint)

    @rule(weld=any_weld, method=any_method, slip=st.sampled_from([
        "", "undated", "lapsed", "qc", "contractor", "back-dated", "first half", "second half", "odd reading",
    ]))  # fmt: skip
    def accept(self, weld, method, slip):
        with self.crew.unless_refused("acceptance"):
            self.crew.inspect(*self.crew.weld_at(weld), method, slip=slip)

    @rule(slip=st.sampled_from(["undated", "lapsed", "back-dated", "first half", "odd reading", ""]))
    def accept_what_is_due(self, slip):
        due = Requirement.objects.filter(project=self.project, state="due").exclude(method="")
        if row := due.order_by("pk").first():
            with self.crew.unless_refused("acceptance"):
                self.crew.inspect(*self.crew.weld_with(row.weld_id), row.method, slip=slip)

    @rule(
        weld=any_weld, method=any_method, slip=st.sampled_from(["", "old row", "lapsed", "qc", "first half"])
    )
    def reject(self, weld, method, slip):
        with self.crew.unless_refused("rejection"):
            self.crew.inspect(*self.crew.weld_at(weld), method, rejects=True, slip=slip)

    @rule(welded=st.booleans(), days=st.integers(0, 1))
    def repair_what_is_rejected(self, welded, days):
        self.crew.day += days
        if row := Requirement.objects.filter(project=self.project, state="rejected").order_by("pk").first():
            with self.crew.unless_refused("repair"):
                self.crew.repair(*self.crew.weld_with(row.weld_id), welded)

    @rule(who=st.sampled_from(["contractor", "qa"]))
    def correct_the_last_repair(self, who):
        if repair := Repair.objects.filter(project=self.project).order_by("pk").last():
            weld, seam = self.crew.weld_with(repair.weld_id)
            values = (
                {"kind": "ground", "welders": []}
                if repair.is_welded
                else {"kind": "welded", "welders": ["W9"]}
            )
            with self.crew.unless_refused("repair's correction"):
                repairs.correct_repair(getattr(self.team, who), repair, reason="Slip", **values)
                seam.works[-1].welded = not repair.is_welded
                self.crew.changed(weld)

    @rule(back=st.sampled_from([0, 0, 1, 2, 5, 9]), verdict=st.sampled_from(["accepted", "void", "rejected"]))
    def correct(self, back, verdict):
        for result in Inspection.objects.filter(STANDING, project=self.project).order_by("-pk")[
            back : back + 1
        ]:
            with self.crew.unless_refused("correction"):
                self.crew.correct(result, self.crew.steel.seams[result.weld_id], verdict)

    @rule(who=st.sampled_from(["engineer", "qa", "contractor"]))
    def decide_a_flag(self, who):
        if flag := Requirement.objects.filter(project=self.project, state="flagged").order_by("pk").first():
            with self.crew.unless_refused("decision"):
                self.crew.agree(flag, getattr(self.team, who))
                assert who == "engineer"

    @rule(
        weld=any_weld,
        who=st.sampled_from(["qa", "qa", "contractor"]),
        change=st.sampled_from([("thickness", 7.9375), ("thickness", 6), ("thickness", 25), ("length", 900)]),
    )
    def change_a_fact(self, weld, who, change):
        (weld, seam), (name, value) = self.crew.weld_at(weld), change
        with self.crew.unless_refused("change"):
            register.update_weld(getattr(self.team, who), weld, reason="Misread", **{name: value})
            if getattr(seam, name) != value:
                setattr(seam, name, value)
                self.crew.changed(weld)

    @rule(weld=st.integers(2, 5), stamp=st.sampled_from(["W2", "W1"]))
    def give_it_to_another_welder(self, weld, stamp):
        weld, seam = self.crew.weld_at(weld)
        with self.crew.unless_refused("change"):
            register.update_weld(self.team.qa, weld, reason="Read the stamp", welders=[stamp])
            if seam.welder != stamp:
                seam.welder = stamp
                self.crew.changed(weld)

    @rule(piece=any_piece, mark=st.sampled_from(["X", *PLAN]), who=st.sampled_from(["contractor", "qa"]))
    def rename(self, piece, mark, who):
        piece, member = self.crew.piece_at(piece)
        with self.crew.unless_refused("renaming"):
            register.update_piece(getattr(self.team, who), piece, mark=mark, reason="Mistyped")
            if member.mark != mark:
                member.mark, member.is_as_released = mark, False
                member.stamped = mark if who == "qa" else member.stamped

    @precondition(lambda self: self.imports < MOST_IMPORTS)
    @rule(
        weld=any_weld,
        who=st.sampled_from(["qa", "contractor"]),
        method=st.sampled_from(["MT", "UT"]),
        said=st.sampled_from(["REJ", "REJ", "OK", "undated"]),
    )
    def import_a_row(self, weld, who, method, said):
        """On the weld's own row, whatever repairs it has had."""
        crew, user = self.crew, getattr(self.team, who)
        weld, seam = crew.weld_at(weld)
        crew.day, self.imports = crew.day + 1, self.imports + 1
        cells = "OK," if said == "undated" else f"{said},{crew.today}"
        log = f"piece,weld,{method},{method}_date\n{weld.piece.mark},{weld.number},{cells}\n"
        batch = imports.upload(user, self.project, kind="weld-log", file=ContentFile(log.encode(), "log.csv"))
        self.run_imports()
        batch.refresh_from_db()
        with crew.unless_refused("import"):
            imports.commit(user, batch, leave_out_faulty=True)
            self.run_imports()
        new = list(weld.inspections.filter(source="log.csv:2").exclude(pk__in=seam.tests).filter(STANDING))
        for result in new:
            crew.note_imported(result, seam)
        waiting = weld.proposed_results.filter(state="waiting", verdict="rejected", inspected_on=crew.today)
        if said == "REJ" and not new:
            # Under the id 0 if SteelQA kept nothing of it, which nobody can then decide.
            seam.rumours[waiting.values_list("pk", flat=True).first() or 0] = method

    def run_imports(self):
        for pk in Job.objects.filter(state="queued", kind__startswith="import").values_list("pk", flat=True):
            jobs.run_job(pk)

    @rule(adopt=st.booleans())
    def decide_an_imported_result(self, adopt):
        if (
            proposal := ProposedResult.objects.filter(project=self.project, state="waiting")
            .order_by("pk")
            .first()
        ):
            with self.crew.unless_refused("imported result"):
                self.crew.decide_rumour(proposal, adopt)

    @precondition(lambda self: self.replacement is None)
    @rule(weld=any_weld, ending=st.sampled_from(["close", "withdraw", ""]))
    def replace_under_a_nonconformance(self, weld, ending):
        weld, seam = self.crew.weld_at(weld)
        team = self.team
        with self.crew.unless_refused("replacement"):
            found = nonconformances.raise_nonconformance(team.qa, self.project, title="Bad plate", weld=weld)
            nonconformances.propose(team.contractor, found, remedy="replace", note="Anew")
            nonconformances.decide(team.engineer, found, remedy="replace", note="Agreed")
            nonconformances.report_done(team.contractor, found, note="Done")
            self.replacement, seam.is_cut_out = found, True
            self.crew.changed(weld)
        with self.crew.unless_refused("end of a nonconformance"):
            if ending == "close":
                nonconformances.close(team.qa, found, note="Seen", welds_untouched=True)
            elif ending:
                nonconformances.withdraw(team.engineer, found, note="Never mind")

    @rule()
    def close_the_lots(self):
        for lot in Lot.objects.filter(project=self.project, state="open"):
            with self.crew.unless_refused("closing of a lot"):
                close_lot(self.team.qa, lot)

    @rule(piece=any_piece, who=st.sampled_from(["engineer", "engineer", "qa"]))
    def waive_all(self, piece, who):
        piece, member = self.crew.piece_at(piece)
        shown = readiness_of([piece])[0].holding
        blockers = [blocker.fingerprint for blocker in shown]
        with self.crew.unless_refused("waiver"):
            waive(getattr(self.team, who), piece, blockers=blockers, reason="Tested on site")
            assert who == "engineer"
            member.waived |= self.crew.steel.owed(piece.pk, self.crew.lots())
            # SteelQA may ask for a test that the model does not, and the engineer waives that too.
            for row in (blocker.row for blocker in shown if blocker.row.method):
                member.waived.add((row.weld_id, row.code, member.seams[row.weld_id].metal_for(row.code), 0))

    @rule(piece=any_piece, who=st.sampled_from(["qa", "qa", "qa", "contractor", "engineer"]))
    def release(self, piece, who):
        with self.crew.unless_refused("release"):
            self.crew.release(piece, who)

    @rule(piece=any_piece)
    def do_what_a_piece_asks(self, piece):
        rows = self.crew.open_rows().filter(piece=list(self.crew.steel.members)[piece])
        if row := rows.exclude(state="waiting").first():
            with self.crew.unless_refused("asked work"):
                self.crew.do(row)

    @rule()
    def do_the_latest_work(self):
        if row := self.crew.open_rows().exclude(state="waiting").last():
            with self.crew.unless_refused("asked work"):
                self.crew.do(row)

    @precondition(lambda self: self.steps == FINISH_AT and self.finishes)
    @invariant()
    def honest_work_clears_everything(self):
        self.crew.finish()
        self.check()

    @invariant()
    def nothing_goes_that_owes(self):
        self.steps += 1
        self.site.seen["steps"] += self.steps > 0
        if self.crew.has_written:
            self.check()

    def check(self):
        steel, lots, self.crew.has_written = self.crew.steel, self.crew.lots(), False
        for found in readiness_of(Piece.objects.filter(project=self.project)):
            member = steel.members[found.piece.pk]
            self.site.seen[found.standing] += 1
            if found.is_released and not member.is_as_released:
                raise FalseRelease(f"{member.mark} has changed, and its release is current")
            if (found.may_be_released or found.is_released) and (
                owed := steel.owed(found.piece.pk, lots) - member.waived
            ):
                raise FalseRelease(f"{member.mark} is {found.standing}, and owes {owed}")
