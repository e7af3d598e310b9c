from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.db.models import F, Q
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from inspections.maps import forms, queries, services
from inspections.maps.models import MapPin, field_of
from inspections.maps.queries import Spot
from inspections.ndt.accepting import page_that_accepts
from inspections.rules.documents import SHOP
from inspections.rules.owed import OPEN
from inspections.submittals.models import Revision
from inspections.submittals.queries import approved_revisions, covered_pieces, full_revisions
from inspections.submittals.viewer import Pin, Viewer, asked_number, asked_page
from inspections.welds.models import STATE_LABELS, Piece, Weld
from qa_project.core.access import WORKING_ROLES
from qa_project.core.forms import ProjectBoundForm
from qa_project.core.pages import ProjectRequest, act, find, paginate, project_view
from qa_project.kit import display
from qa_project.kit.messages import InputError, Text

MOST_CHOICES = 300  # in a drop-down list
MOST_DETAILED = 30  # of the items at one place
CROWDED = 16  # above so many places, labels wait for a closer look
_URGENCY = {state.value: rank for rank, state in enumerate(OPEN)}


@project_view()
def map_list(request: ProjectRequest) -> HttpResponse:
    filters, drawings = forms.DrawingFilter.for_page(request, queries.drawings())
    page = paginate(request, drawings, ["sort_key", "pk"])
    counts = queries.status_counts(drawing.in_force_id for drawing in page.rows)
    rows = [
        (drawing, [entry for entry in queries.legend(counts[drawing.in_force_id].elements()) if entry[1]])
        for drawing in page.rows
    ]
    context = {"title": _("Weld maps"), "filters": filters, "page": page, "rows": rows}
    return render(request, "maps/list.html", context)


@project_view()
def weld_map(request: ProjectRequest, revision_id: int) -> HttpResponse:
    """`?pin=` opens a pin. `?place=1` is for placing pins, and there `?pin=` is the one placed last."""
    revision = find(request, full_revisions(), revision_id)
    if not revision.submittal.is_drawing:
        raise Http404
    page, piece = asked_page(request, revision.page_count), _asked_piece(request)
    is_in_force = revision.pk == revision.submittal.in_force_id
    may_place = is_in_force and any(role in request.roles for role in services.PLACE_PINS)
    is_placing = may_place and bool(request.GET.get("place"))
    pins = list(queries.pins_on(revision, piece).filter(page=page))
    spots = queries.spots_of(pins)
    asked = next((pin for pin in pins if pin.pk == asked_number(request, "pin")), None)
    chosen = next((spot for spot in spots if asked in spot.pins), None)
    view = QueryDict(mutable=True)
    view.update({"page": str(page)} | ({"piece": str(piece.pk)} if piece else {}))
    kept = view.copy()
    kept.update({"place": "1"} if is_placing else {})
    earlier = queries.last_pinned_before(revision) if is_in_force else None
    context: dict[str, Any] = {
        "revision": revision,
        "viewer": Viewer(revision, page, kept, [_marker(spot, view.urlencode(), chosen) for spot in spots]),
        "view_query": view.urlencode(),
        "kept_query": kept.urlencode(),
        "piece": piece,
        "pieces": covered_pieces(revision).order_by("sort_key")[:MOST_CHOICES],
        "is_in_force": is_in_force,
        "may_place": may_place,
        "may_print": any(role in request.roles for role in WORKING_ROLES),
        "is_placing": is_placing,
        "is_crowded": len(spots) > CROWDED,
        "spots": spots,
        "legend": queries.legend(pin.item.status for pin in pins),
        "has_joints": any(pin.joint_id for pin in pins),
        "unpinned_count": sum(kind.count() for kind in queries.unpinned(revision, piece)),
        "carried_from": sorted({pin.carried_from.label for pin in pins if pin.carried_from}),
        "earlier": earlier,
        "left_behind": queries.left_behind(revision, earlier).count() if earlier else 0,
    }
    if is_placing:
        context |= _placing(request, revision, piece, asked)
    elif chosen:
        context |= _opened(chosen, asked)
    return page_that_accepts(request, "maps/map.html", f"{_('Weld map')} {revision}", **context)


def _asked_piece(request: ProjectRequest) -> Piece | None:
    piece_id = asked_number(request, "piece")
    return find(request, Piece, piece_id) if piece_id else None


def _marker(spot: Spot, query: str, chosen: Spot | None) -> Pin:
    classes = ["spot", *["carried"] * spot.is_carried, *["chosen"] * (spot is chosen)]
    return Pin(
        spot.first.x,
        spot.first.y,
        label=format_html('<i class="shape {}"></i><b>{}</b>', spot.status, spot.label),
        url=f"?{query}&pin={spot.first.pk}",
        title=f"{spot.label}: {STATE_LABELS[spot.status]}",
        tone=" ".join(classes),
    )


