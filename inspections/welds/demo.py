"""An invented moment frame on a 4 by 4 grid. `inspections.ndt.demo` tells the story of its welding."""

from collections.abc import Iterator
from typing import Any

from inspections.welds import services
from inspections.welds.services import WeldDraft
from qa_project.core.audit import writing
from qa_project.core.demo import Demo
from qa_project.core.models import Role
from qa_project.kit.text import match_key

ORDER = 20
SHOP_WELDERS = ("W01", "W02", "W03")
FIELD_WELDERS = ("W11", "W12", "W13", "W14", "W15")
WPS_CJP, WPS_FILLET = "WPS-01", "WPS-02"
DRAWN_DAYS_AGO = 170

Values = dict[str, Any]


def prepare(demo: Demo) -> None:
    with demo.on(DRAWN_DAYS_AGO + 5), writing(demo.contractor, demo.project, Role.CONTRACTOR) as write:
        services.ensure_welders(write, SHOP_WELDERS + FIELD_WELDERS)


def load(demo: Demo) -> None:
    frame = [piece for storey in range(1, demo.storeys + 1) for piece in _storey(demo, storey)]
    with demo.on(DRAWN_DAYS_AGO), writing(demo.contractor, demo.project, Role.CONTRACTOR) as write:
        pieces = services.ensure_pieces(write, {mark: values for mark, values, _welds in frame})
        drafts = [
            WeldDraft(pieces[match_key(mark)], str(number), weld)
            for mark, _values, welds in frame
            for number, weld in enumerate(welds, 1)
        ]
        services.add_welds(write, drafts)


def _storey(demo: Demo, storey: int) -> Iterator[tuple[str, Values, list[Values]]]:
    def piece(kind: str, number: int, location: str, grid: str) -> tuple[str, Values]:
        values = {"drawing": f"SD-{kind}{storey}", "location": location, "grid": grid, "storey": str(storey)}
        return f"{kind}{storey}{number:02}", values

    wall = 40 if storey <= 2 else 30 if storey <= 5 else 20
    flange = 25 if storey <= 3 else 20 if storey <= 6 else 15
    columns = [f"{letter}{line}" for letter in "ABCD" for line in "1234"]
    for number, grid in enumerate(columns, 1):
        yield *piece("C", number, "shop", grid), _column_welds(demo, storey, wall, flange, number)
    bays = [f"{letter}/{line}-{line + 1}" for letter in "ABCD" for line in (1, 2, 3)]
    bays += [f"{pair}/{line}" for line in (1, 4) for pair in ("A-B", "B-C", "C-D")]
    for number, grid in enumerate(bays, 1):
        yield *piece("B", number, "field", grid), _beam_welds(demo, wall, flange, number)
    for number, grid in enumerate(("B-C/2", "B-C/3"), 1):
        ends = (demo.words("Upper gusset", "ورق اتصال بالا"), demo.words("Lower gusset", "ورق اتصال پایین"))
        yield (
            *piece("V", number, "field", grid),
            [_weld(end, "fillet", "lap", "brace", 10, 400, "H") for end in ends],
        )


def _weld(
    place: str,
    kind: str,
    joint: str,
    connection: str,
    thickness: int,
    length: int,
    position: str,
    **more: Any,
) -> Values:
    facts = {"type": kind, "joint": joint, "connection": connection, "thickness": thickness, "length": length}
    wps = WPS_CJP if kind == "CJP" else WPS_FILLET
    return {"place": place, "position": position, "wps": wps, **facts, **more}


def _column_welds(demo: Demo, storey: int, wall: int, flange: int, number: int) -> list[Values]:
    if storey == 1:
        foot = _weld(
            demo.words("Base plate", "کف‌ستون"), "CJP", "tee", "base", wall, 1600, "H", base_thickness=50
        ) | {"no_conditions": True}
    else:
        foot = _weld(demo.words("Splice", "وصله"), "CJP", "butt", "splice", wall, 400, "F")
    plates = (
        demo.words("Upper continuity plate", "ورق پیوستگی بالا"),
        demo.words("Lower continuity plate", "ورق پیوستگی پایین"),
    )
    k_area = ["k-area"] if number % 8 == 0 else []
    return [
        foot,
        *(
            _weld(
                plate,
                "CJP",
                "tee",
                "continuity-plate",
                flange,
                350,
                "F",
                base_thickness=wall,
                no_conditions=True,
            )
            for plate in plates
        ),
        _weld(
            demo.words("Stiffener", "سخت‌کننده"), "fillet", "tee", "stiffener", 10, 300, "H", conditions=k_area
        ),
        _weld(demo.words("Seat angle", "نبشی نشیمن"), "fillet", "lap", "other", 10, 200, "H"),
    ]


def _beam_welds(demo: Demo, wall: int, flange: int, number: int) -> list[Values]:
    welds = []
    for end in (demo.words("start", "ابتدا"), demo.words("end", "انتها")):
        for level, is_bottom in (
            (demo.words("Top flange", "بال بالا"), False),
            (demo.words("Bottom flange", "بال پایین"), True),
        ):
            conditions = ["through-thickness", *(["tab-removed"] if is_bottom and number % 6 == 0 else [])]
            place = demo.words(f"{level}, {end}", f"{level}، {end}")
            welds.append(
                _weld(
                    place,
                    "CJP",
                    "tee",
                    "beam-to-column",
                    flange,
                    250,
                    "F",
                    base_thickness=wall,
                    conditions=conditions,
                )
            )
        web = demo.words(f"Shear tab, {end}", f"ورق برشی جان، {end}")
        welds.append(_weld(web, "fillet", "tee", "beam-to-column", 10, 320, "V"))
    return welds
