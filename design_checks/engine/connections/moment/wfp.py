"""Flange plates welded to the column and to the beam, as Mabhas 10 prequalifies them."""

from math import inf
from typing import ClassVar

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections.beam_end import TOO_DEEP
from design_checks.engine.connections.moment.column_side import FlangeLoad, check_column
from design_checks.engine.connections.moment.flange_plates import PlatedJoint
from design_checks.engine.connections.moment.joint import CONFIRMED, NONDUCTILE
from design_checks.engine.connections.moment.limits import SHORT_SPAN
from design_checks.engine.connections.moment.welded import BOX_COLUMN_JOINT
from design_checks.engine.edition import MABHAS_1401
from design_checks.engine.inputs import REQUIRED, count, flag, group, length, require
from design_checks.engine.limit_states import groups, plates, welds
from design_checks.engine.materials import Plate
from design_checks.engine.quantity import Q, atan, given, greatest, least
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, Text

_NO_ROOM = welds.NO_ROOM
_DETAILS = "Mabhas 10 (1401) 10-3-7-5-3"


class WeldedPlate(Plate):
    """Rectangular, and narrower or wider than the flange by enough for its side welds."""

    width: Q = length(N_("Width"), "b_p", most=2000)
    leg: Q = welds.leg_field()
    weld_length: Q = length(N_("Length of each side weld"), "l")
    end_weld: bool = flag(N_("The end is welded too"))


class TopPlate(WeldedPlate):
    """It may widen towards the column. `width` is then that of the straight part, which holds the welds."""

    column_width: Q | None = length(N_("Width at the column, if tapered"), "b_pc", None, most=2000)
    taper_length: Q | None = length(N_("Column face to the end of the taper"), "L_t", None)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.taper_length or not self.column_width, "taper_length", REQUIRED)
        require(self.column_width or not self.taper_length, "column_width", REQUIRED)
        wider = not self.column_width or self.column_width > self.width
        require(wider, "column_width", Text("A tapered plate is wider at the column."))

    @property
    def face_width(self) -> Q:
        return self.column_width or self.width


class WeldedWebPlate(Plate):
    sides: int = count(N_("Plates, one each side of the web"), 2, most=2)
    height: Q = length(N_("Height"), "h_p", least=10)
    width: Q = length(N_("Width"), "b_p")
    leg: Q = length(N_("Fillet leg on the web"), "w", least=1, most=50)


