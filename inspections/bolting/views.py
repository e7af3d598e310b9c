from typing import Any

from django import forms as django_forms
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.bolting import forms, owed, queries, register, services
from inspections.bolting.filters import JointFilter, VerificationFilter
from inspections.bolting.models import JOINT, BoltedJoint, JointCheck, LotVerification, Tightening
from inspections.bolting.records import Verifier, load_joints
from inspections.checklists.pages import correction_page, task_page
from inspections.checklists.queries import with_objections
from inspections.credentials.models import BOLTING
from inspections.requirements.models import Requirement
from inspections.rulebook.queries import project_book, unconfirmed_tables
from inspections.rules.bolting import target
from inspections.rules.checklists import BOLTING_STAGES, STAGE_TITLES, Stage
from inspections.welds.models import Piece
from qa_project.core.access import INSPECTORS
from qa_project.core.audit import snapshot
from qa_project.core.forms import ReasonForm
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest, bound, find, form_page, paginate, picked, project_view


def _list_url(request: ProjectRequest) -> str:
    return reverse("bolted-joints", args=[request.project.code])


def _with_targets(request: ProjectRequest, joints: Any) -> list[tuple[BoltedJoint, Any]]:
    book = project_book(request.project)
    return [(joint, target(book, joint.facts)) for joint in joints]


@project_view()
def joint_list(request: ProjectRequest) -> HttpResponse:
    filters, joints = JointFilter.for_page(request, queries.listed_joints())
    page = paginate(request, joints, ["sort_key", "pk"])
    context = {"filters": filters, "page": page, "joints": _with_targets(request, page.rows)}
    return render(request, "bolting/list.html", context)


def piece_panel(request: ProjectRequest, piece: Piece) -> dict[str, Any]:
    return {
        "joints": _with_targets(request, queries.listed_joints().filter(piece=piece).order_by("sort_key"))
    }


@project_view()
def joint_detail(request: ProjectRequest, boltedjoint_id: int) -> HttpResponse:
    joint, book = find(request, queries.listed_joints(), boltedjoint_id), project_book(request.project)
    record, verifier = load_joints(book, [joint])[joint.pk], Verifier(request.project, book)
    verifications = queries.listed_verifications().filter(lot__in=record.lots, method=joint.method)
    checks = queries.listed_checks().filter(joint=joint).order_by("-pk")
    context = {
        "joint": joint,
        "record": record,
        "target": record.target,
        "unconfirmed": [_(table.title) for table in unconfirmed_tables(book, record.target.tables)],
        "rows": Requirement.objects.filter(source=JOINT, subject_id=joint.pk).order_by("pk"),
        "stages": [(stage.value, _(STAGE_TITLES[stage])) for stage in BOLTING_STAGES],
        "records": [
            (check, objection or (record.change_since(check) if check.passed else None))
            for check, objection in with_objections(request.project, checks, BOLTING)
        ],
        "tightenings": queries.listed_tightenings().filter(joint=joint).order_by("-pk"),
        "verifications": [verifier.judge(one) for one in verifications.order_by("-day", "-pk")[:10]],
    }
    return render(request, "bolting/joint.html", context)


@project_view(*register.ENTER_JOINTS)
def new_joint(request: ProjectRequest) -> HttpResponse:
    return form_page(
        request,
        forms.NewJointForm(request.project, initial={"piece": request.GET.get("piece")}, **bound(request)),
        lambda data: register.add_joint(request.user, request.project, **data),
        title=_("Add a bolted joint"),
        intro=_("Sizes are in mm."),
        back=_list_url(request),
    )


@project_view(*register.ENTER_JOINTS)
def edit_joint(request: ProjectRequest, boltedjoint_id: int) -> HttpResponse:
    joint = find(request, BoltedJoint, boltedjoint_id)
    initial = snapshot(joint, forms.JointFactsForm.base_fields)
    return form_page(
        request,
        forms.JointChangeForm(request.project, initial=initial, **bound(request)),
        lambda data: register.update_joint(request.user, joint, **data),
        title=_("Edit"),
        subject=joint,
        back=joint.get_absolute_url(),
    )


@project_view(Role.QA, Role.ENGINEER)
def remove_joint(request: ProjectRequest, boltedjoint_id: int) -> HttpResponse:
    joint = find(request, BoltedJoint, boltedjoint_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: register.remove_joint(request.user, joint, **data),
        title=_("Remove a joint entered by mistake"),
        subject=joint,
        back=joint.piece.get_absolute_url(),
    )


