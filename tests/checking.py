"""Fit-ups, bolted joints and their records for tests, made through the services."""

from datetime import date, timedelta

from inspections.bolting import register
from inspections.bolting import services as bolting
from inspections.bolting.models import JOINT
from inspections.checklists import services as checklists
from inspections.credentials.models import Equipment
from inspections.materials.services import add_material
from inspections.requirements.models import Requirement
from tests.certifying import calibrated
from tests.welding import WELDED

DAY = timedelta(days=1)
BOLTED = date(2025, 4, 10)
M24 = {"grade": "A325", "diameter": 24, "length": 90}


def fit_up(user, weld, day=WELDED, **values):
    """Accepted, unless `failed` names tasks."""
    values = {"note": "Gap too wide"} | values if values.get("failed") else values
    return checklists.record_check(user, weld.project, stage="before-welding", weld=weld, day=day, **values)


def make_lot(project, team, number="L1", **values):
    return add_material(team.contractor, project, kind="bolts", number=number, **M24 | values)


def make_joint(project, team, lot, number="J1", **values):
    values = M24 | {"bolts": 8, "method": "turn-of-nut", "lot": lot} | values
    return register.add_joint(team.contractor, project, piece="B1", number=number, **values)


def verify(user, lot, tensions=(220, 225, 230), **values):
    project = lot.project
    calibrator = Equipment.objects.filter(project=project, serial="TC").first() or calibrated(
        project, user, "tension-calibrator", "TC"
    )
    values = {"method": "turn-of-nut", "day": BOLTED, "calibrator": calibrator} | values
    return bolting.verify_lot(user, project, lot=lot, tensions=tensions, **values)


def tighten(team, joint, day=BOLTED, **values):
    return bolting.record_tightening(team.contractor, joint.project, joints=[joint], day=day, **values)[0]


def inspect(user, joint, day=BOLTED, stage="after-bolting", **values):
    values = {"note": "Two nuts loose"} | values if values.get("failed") else values
    return bolting.record_joint_check(user, joint, stage=stage, day=day, **values)


def joint_row(joint, code):
    return Requirement.objects.get(source=JOINT, subject_id=joint.pk, code=code)


def joint_states(joint):
    return dict(Requirement.objects.filter(source=JOINT, subject_id=joint.pk).values_list("code", "state"))