@check(
    "wfp",
    N_("Welded flange plate (WFP)"),
    "moment_connection",
    codes=(MABHAS_1401,),
    example=BOX_COLUMN_JOINT
    | {
        "frame": "IMF",
        "beam": {"section": "IPE400", "grade": "ST37"},
        "top_plate": {"width": 150, "thickness": 40, "leg": 12, "weld_length": 350, "grade": "ST37"}
        | {"column_width": 200, "taper_length": 50},
        "bottom_plate": {"width": 240, "thickness": 25, "leg": 11, "weld_length": 350, "grade": "ST37"},
        "web_plate": {"height": 280, "width": 100, "thickness": 10, "leg": 6, "grade": "ST37"},
        "continuity": {"thickness": 25, "grade": "ST37"},
        "plate_length": 400,
        "confirmed": [*CONFIRMED, "taper"],
    },
)
class WeldedFlangePlate(PlatedJoint):
    procedure: ClassVar[str] = "Mabhas 10 (1401) 10-3-7-5"

    plate_length: Q = length(N_("Length of the flange plates"), "L_p")
    top_plate: TopPlate = group(N_("Top plate"))
    bottom_plate: WeldedPlate = group(N_("Bottom plate"))
    web_plate: WeldedWebPlate | None = group(N_("Web plate"), None)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        p = self.beam.section.props
        for path, plate in (("top_plate", self.top_plate), ("bottom_plate", self.bottom_plate)):
            require(abs(plate.width - p.bf) >= 2 * plate.leg, f"{path}.width", _NO_ROOM)
            require(plate.weld_length <= self.plate_length - self.setback, f"{path}.weld_length", _NO_ROOM)
        straight = self.plate_length - (self.top_plate.taper_length or 0)
        require(self.top_plate.weld_length <= straight, "top_plate.taper_length", _NO_ROOM)
        require(2 * self.plate_length < (self.clear_span or inf), "clear_span", SHORT_SPAN)
        if self.web_plate:
            require(
                self.web_plate.height + 2 * self.web_plate.leg <= p.d - 2 * p.tf, "web_plate.height", TOO_DEEP
            )
            require(self.web_plate.width > self.setback + 1, "web_plate.width", _NO_ROOM)

    @property
    def lever(self) -> Q:
        return self.beam.section.props.d + (self.top_plate.thickness + self.bottom_plate.thickness) / 2

    def calculate(self, c: Calc) -> None:
        self.start(c, "WFP")
        top, bottom = self.top_plate, self.bottom_plate
        Sh = protected = self.plate_length
        if self.ductile:
            Sh, protected = (
                c.data("wfp", "hinge") * Sh,
                Sh + c.data("wfp", "zone") * self.beam.section.props.d,
            )
        hinge = self.hinge(c, "358 2.4", Sh)
        force = (hinge.Mf / self.lever).named("F_pr")
        c.step(N_("Force in a flange plate"), self.clause(self.procedure, "Manual 12"), force)
        c.report(Fpr=force)
        for path, title, plate in (
            ("top_plate", N_("Top plate"), top),
            ("bottom_plate", N_("Bottom plate"), bottom),
        ):
            with c.part(path, title):
                self.check_plate(c, plate, plate.width, force, self.plate_length - plate.weld_length)
                self._check_welds(c, path, plate, force)
        with c.part("top_plate", N_("Top plate")):
            self._check_top_plate(c, top)
        self.specify_cjp(c, "top_plate_weld", N_("Top plate to the column"), top.thickness, top.face_width)
        self.specify_cjp(
            c, "bottom_plate_weld", N_("Bottom plate to the column"), bottom.thickness, bottom.width
        )
        if self.web_plate:
            with c.part("web", N_("Web plate")):
                self._check_web(c, self.web_plate, hinge.Vf)
        else:
            c.not_checked(N_("The web plate: it is not given."))
        self.check_beam(c, hinge, protected)
        self.check_compactness(c)
        check_column(
            c,
            self,
            hinge,
            FlangeLoad(self.lever, max(top.face_width, bottom.width), max(top.thickness, bottom.thickness)),
        )

    def _check_top_plate(self, c: Calc, top: TopPlate) -> None:
        if top.column_width and top.taper_length:
            # The force spreads at 30°, so the corners of a steeper taper would carry nothing.
            slope = atan((top.column_width - top.width) / (2 * top.taper_length)).named("θ")
            c.at_most(
                "taper", N_("Greatest slope of the taper"), self.clause(_DETAILS, "Manual 9"), slope, 30
            )
            if self.ductile:
                c.confirm("taper", N_("The tapered plate has the proportions of figure 10-3-7-6."), _DETAILS)
        elif self.ductile:
            lap, tab = self.plate_length - self.setback, least(greatest(top.thickness, 25), 50)
            c.at_least(
                "weld_length", N_("The side welds run to the beam's end"), _DETAILS, top.weld_length, lap
            )
            face = self.column.section.props.bf
            c.at_most("tabs", N_("Width with the weld tabs"), _DETAILS, top.width + 2 * tab, face)

    def _check_welds(self, c: Calc, path: str, plate: WeldedPlate, force: Q) -> None:
        p, steel, own, lap = (
            self.beam.section.props,
            plate.material(c),
            self.beam.material(c),
            plate.weld_length,
        )
        between, t = min(plate.width, p.bf), plate.thickness
        end = between if plate.end_weld else None
        U = given("U", 1) if end else plates.shear_lag_of_side_welds((t / 2).named("x̄"), lap, between)
        with self.factor(c, NONDUCTILE):
            strength = welds.side_and_end_fillets(
                c, self.filler(c), plate.leg, 2 * welds.effective_length(plate.leg, lap), end
            )
            c.strength("weld", welds.WELD, "J2.4", force, strength)
            beside = min(
                welds.base_metal(c, metal, thick, 2 * lap + (end or 0))
                for metal, thick in ((steel, t), (own, p.tf))
            )
            c.strength("base_metal", welds.BASE_METAL, "J4.2", force, beside)
            c.strength(
                "rupture",
                plates.RUPTURE,
                "J4.1, D3",
                force,
                plates.tension_rupture(c, steel.Fu, U * plate.width * t),
            )
            # The wider of the two parts can lose the block between the welds.
            metal, thick = (steel, t) if plate.width > p.bf else (own, p.tf)
            block = plates.block_shear(c, metal, 2 * lap * thick, 2 * lap * thick, between * thick)
            c.strength("block_shear", plates.BLOCK_SHEAR, "J4.3", force, block)
        welds.check_lap(c, lap, min(t, p.tf))
        welds.check_fillet_size(c, plate.leg, min(t, p.tf), lap, t if plate.width < p.bf else p.tf)
        title = N_("Top plate to the beam") if path == "top_plate" else N_("Bottom plate to the beam")
        sizes = {
            "size": plate.leg,
            "length": lap,
            "count": 2,
            "fields": {"size": f"{path}.leg", "length": f"{path}.weld_length"},
        }
        self.specify_weld(c, f"{path}_fillets", title, "fillet", "lap", min(t, p.tf), **sizes)
        if end:
            sizes = {"size": plate.leg, "length": end, "fields": {"size": f"{path}.leg"}}
            self.specify_weld(c, f"{path}_end_weld", N_("End weld"), "fillet", "lap", min(t, p.tf), **sizes)

    def _check_web(self, c: Calc, web: WeldedWebPlate, V: Q) -> None:
        """CJP welded to the column, and fillet welded to the web on three sides."""
        p, steel, lap = self.beam.section.props, web.material(c), (web.width - self.setback).named("b_w")
        area, worth = web.sides * web.height * web.thickness, groups.c_weld_length(web.height, lap, web.width)
        c.strength("yielding", plates.SHEAR_YIELDING, "J4.2", V, plates.shear_yielding(c, steel.Fy, area))
        with self.factor(c, NONDUCTILE):
            c.strength("rupture", plates.SHEAR_RUPTURE, "J4.2", V, plates.shear_rupture(c, steel.Fu, area))
            c.strength(
                "weld", welds.WELD, "J2.4", V, welds.fillet(c, self.filler(c), web.leg, web.sides * worth)
            )
            beside = min(
                welds.base_metal(c, self.beam.material(c), p.tw, worth),
                welds.base_metal(c, steel, web.sides * web.thickness, worth),
            )
            c.strength("base_metal", welds.BASE_METAL, "J4.2", V, beside)
        welds.check_fillet_size(c, web.leg, min(web.thickness, p.tw), lap, web.thickness)
        self.specify_cjp(
            c,
            "web_plate_welds",
            N_("Web plate to the column"),
            web.thickness,
            web.height,
            web.sides,
            critical=False,
        )
        sizes = {
            "size": web.leg,
            "length": web.height + 2 * lap,
            "count": web.sides,
            "fields": {"size": "web_plate.leg"},
        }
        self.specify_weld(
            c, "web_fillets", N_("Shear plate to the web"), "fillet", "lap", min(web.thickness, p.tw), **sizes
        )

    def _draw_top_plate(self, s: Sketch) -> None:
        p, column, top, reach = (
            self.beam.section.props,
            self.column.section.props,
            self.top_plate,
            self.plate_length,
        )
        half, end = top.width / 2, reach + 0.8 * p.d
        s.origin(0, 1.15 * p.d + max(column.bf, top.face_width) / 2)
        s.rect(-column.d, -column.bf / 2, column.d, column.bf)
        s.rect(self.setback, -p.bf / 2, end - self.setback, p.bf)
        edge = [(0, top.face_width / 2), (top.taper_length or 0, half), (reach, half)]
        s.polygon([*edge, *((x, -y) for x, y in reversed(edge))], "plate")
        s.line([(0, -top.face_width / 2), (0, top.face_width / 2)], "weld")
        for y in (-min(half, p.bf / 2), min(half, p.bf / 2)):
            s.line([(reach - top.weld_length, y), (reach, y)], "weld")
        if top.end_weld:
            s.line([(reach, -half), (reach, half)], "weld")
        s.dim_y([-half, half], end)
        if top.taper_length:
            s.dim_y([-top.face_width / 2, top.face_width / 2], -column.d, -1)
            s.dim_x([0, top.taper_length, reach], max(column.bf, top.face_width) / 2, 1)

    def sketch(self) -> Sketch:
        d, reach, web = self.beam.section.props.d, self.plate_length, self.web_plate
        s = self.draw_joint(reach + d / 2, self.setback, self.lever)
        for side, plate in ((1, self.top_plate), (-1, self.bottom_plate)):
            s.rect(0, side * d / 2, reach, side * plate.thickness, "plate")
            s.line([(0, side * d / 2), (0, side * (d / 2 + plate.thickness))], "weld")
            s.line([(reach - plate.weld_length, side * d / 2), (reach, side * d / 2)], "weld")
        if web:
            half = web.height / 2
            s.rect(0, -half, web.width, web.height, "plate")
            s.line(
                [(self.setback, half), (web.width, half), (web.width, -half), (self.setback, -half)], "weld"
            )
            s.dim_y([-half, half], web.width)
        s.dim_x([reach - self.top_plate.weld_length, reach], d / 2 + self.top_plate.thickness, 1)
        s.dim_x([0, reach], -d)
        self._draw_top_plate(s)
        top, bottom = self.top_plate, self.bottom_plate
        sizes = {
            "tt": top.thickness,
            "wt": top.leg,
            "bb": bottom.width,
            "tb": bottom.thickness,
            "wb": bottom.leg,
        }
        return self.with_sizes(s, **sizes, **({"tw": web.thickness, "ww": web.leg} if web else {}))
