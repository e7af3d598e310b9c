"""A qualification in words, for pages, the certificate and the report."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from inspections.qualifications.models import Qualification, Standing
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.welders import ISO, TABLE_OF, WELDING_POSITIONS, Range
from inspections.rules.wps import named
from inspections.wps.sheet import Fact, fact_of, unconfirmed_warnings
from qa_project.core.models import Role
from qa_project.kit import clock, display, pdf
from qa_project.kit.messages import Text

TONES = {Standing.VALID: "ok", Standing.LAPSING: "warn", Standing.LAPSED: "bad", Standing.REVOKED: "bad"}


@dataclass(frozen=True)
class Shown:
    record: Qualification
    range: Range
    standing: Standing

    @classmethod
    def of(cls, record: Qualification, book: RuleBook, day: date) -> "Shown":
        return cls(record, record.credential(book).range, record.standing_on(day))

    @property
    def tone(self) -> str:
        return TONES[self.standing]

    @property
    def last_day(self) -> date | None:
        return None if self.standing == Standing.REVOKED else self.record.valid_until

    @property
    def groove(self) -> str:
        return self._positions(self.range.groove)

    @property
    def fillet(self) -> str:
        positions = self._positions(self.range.fillet)
        if self.range.thickness and self.range.any_fillet:
            return _("%(positions)s; any thickness") % {"positions": positions}
        return positions

    @property
    def thickness(self) -> str:
        return display.ltr(self.range.thickness) if self.range.thickness else _("Outside the table.")

    @property
    def _thickness_label(self) -> str:
        if self.range.limits_only_cjp:
            return _("Thickness of CJP welds (mm)")
        return _("Thickness of groove welds (mm)") if self.range.any_fillet else _("Thickness (mm)")

    def _positions(self, positions: frozenset[str]) -> str:
        words = named(positions if self.range.thickness else (), WELDING_POSITIONS)
        return _(", ").join(map(display.say, words)) or "—"

    def sections(self) -> list[tuple[str, list[Fact]]]:
        record = self.record
        test = [
            fact_of(record, name)
            for name in ("process", "test", "thickness", "tested_on", "number", "examiner")
        ]
        reach: list[Fact] = [
            (_("Groove welds (CJP, PJP)"), self.groove),
            (_("Fillet welds"), self.fillet),
            (self._thickness_label, self.thickness),
        ]
        validity: list[Fact] = [
            (_("Status"), str(self.standing.label)),
            (_("Last used or confirmed"), _day(record.kept_on)),
            (_("Holds until"), _day(self.last_day)),
        ]
        if record.standard == ISO:
            validity += [fact_of(record, "revalidation"), (_("Revalidation due"), _day(record.expires_on))]
        return [(_("The test"), test), (_("Range that it qualifies"), reach), (_("Continuity"), validity)]

    def warnings(self) -> list[Text]:
        record = self.record
        if record.revoked_from:
            return [Text("It is revoked from {day}.", day=record.revoked_from)]
        if self.standing == Standing.LAPSED:
            return [Text("It lapsed after {day}.", day=record.valid_until)]
        return []

    @property
    def upkeep(self) -> str:
        if self.record.standard == ISO:
            return _("ISO 9606-1 asks for a recorded confirmation every six months.")
        return _(
            "A logged weld within the welder's range, or a recorded confirmation, keeps it for six more months."
        )


def _day(day: date | None) -> str:
    return display.ltr(display.day(day)) if day else "—"


def certificate_pdf(qualification: Qualification, *, numbered: bool = True) -> bytes:
    """One qualification as it stands today, in the active language."""
    project, welder = qualification.project, qualification.welder
    book = project_book(project)
    shown = Shown.of(qualification, book, project.today())
    unconfirmed = unconfirmed_warnings(book, [TABLE_OF[qualification.standard]])
    context = {
        "title": _("Welder qualification certificate"),
        "subtitle": display.ltr(qualification.standard),
        "number": qualification.number,
        "issued_on": clock.now(),
        "project": project,
        "facts": [fact_of(welder, name) for name in ("stamp", "name", "employer")],
        "sections": shown.sections(),
        "confirmations": welder.confirmations.filter(
            process=qualification.process,
            withdrawn_at=None,
            used_on__range=(qualification.tested_on, qualification.valid_until),
        ).select_related("confirmed_by"),
        "warnings": [display.say_html(text) for text in (*shown.warnings(), *unconfirmed)],
        "remarks": [
            shown.upkeep,
            _(
                "The range is derived from the test as it was entered. The examiner's own record is the evidence."
            ),
        ],
        "signatures": [
            pdf.Signature(_("Examiner")),
            pdf.Signature(Role.CONTRACTOR.label),
            pdf.Signature(Role.QA.label),
        ],
    }
    footer = f"{project.code} · {qualification}"
    return pdf.render_pdf("qualifications/certificate_pdf.html", context, footer=footer, numbered=numbered)
