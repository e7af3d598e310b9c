"""Writes of material certificates, and of where each material went."""

from typing import Any

from django.core.files import File

from inspections.materials.models import Material
from inspections.rules.materials import BOLT_GRADES
from inspections.welds.checks import ENTER_WELDS
from qa_project.core.attachments import store_upload
from qa_project.core.audit import filled, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, User
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key


def add_material(
    user: User, project: Project, *, scan: "File[bytes] | None" = None, **values: Any
) -> Material:
    """`values`: kind and number, and whatever the certificate gives. A failing one is recorded too."""
    with writing(user, project, *ENTER_WELDS) as write:
        material = Material(project=project, entered_by=user, **values)
        _check(material)
        if scan:
            material.scan = store_upload(write, scan, field="scan")
        material.save()
        write.log("material.entered", material, after=filled(material, [*values, "scan"]))
    return material


def _check(material: Material) -> None:
    material.key = match_key(material.number)
    if not material.key:
        raise InputError(Text("Give the heat or lot number."), "number")
    same = Material.objects.filter(project=material.project, kind=material.kind, key=material.key)
    if same.exclude(pk=material.pk).exists():
        raise Conflict(Text("{name} is already on record.", name=material.number), "number")
    if material.kind == Material.Kind.BOLTS and material.grade not in BOLT_GRADES:
        text = Text("{value} is none of these: {values}.", value=material.grade, values=BOLT_GRADES)
        raise InputError(text, "grade")
