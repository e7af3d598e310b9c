"""Two invented projects, made through the services. Each topic adds its part in its own `demo.py`.

A part has `load(demo)` and an `ORDER`. Where it also has `prepare(demo)`, that runs before any `load`.
"""

import random
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.contrib.auth.hashers import make_password
from django.db import transaction

from qa_project.core import services
from qa_project.core.audit import system_writing
from qa_project.core.models import Project, Role, User
from qa_project.core.topics import topic_modules
from qa_project.kit import clock
from qa_project.kit.messages import InputError, Text

LOGINS = {
    "inspector": Role.QA,
    "qc": Role.QC,
    "engineer": Role.ENGINEER,
    "contractor": Role.CONTRACTOR,
    "viewer": Role.VIEWER,
}
ADMIN = "demo-admin"
ENGLISH_LOGINS = {
    "other": [Role.QC, Role.QA, Role.ENGINEER, Role.ADMIN],
    "other-engineer": [Role.ENGINEER],
    "other-contractor": [Role.CONTRACTOR],
}
ACCOUNTS = [*LOGINS, *ENGLISH_LOGINS, ADMIN]
DAYS_OF_STORY = 180


@dataclass(frozen=True)
class Demo:
    """One demo project. In DEMO-AISC, `other` inspects both as QC and as QA."""

    project: Project
    inspector: User
    qc: User
    engineer: User
    contractor: User
    today: date
    storeys: int
    random: random.Random

    @property
    def is_persian(self) -> bool:
        return self.project.language == "fa"

    def words(self, english: str, persian: str) -> str:
        return persian if self.is_persian else english

    def day(self, days_ago: int) -> date:
        return self.today - timedelta(days=days_ago)

    @contextmanager
    def on(self, days_ago: int, hour: int = 10) -> Iterator[date]:
        """Act as on that day, so that the records carry believable times."""
        moment = datetime.combine(self.day(days_ago), time(hour), ZoneInfo(self.project.time_zone))
        with clock.pretending(moment):
            yield moment.date()


def is_loaded() -> bool:
    return Project.objects.filter(code="DEMO").exists()


@transaction.atomic
def load(password: str = "", storeys: int = 8) -> str:
    """Load both projects, and return the password that all their users share."""
    if taken := list(User.objects.filter(username__in=ACCOUNTS)):
        raise InputError(
            Text("The demo needs user names that are taken: {names}.", names=[u.username for u in taken])
        )
    password = password or secrets.token_urlsafe(9).replace("-", "x").replace("_", "y")
    with clock.pretending(clock.now() - timedelta(days=DAYS_OF_STORY + 1)):
        persian, english = _create_projects(password)
    users = {user.username: user for user in User.objects.all()}
    cast = [users[name] for name in ("inspector", "qc", "engineer", "contractor")]
    other = users["other"]
    parts = sorted(topic_modules("demo"), key=lambda part: part.ORDER)
    for demo in (
        Demo(persian, cast[0], cast[1], cast[2], cast[3], persian.today(), storeys, random.Random(1)),
        Demo(
            english,
            other,
            other,
            users["other-engineer"],
            users["other-contractor"],
            english.today(),
            min(storeys, 2),
            random.Random(2),
        ),
    ):
        for step in ("prepare", "load"):
            for part in parts:
                if hasattr(part, step):
                    getattr(part, step)(demo)
    return password


def _create_projects(password: str) -> tuple[Project, Project]:
    hashed = make_password(password)  # once, since hashing is slow on purpose
    User.objects.bulk_create(
        User(username=name, password=hashed, is_superuser=name == ADMIN) for name in ACCOUNTS
    )
    admin = User.objects.get(username=ADMIN)
    persian = services.create_project(
        admin,
        code="DEMO",
        name="ساختمان اداری هشت‌طبقه (داده‌های ساختگی)",
        rulebook="ir-seismic",
        client="کارفرمای نمونه",
        contractor="سازندهٔ نمونه",
        agency="شرکت بازرسی نمونه",
    )
    english = services.create_project(
        admin,
        code="DEMO-AISC",
        name="Two-storey clinic (invented data)",
        rulebook="aisc-360",
        language="en",
        time_zone="America/Chicago",
        client="Sample Owner",
        contractor="Sample Fabricator",
        agency="Sample Inspection Agency",
    )
    for username, role in LOGINS.items():
        services.add_member(admin, persian, username=username, roles=[role])
    for username, roles in ENGLISH_LOGINS.items():
        services.add_member(admin, english, username=username, roles=roles)
    # One draw for every installation, so that the demo's story comes out the same.
    for project in (persian, english):
        with system_writing(project):
            project.sampling_secret = "demo"
            project.save(update_fields=["sampling_secret"])
    return persian, english
