"""Where each inspector and each piece of equipment stands today, and the notices that follow."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from django.urls import reverse

from inspections.credentials.models import CERTIFIED_METHODS, Equipment
from inspections.credentials.queries import Calibrated, Certified, method_name
from inspections.rules.validity import NOTICE_DAYS, Validity
from qa_project.core.access import INSPECTORS, members_with
from qa_project.core.audit import Write
from qa_project.core.models import Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit.messages import Text

LAST_CALL_DAYS = 7
BOLTING_KINDS = (Equipment.Kind.WRENCH, Equipment.Kind.TENSION_CALIBRATOR)


@dataclass(frozen=True)
class Standing:
    validity: Validity
    day: date | None  # see `validity_on`


def inspectors_today(project: Project) -> list[tuple[User, dict[str, Standing]]]:
    certified, today = Certified(project), project.today()
    return [
        (
            user,
            {method: Standing(*certified.validity(user.pk, method, today)) for method in CERTIFIED_METHODS},
        )
        for user in sorted(members_with(project, INSPECTORS), key=lambda user: user.username)
    ]


def equipment_today(project: Project) -> dict[Equipment, Standing]:
    calibrated, today = Calibrated(project), project.today()
    return {item: Standing(*calibrated.validity(item.pk, today)) for item in calibrated.equipment.values()}


def send_expiry_notices(write: Write) -> None:
    """Once within 30 days of the end, once within 7, and once after it. A renewal on record silences them."""
    project, today = write.project, write.project.today()
    for user, standings in inspectors_today(project):
        ending = defaultdict(list)
        for method, standing in standings.items():
            ending[standing].append(method)
        for standing, methods in ending.items():
            if stage := _stage(standing, today):
                what = Text(
                    "The {methods} certificate of {name}",
                    methods=list(map(method_name, methods)),
                    name=str(user),
                )
                notify(
                    write,
                    _sentence(what, standing),
                    reverse("inspectors", args=[project.code]),
                    users=[user],
                    roles=[Role.ENGINEER, Role.ADMIN],
                    key=f"certificate-{user.pk}-{standing.day}-{stage}",
                )
    for item, standing in equipment_today(project).items():
        if not item.retired and (stage := _stage(standing, today)):
            notify(
                write,
                _sentence(Text("The calibration of {serial}", serial=item.serial), standing),
                reverse("equipment", args=[project.code, item.pk]),
                roles=[*INSPECTORS, *([Role.CONTRACTOR] if item.kind in BOLTING_KINDS else [])],
                key=f"calibration-{item.pk}-{standing.day}-{stage}",
            )


def _stage(standing: Standing, today: date) -> str:
    if standing.day is None:
        return ""
    days_left = (standing.day - today).days
    if standing.validity == Validity.EXPIRING:
        return "last-call" if days_left <= LAST_CALL_DAYS else "expiring"
    return "lapsed" if standing.validity == Validity.LAPSED and -days_left <= NOTICE_DAYS else ""


def _sentence(what: Text, standing: Standing) -> Text:
    if standing.validity == Validity.LAPSED:
        return Text("{what} ran out on {day}.", what=what, day=standing.day)
    return Text("{what} runs out on {day}.", what=what, day=standing.day)
