"""Reading a revision in the browser, and deciding on it."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.submittals import forms, gate, queries, services, stamp, viewer
from inspections.submittals.models import PinnedComment, Revision, Standing, Submittal
from inspections.submittals.views import list_url
from inspections.welds.models import Piece
from qa_project.core.attachments import PDF, bytes_download
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest, bound, find, form_page, picked, project_view
from qa_project.kit import display
from qa_project.kit.messages import InputError


@project_view()
def page_image(request: ProjectRequest, revision_id: int) -> HttpResponse:
    return viewer.image_response(request, find(request, queries.full_revisions(), revision_id))


@project_view()
def revision_page(request: ProjectRequest, revision_id: int) -> HttpResponse:
    """Its two forms both post here, so that a refusal keeps the drawing and what was typed in view."""
    revision = find(request, queries.full_revisions(), revision_id)
    against = viewer.compared_with(request, revision)
    page = viewer.asked_page(request, max(each.page_count for each in (revision, against) if each))
    here = f"{revision.get_absolute_url()}?page={page}" + (f"&against={against.pk}" if against else "")
    is_pin = "text" in request.POST
    pin_form = forms.PinnedCommentForm(
        request.project, initial={"page": page}, **(bound(request) if is_pin else {})
    )
    decision_form = forms.SubmittalReviewForm(
        request.project, initial={"sha256": revision.file.sha256}, **({} if is_pin else bound(request))
    )
    comments = list(revision.comments.select_related("author"))
    pins = [_pin(comment) for comment in comments if comment.page == page]
    may_comment = any(role in request.roles for role in services.COMMENTERS)
    in_review = revision.standing == Standing.IN_REVIEW

    def save(data: dict[str, Any]) -> Submittal | None:
        if is_pin:
            services.pin_comment(request.user, revision, **data)
            return None
        services.review(request.user, revision, **data)
        return revision.submittal

    return form_page(
        request,
        pin_form if is_pin else decision_form,
        save,
        title=str(revision),
        back=here,
        template="submittals/revision.html",
        revision=revision,
        submittal=revision.submittal,
        others=revision.submittal.revisions.exclude(pk=revision.pk),
        compared=sorted((revision, against), key=lambda each: each.sequence) if against else None,
        viewer=viewer.Viewer(revision, page, request.GET, pins, against, "pin" if may_comment else ""),
        comments=comments,
        earlier=revision.submittal.revisions.filter(sequence=revision.sequence - 1).first(),
        pin_form=pin_form,
        decision_form=decision_form,
        may_decide=in_review and Role.ENGINEER in request.roles and revision.submitted_by != request.user,
        objections=queries.objections_to(revision) if in_review else [],
        made=gate.made_to_earlier(revision),
        piece_count=queries.covered_pieces(revision).count(),
    )


def _pin(comment: PinnedComment) -> viewer.Pin:
    label = display.digits(comment.number)
    return viewer.Pin(comment.x, comment.y, label, f"#comment-{comment.number}", comment.text)


@project_view()
def stamped(request: ProjectRequest, revision_id: int) -> HttpResponseBase:
    revision = find(request, queries.full_revisions(), revision_id)
    try:
        return stamped_download(revision)
    except InputError as error:
        messages.error(request, display.say(error.text))
        return redirect(revision)


def stamped_download(revision: Revision) -> HttpResponseBase:
    name = f"{revision.submittal.number}_Rev{revision.label}_stamped.pdf".replace("/", "-")
    return bytes_download(stamp.stamped_copy(revision), name, PDF)


@project_view(Role.ENGINEER)
def review_many(request: ProjectRequest) -> HttpResponse:
    revisions = picked(request, queries.full_revisions(), "revisions")
    return form_page(
        request,
        forms.ReviewManyForm(request.project, initial={"revisions": revisions}, **bound(request)),
        lambda data: services.review_many(request.user, request.project, **data),
        title=_("One decision on several documents"),
        back=list_url(request),
        template="submittals/review_many.html",
        rows=[(r, queries.objections_to(r), gate.made_to_earlier(r)) for r in revisions],
        submit=_("Record the decision"),
    )


@project_view(Role.ENGINEER)
def let_stand(request: ProjectRequest, submittal_id: int) -> HttpResponse:
    submittal = find(request, Submittal, submittal_id)
    pieces = picked(request, Piece.objects.all(), "pieces")
    initial = {"pieces": pieces, "seen": request.GET.get("seen", "")}
    return form_page(
        request,
        forms.LetStandForm(request.project, initial=initial, **bound(request)),
        lambda data: services.let_stand(request.user, submittal, **data),
        title=_("Accept as made"),
        subject=submittal,
        intro=", ".join(piece.mark for piece in pieces),
        back=reverse("submittal", args=[request.project.code, submittal.pk]),
    )