def _picked_page(request: ProjectRequest, form_class: Any, save: Any, **context: Any) -> HttpResponse:
    joints = picked(request, queries.listed_joints(), "joints")
    only = joints[0] if len(joints) == 1 else None
    return form_page(
        request,
        form_class(request.project, initial={"joints": joints}, **bound(request)),
        lambda data: save(request.user, request.project, **data),
        back=only.get_absolute_url() if only else _list_url(request),
        template="bolting/picked.html",
        joints=_with_targets(request, joints),
        **context,
    )


@project_view(*register.ENTER_JOINTS)
def tighten(request: ProjectRequest) -> HttpResponse:
    return _picked_page(
        request, forms.TighteningForm, services.record_tightening, title=_("Enter the tightening")
    )


@project_view(*INSPECTORS)
def accept(request: ProjectRequest) -> HttpResponse:
    return _picked_page(
        request,
        forms.JointAcceptanceForm,
        services.accept_joints,
        title=_("Accept bolted joints"),
        intro=_("Every task of the stage is recorded as in order. Reject a joint on its own page."),
        submit=_("Accept"),
    )


@project_view(*INSPECTORS)
def inspect(request: ProjectRequest, boltedjoint_id: int) -> HttpResponse:
    joint, book = find(request, BoltedJoint, boltedjoint_id), project_book(request.project)
    name = request.GET.get("stage", Stage.AFTER_BOLTING)
    if name not in BOLTING_STAGES:
        raise Http404
    stage, record = Stage(name), load_joints(book, [joint])[joint.pk]
    initial = {"joint": joint, "stage": stage.value, "tightening": record.tightening_number}
    form = forms.JointCheckForm(request.project, initial=initial, **bound(request))
    if stage != Stage.AFTER_BOLTING or not record.target.turn:
        form.fields["turn"].widget = django_forms.HiddenInput()
    return task_page(
        request,
        form,
        owed.joint_tasks(book, stage),
        lambda data: services.record_joint_check(request.user, **data),
        template="bolting/inspect.html",
        title=_("Inspection of the bolted joint"),
        subject=joint,
        back=joint.get_absolute_url(),
        joint=joint,
        target=record.target,
    )


@project_view()
def verification_list(request: ProjectRequest) -> HttpResponse:
    filters, verifications = VerificationFilter.for_page(request, queries.listed_verifications())
    page, verifier = (
        paginate(request, verifications),
        Verifier(request.project, project_book(request.project)),
    )
    context = {"filters": filters, "page": page, "verifications": [verifier.judge(one) for one in page.rows]}
    return render(request, "bolting/verifications.html", context)


@project_view(*INSPECTORS)
def verify_lot(request: ProjectRequest) -> HttpResponse:
    joint = next(iter(picked(request, queries.listed_joints(), "joint")), None)
    initial = {"lot": joint.lot, "method": joint.method} if joint else {}
    return form_page(
        request,
        forms.LotVerificationForm(request.project, initial=initial, **bound(request)),
        lambda data: services.verify_lot(request.user, request.project, **data),
        title=_("Pre-installation verification"),
        back=reverse("lot-verifications", args=[request.project.code]),
        template="bolting/verify.html",
        joint=joint,
        target=joint and target(project_book(request.project), joint.facts),
    )


@project_view(*INSPECTORS)
def correct_verification(request: ProjectRequest, lotverification_id: int) -> HttpResponse:
    original = find(request, LotVerification, lotverification_id)
    return correction_page(request, original, forms.VerificationCorrectionForm, services.correct_verification)


@project_view(Role.QA)
def correct_tightening(request: ProjectRequest, tightening_id: int) -> HttpResponse:
    original = find(request, Tightening, tightening_id)
    return correction_page(request, original, forms.TighteningCorrectionForm, services.correct_tightening)


@project_view(*INSPECTORS)
def correct_check(request: ProjectRequest, jointcheck_id: int) -> HttpResponse:
    original = find(request, JointCheck, jointcheck_id)
    tasks = owed.joint_tasks(project_book(request.project), Stage(original.stage))
    return correction_page(
        request, original, forms.JointCheckCorrectionForm, services.correct_joint_check, tasks
    )
