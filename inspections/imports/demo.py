"""A contractor's log, previewed and not yet imported, with the faults that real ones have."""

from django.core.files.base import ContentFile

from inspections.imports import services
from inspections.imports.weld_log import LABELS, WELD_LOG
from qa_project.core import jobs
from qa_project.core.demo import Demo
from qa_project.kit import catalogs
from qa_project.kit.dates import format_date
from qa_project.kit.sheets.writing import write_xlsx

ORDER = 900
COLUMNS = ("piece", "weld", "type", "joint", "connection", "thickness", "length", "welder", "weld_date", "ut")


def load(demo: Demo) -> None:
    translate = catalogs.translator(demo.project.language)
    day = format_date(demo.day(3), demo.words("gregorian", "jalali"))
    accepted, rejected = demo.words("ACC", "قبول"), demo.words("REJ", "رد")

    def row(weld: str, welder: str = "S-21", result: str = "", thickness: str = "20") -> list[str]:
        return ["STAIR-1", weld, "CJP", "butt", "splice", thickness, "250", welder, day, result]

    rows = [
        row("1", result=accepted),
        row("2", "S-21/22", accepted),
        row("3", result=rejected),
        row("3R1", "S-22"),
        row("4", result="R"),
        row("5", "21", thickness="3/4"),
        row("6", "", accepted),
        row("2"),
    ]
    content = write_xlsx("STAIR-1", [translate(LABELS[name]) for name in COLUMNS], rows)
    name = demo.words("Stair welds (invented).xlsx", "جوش‌های پله (ساختگی).xlsx")
    batch = services.upload(
        demo.contractor, demo.project, kind=WELD_LOG.name, file=ContentFile(content, name)
    )
    jobs.run_job(batch.job_id or 0)
