"""Welding procedures and welders."""

from collections.abc import Iterator

from django.db.models import Q
from django.utils.translation import gettext as _

from inspections.dossier.chapters.parts import columns_of
from inspections.dossier.registry import Dossier, register_sheet
from inspections.dossier.sections import Section, Sheet
from inspections.ndt.models import Repair
from inspections.qualifications.models import Qualification
from inspections.welds.models import Welder
from inspections.wps.models import Pqr, Wps
from inspections.wps.sheet import TEMPLATE, form_context, standing_warnings
from qa_project.kit.pdf import Column, Table
from qa_project.kit.text import match_key


def procedures(dossier: Dossier) -> Iterator[Section]:
    """Every revision that was ever approved, since welds were made to each."""
    approved = (
        Wps.objects.filter(project=dossier.project).exclude(approved_on=None).order_by("key", "revision")
    )
    if dossier.storey:
        repairs = dossier.within(Repair.objects.all(), "weld__piece__")
        used = {*dossier.welds.values_list("wps", flat=True), *repairs.values_list("wps", flat=True)}
        approved = approved.filter(key__in=map(match_key, used))
    found = list(approved.select_related("project", "decided_by", "submitted_by").prefetch_related("pqrs"))
    if not found:
        return
    pqrs = Pqr.objects.filter(procedures__in=found).select_related("report").distinct().order_by("key")
    warnings = {wps: standing_warnings(wps) for wps in found}
    columns = columns_of(
        "WPS", _("Revision"), (_("Title"), 2.5), _("Process"), _("Supporting PQRs"), _("In force from")
    )
    rows = [
        [
            *(wps.number, wps.revision, wps.title, wps.process),
            ", ".join(map(str, wps.pqrs.all())) or (_("Prequalified") if wps.prequalified else ""),
            *(wps.approved_on, next(iter(warnings[wps]), "")),
        ]
        for wps in found
    ]
    yield register_sheet(_("Register"), Table("", [*columns, Column(_("Note"), 2, True)], rows))
    for wps in found:
        title = " · ".join(filter(None, [str(wps), wps.title]))
        yield Section(title, Sheet(form_context(wps, dossier.draft.book), template=TEMPLATE))
    yield from dossier.scans((f"PQR {pqr.number}", pqr.report) for pqr in pqrs)


def welders(dossier: Dossier) -> Iterator[Section]:
    crew = Welder.objects.filter(project=dossier.project)
    if dossier.storey:
        welds = dossier.welds
        crew = crew.filter(Q(pk__in=welds.values("welders")) | Q(pk__in=welds.values("repairs__welders")))
    if not crew.exists():
        return
    # The last table is their performance. The NDT chapter has that, and it changes with every result.
    *tables, _performance = dossier.tables_of("welders")
    yield register_sheet(_("Register"), *tables, landscape=True)
    held = Qualification.objects.filter(welder__in=crew).select_related("welder", "report")
    yield from dossier.scans(
        (str(one), one.report) for one in held.order_by("welder__key", "tested_on", "pk")
    )
