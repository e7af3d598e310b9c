"""Approved WPSs and qualified welders for tests, made through the services."""

from datetime import date
from decimal import Decimal

from inspections.qualifications import services as qualifications
from inspections.welds import services as register
from inspections.wps import services
from qa_project.core.audit import writing
from qa_project.core.models import Role
from tests.welding import SPLICE, make_weld

APPROVED = date(2024, 1, 10)
TESTED = date(2025, 1, 15)
VARIABLES = {
    "process": "SMAW",
    "prequalified": True,
    "base_metal": "St37",
    "weld_types": ["CJP", "PJP", "fillet"],
    "joints": ["butt", "tee", "corner", "lap"],
    "positions": ["F", "H", "V", "OH"],
    "thickness_min": 5,
    "thickness_max": 38,
    "groove": "bevel",
    "filler": "E7018",
    "low_hydrogen": True,
    "toughness": 27,
    "toughness_temperature": -29,
    "toughness_warm": 54,
    "current_min": 130,
    "current_max": 190,
    "voltage_min": 21,
    "voltage_max": 27,
    "speed_min": 120,
    "speed_max": 250,
    "preheat": 10,
    "interpass": 250,
}


def draft_wps(project, team, number="WPS-1", **variables):
    return services.add_wps(team.contractor, project, number=number, **VARIABLES | variables)


def approve(team, wps, on=APPROVED):
    services.submit_wps(team.contractor, wps)
    return services.approve_wps(team.engineer, wps, approved_on=on, note="Approved on paper.")


def approved_wps(project, team, number="WPS-1", on=APPROVED, **variables):
    return approve(team, draft_wps(project, team, number, **variables), on)


def qualify(project, team, stamp="W1", test="3G+4G", **values):
    with writing(team.contractor, project, Role.CONTRACTOR) as write:
        [welder] = register.ensure_welders(write, [stamp]).values()
    values = {"process": "SMAW", "thickness": Decimal(25), "tested_on": TESTED} | values
    return qualifications.add_qualification(team.contractor, project, welder=welder, test=test, **values)


def weld_to_wps(project, team, facts=SPLICE, **values):
    """Flat, to WPS-1, unless `values` say otherwise."""
    return make_weld(project, team, facts, **{"wps": "WPS-1", "position": "F"} | values)
