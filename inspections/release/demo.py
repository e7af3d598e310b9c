"""The lower storeys are released as far as the gate allows, with one waiver and one later finding."""

from inspections.ndt.demo import finished_storeys
from inspections.nonconformances.services import raise_nonconformance
from inspections.release import services
from inspections.release.gate import Readiness, readiness_of
from inspections.rules.owed import State
from inspections.welds.models import Piece
from qa_project.core.demo import Demo

ORDER = 90


def load(demo: Demo) -> None:
    # Of several finished storeys, the last is left for the visitor to release.
    storeys = [str(number) for number in range(1, max(2, finished_storeys(demo)))]
    released = [piece for storey in storeys for piece in _release_storey(demo, storey)]
    _release_by_waiver(demo)
    # A piece of the last release, so that the first storey's dossier can be complete.
    if released:
        with demo.on(0, 0):
            title = demo.words("Bracket welded in the protected zone", "دستک در ناحیهٔ حفاظت‌شده جوش شده است")
            beams = [piece for piece in released if piece.mark.startswith("B")] or released
            raise_nonconformance(demo.inspector, demo.project, piece=beams[-1].mark, title=title)


def _on_storey(demo: Demo, storey: str) -> list[Readiness]:
    return readiness_of(Piece.objects.filter(project=demo.project, storey=storey).order_by("sort_key"))


def _release_storey(demo: Demo, storey: str) -> list[Piece]:
    found = _on_storey(demo, storey)
    ready = [readiness.piece for readiness in found if readiness.may_be_released]
    # The gate judges today's records, so an earlier date could put a release before its own evidence.
    with demo.on(1, 16):
        if ready and len(ready) == len(found):
            services.release_storey(demo.inspector, demo.project, storey=storey)
        elif ready:
            name = demo.words(f"Storey {storey}, first part", f"بخش نخست طبقهٔ {storey}")
            services.release_shipment(demo.inspector, demo.project, name=name, pieces=ready)
    return ready


def _release_by_waiver(demo: Demo) -> None:
    """A column goes to site with tests outstanding, together with a few that owe nothing."""
    columns = Piece.objects.filter(project=demo.project, location=Piece.Location.SHOP, released_at=None)
    in_shop = readiness_of(columns.exclude(storey=str(finished_storeys(demo))).order_by("sort_key"))
    untested = [
        one
        for one in in_shop
        if one.holding and all(_is_a_test(b.row.state, b.row.method) for b in one.holding)
    ]
    if not untested:
        return
    chosen = min(untested, key=lambda readiness: len(readiness.holding))
    reason = demo.words(
        "The crane is booked. The welds stay accessible, and are tested on site before the slab is cast.",
        "نوبت جرثقیل قابل تغییر نیست. جوش‌ها در دسترس می‌مانند و پیش از اجرای سقف در محل آزمایش می‌شوند.",
    )
    with demo.on(1, 17):
        services.waive(
            demo.engineer, chosen.piece, blockers=[b.fingerprint for b in chosen.holding], reason=reason
        )
        others = [readiness.piece for readiness in in_shop if readiness.may_be_released][:4]
        name = demo.words("Truck 14", "تریلی ۱۴")
        services.release_shipment(demo.inspector, demo.project, name=name, pieces=[chosen.piece, *others])


def _is_a_test(state: str, method: str) -> bool:
    return state in (State.DUE, State.IN_LOT) and method not in ("", "VT")
