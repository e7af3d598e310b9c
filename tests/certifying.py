"""Certificates and calibrated equipment for tests, made through the services."""

from datetime import date, timedelta

from inspections.credentials import services
from inspections.credentials.models import CERTIFIED_METHODS


def _term(project, values):
    today = project.today()
    first = max(date(2024, 1, 1), today - timedelta(days=3000))
    return {"valid_from": first, "valid_until": today + timedelta(days=365)} | values


def certify(project, inspector, methods=tuple(CERTIFIED_METHODS), **values):
    """For every method and until next year, unless told otherwise."""
    return services.add_certificate(
        inspector, project, inspector=inspector, methods=list(methods), **_term(project, values)
    )


def calibrated(project, user, kind="ut-set", serial="E1", **values):
    equipment = services.add_equipment(user, project, kind=kind, serial=serial)
    services.add_calibration(user, equipment, **_term(project, values))
    return equipment