def _opened(spot: Spot, asked: MapPin | None) -> dict[str, Any]:
    """The most pressing first, but whatever the address names is always among those shown."""
    pins = sorted(spot.pins, key=lambda pin: _URGENCY.get(pin.item.status, len(OPEN)))
    shown = [pin for rank, pin in enumerate(pins) if rank < MOST_DETAILED or pin == asked]
    owed = queries.open_rows(shown)
    return {"opened": [(pin, owed[pin.pk]) for pin in shown], "not_shown": len(pins) - len(shown)}


def _placing(
    request: ProjectRequest, revision: Revision, piece: Piece | None, last: MapPin | None
) -> dict[str, Any]:
    items = queries.next_to_pin(revision, piece, last.item.sort_key if last else "", MOST_CHOICES)
    if moving := queries.pins_on(revision).filter(pk=asked_number(request, "move")).first():
        items.insert(0, moving.item)
    return {
        "choices": [(f"{field_of(item)}:{item.pk}", item) for item in items],
        "last": last,
        "moving": moving,
        "may_repeat": piece and revision.submittal.kind == SHOP,
    }


def _back(request: ProjectRequest, revision_id: int, **more: Any) -> str:
    """The map as the user had it: the forms on it post to addresses that carry its query."""
    query = request.GET.copy()
    query.update(more)
    return f"{reverse('weld-map', args=[request.project.code, revision_id])}?{query.urlencode()}"


def _posted(request: ProjectRequest, form_class: type[ProjectBoundForm], **more: Any) -> dict[str, Any]:
    form = form_class(request.project, request.POST.dict() | more)
    if not form.is_valid():
        name, problems = next(iter(form.errors.items()))
        raise InputError(Text("{field}: {problem}", field=name, problem=problems[0]), name)
    return form.cleaned_data


@project_view(*services.PLACE_PINS)
def place_pin(request: ProjectRequest, revision_id: int) -> HttpResponse:
    find(request, Revision, revision_id)
    field, _colon, item_id = request.POST.get("item", "").partition(":")
    item = {"joint" if field == "joint" else "weld": item_id}
    if request.method == "POST":
        try:
            pin = services.place(
                request.user, **_posted(request, forms.MapPinForm, revision=revision_id, **item)
            )
            return redirect(_back(request, revision_id, pin=pin.pk))
        except InputError as error:
            messages.error(request, display.say(error.text))
    return redirect(_back(request, revision_id))


@project_view(*services.PLACE_PINS)
def remove_pin(request: ProjectRequest, mappin_id: int) -> HttpResponse:
    pin = find(request, queries.full_pins(), mappin_id)
    back = _back(request, pin.revision_id)
    return act(request, lambda: services.remove(request.user, pin), back=back, done=_("Pin removed"))


def _act_on_map(
    request: ProjectRequest,
    revision_id: int,
    service: Callable[..., Any],
    form_class: type[ProjectBoundForm],
    done: str,
) -> HttpResponse:
    find(request, Revision, revision_id)
    return act(
        request,
        lambda: service(request.user, **_posted(request, form_class, revision=revision_id)),
        back=_back(request, revision_id),
        done=done,
    )


@project_view(*services.PLACE_PINS)
def repeat_pins(request: ProjectRequest, revision_id: int) -> HttpResponse:
    done = _("Pins repeated on like pieces")
    return _act_on_map(request, revision_id, services.repeat, forms.RepeatPinsForm, done)


@project_view(*services.PLACE_PINS)
def carry_pins_over(request: ProjectRequest, revision_id: int) -> HttpResponse:
    return _act_on_map(request, revision_id, services.carry_over, forms.RevisionForm, _("Pins carried over"))


@project_view(*services.PLACE_PINS)
def confirm_pins(request: ProjectRequest, revision_id: int) -> HttpResponse:
    done = _("Places of pins confirmed")
    return _act_on_map(request, revision_id, services.confirm_places, forms.MapPageForm, done)


def weld_panel(request: ProjectRequest, weld: Weld) -> dict[str, Any] | None:
    in_force = Q(revision=F("revision__submittal__in_force"))
    pin = weld.map_pins.filter(in_force).order_by("pk").first()
    return {"map_url": f"{pin.get_absolute_url()}&piece={weld.piece_id}"} if pin else None


def piece_panel(request: ProjectRequest, piece: Piece) -> dict[str, Any] | None:
    """Leads to the drawing on which the piece has pins, or else to one on which it could have."""
    revisions = approved_revisions(request.project, [piece])
    if not revisions:
        return None
    pin = MapPin.objects.filter(queries.of_piece(piece), revision__in=revisions).order_by("pk").first()
    revision_id, page = (pin.revision_id, pin.page) if pin else (revisions[0].pk, 1)
    address = reverse("weld-map", args=[request.project.code, revision_id])
    return {"map_url": f"{address}?page={page}&piece={piece.pk}"}
