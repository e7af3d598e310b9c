"""Each welder of a weld or a repair against the qualifications that held on its day."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cache

from inspections.ndt.models import Repair
from inspections.qualifications.queries import credentials_of
from inspections.requirements.records import WeldRecord
from inspections.rules.book import RuleBook
from inspections.rules.owed import Owed
from inspections.rules.welders import Task, objections, qualifying
from inspections.rules.wps import Work
from inspections.welds.models import Welder
from inspections.wps.gate import WELDER_CODE, Verdict, lacking, owed_rows, sentences, weldings
from inspections.wps.queries import Revisions
from qa_project.core.models import Project
from qa_project.kit.messages import N_, Text


def welder_rows(project: Project, book: RuleBook, records: Sequence[WeldRecord]) -> list[tuple[int, Owed]]:
    repairers: dict[int, list[int]] = defaultdict(list)
    repairs = [repair.pk for record in records for repair in record.repairs]
    for link in Repair.welders.through.objects.filter(repair_id__in=repairs):
        repairers[link.repair_id].append(link.welder_id)
    welder_ids = {
        pk for crew in (*(record.welder_ids for record in records), *repairers.values()) for pk in crew
    }
    stamps = dict(Welder.objects.filter(pk__in=welder_ids).values_list("pk", "stamp"))
    credentials, revisions = credentials_of(book, welder_ids), Revisions(project)

    @cache
    def verdict(crew: tuple[int, ...], number: str, day: date | None, work: Work) -> Verdict:
        wps = revisions.followed(number, day)
        missing = lacking(
            welder=crew,
            day=day,
            process=wps,
            type=work.type,
            position=work.position,
            thickness=work.thickness,
        )
        if wps is None or day is None or not crew:
            return Verdict(missing=missing)
        task, fit, wrong = Task(wps.process, work, wps.downhill), [], []
        for welder_id in crew:
            stamp = stamps[welder_id]
            if held := qualifying(credentials[welder_id], task, day):
                fit.append(Text("{stamp} holds {test}.", stamp=stamp, test=held.label))
            else:
                wrong.append(Text("{stamp} was not qualified for it on {day}.", stamp=stamp, day=day))
                wrong += objections(credentials[welder_id], task, day)
        return Verdict(sentences(fit) if fit else None, wrong, missing)

    verdicts = []
    for welding in weldings(records):
        crew = repairers[welding.repair.pk] if welding.repair else welding.record.welder_ids
        verdicts.append((welding, verdict(tuple(sorted(crew)), welding.wps, welding.day, welding.work)))
    return owed_rows(project, book, WELDER_CODE, N_("Welded by a qualified welder"), verdicts)
