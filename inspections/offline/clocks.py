"""Whether the date that a phone's clock gave an entry can be believed."""

from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

from qa_project.core.errors import Conflict
from qa_project.core.models import Project
from qa_project.kit import clock
from qa_project.kit.messages import Text

# A slow upload must not pass for a wrong clock.
TOLERANCE_MS = 10 * 60 * 1000


class DoubtfulDay(Conflict):
    """`days` are the answers to offer, the likelier first."""

    def __init__(self, text: Text, days: list[date]) -> None:
        super().__init__(text)
        self.days = days


def now_ms() -> int:
    return int(clock.now().timestamp() * 1000)


def require_believable(
    project: Project, made_at: int, sent_at: int | None, downloaded_at: int | None
) -> None:
    now = now_ms()
    behind = 0 if sent_at is None else now - sent_at
    likely = made_at + behind if abs(behind) > TOLERANCE_MS else made_at
    # A clock that was set right before the upload shows only here.
    likely = min(max(likely, downloaded_at or 0), now)
    by_phone, by_server = (
        datetime.fromtimestamp(moment / 1000, UTC).astimezone(ZoneInfo(project.time_zone)).date()
        for moment in (made_at, likely)
    )
    if by_phone != by_server and (abs(likely - made_at) > TOLERANCE_MS or by_phone > project.today()):
        text = Text(
            "The phone's clock was wrong: it read {phone}, and by the server's it was probably {server}. "
            "On which day did you inspect?",
            phone=by_phone,
            server=by_server,
        )
        raise DoubtfulDay(text, [by_server, *([by_phone] if by_phone <= project.today() else [])])
