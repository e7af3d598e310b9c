"""Who was certified, and what was calibrated, on a day. Load once, then ask as often as needed."""

from collections import defaultdict
from datetime import date

from django.db.models import QuerySet

from inspections.credentials.models import (
    CERTIFIED_METHODS,
    Calibration,
    Equipment,
    InspectorCertificate,
    Level,
)
from inspections.rules.facts import METHODS
from inspections.rules.validity import Term, Validity, validity_on
from qa_project.core.models import Project
from qa_project.kit.messages import Text

IN_FORCE = (Validity.VALID, Validity.EXPIRING)


def method_name(method: str) -> str | Text:
    return method if method in METHODS else Text(CERTIFIED_METHODS[method])


class Certified:
    """The project's inspector certificates, in one query. `method` is a key of CERTIFIED_METHODS."""

    def __init__(self, project: Project) -> None:
        self.terms: dict[tuple[int, str], list[Term]] = defaultdict(list)
        self._assisting: dict[tuple[int, str], list[Term]] = defaultdict(list)
        for certificate in InspectorCertificate.objects.filter(project=project):
            # Level I works under supervision and gives no verdict.
            held = self._assisting if certificate.level == Level.ASSISTANT else self.terms
            for method in certificate.methods:
                held[certificate.inspector_id, method].append(certificate.term)

    def validity(self, user_id: int, method: str, day: date) -> tuple[Validity, date | None]:
        return validity_on(self.terms.get((user_id, method), ()), day)

    def objection(self, user_id: int, method: str, day: date) -> Text | None:
        """Why this inspector's acceptance on that day clears nothing, and how to mend it; or None."""
        if any(term.covers(day) for term in self.terms.get((user_id, method), ())):
            return None
        name = method_name(method)
        state, since = self.validity(user_id, method, day)
        if any(term.covers(day) for term in self._assisting.get((user_id, method), ())):
            why = Text(
                "The inspector holds only level I for {method}; a verdict needs level II.", method=name
            )
        elif state == Validity.LAPSED:
            why = Text("The inspector's {method} certificate ran out on {day}.", method=name, day=since)
        elif state == Validity.REVOKED:
            why = Text("The inspector's {method} certificate is revoked from {day}.", method=name, day=since)
        else:
            why = Text("The inspector has no {method} certificate on record for {day}.", method=name, day=day)
        return Text(
            "{why} Enter a certificate that covers the day, or have a certified inspector repeat it.", why=why
        )


class Calibrated:
    """The project's equipment and calibrations, in two queries."""

    def __init__(self, project: Project) -> None:
        self.equipment = Equipment.objects.filter(project=project).order_by("kind", "key").in_bulk()
        self.terms: dict[int, list[Term]] = defaultdict(list)
        for calibration in Calibration.objects.filter(project=project):
            self.terms[calibration.equipment_id].append(calibration.term)

    def validity(self, equipment_id: int, day: date) -> tuple[Validity, date | None]:
        return validity_on(self.terms.get(equipment_id, ()), day)

    def objection(self, equipment_id: int, day: date) -> Text | None:
        """Why work with this equipment on that day clears nothing, and how to mend it; or None."""
        state, since = self.validity(equipment_id, day)
        if state in IN_FORCE:
            return None
        serial = self.equipment[equipment_id].serial
        if state == Validity.LAPSED:
            why = Text("The calibration of {serial} ran out on {day}.", serial=serial, day=since)
        elif state == Validity.REVOKED:
            why = Text("The calibration of {serial} is revoked from {day}.", serial=serial, day=since)
        else:
            why = Text("{serial} has no calibration on record for {day}.", serial=serial, day=day)
        return Text(
            "{why} Enter a calibration that covers the day, or repeat it with calibrated equipment.", why=why
        )


def equipment_in_use(project: Project, *kinds: str) -> QuerySet[Equipment]:
    """What a form offers."""
    return Equipment.objects.filter(project=project, kind__in=kinds, retired=False)
