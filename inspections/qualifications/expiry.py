"""The daily look at what is about to lapse."""

from datetime import timedelta

from inspections.qualifications.models import WARNING_DAYS
from inspections.qualifications.queries import not_renewed
from inspections.welds.checks import ENTER_WELDS
from qa_project.core.audit import Write
from qa_project.core.notices import notify
from qa_project.kit.messages import Text

LAST_WARNING_DAYS = 7


def warn_of_lapses(write: Write) -> None:
    """Once a month ahead, once a week ahead, and once when it has happened."""
    today, month = write.project.today(), timedelta(WARNING_DAYS)
    near = not_renewed(write.project).filter(valid_until__range=(today - month, today + month))
    for record in near.select_related("welder", "project"):
        days_left, said = (record.valid_until - today).days, {"test": str(record), "day": record.valid_until}
        if days_left < 0:
            stage, text = "lapsed", Text("The qualification {test} has lapsed. It held until {day}.", **said)
        else:
            stage = "week" if days_left <= LAST_WARNING_DAYS else "month"
            text = Text("The qualification {test} holds only until {day}.", **said)
        key = f"qualification-{record.pk}-{record.valid_until}-{stage}"
        notify(write, text, record.get_absolute_url(), roles=ENTER_WELDS, key=key)
