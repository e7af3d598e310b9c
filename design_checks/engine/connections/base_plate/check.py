"""The check of a base: its loads, and each part in turn."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.connections.base_plate import shear
from design_checks.engine.connections.base_plate.bending import check_plate
from design_checks.engine.connections.base_plate.drawing import draw_base
from design_checks.engine.connections.base_plate.equilibrium import Balance, balance
from design_checks.engine.connections.base_plate.layout import Base
from design_checks.engine.connections.base_plate.stiffeners import check_stiffeners
from design_checks.engine.inputs import REQUIRED, choice, load, require
from design_checks.engine.limit_states import forces, welds
from design_checks.engine.limit_states.anchors import Anchors
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import GRADES, Material, grade_strength
from design_checks.engine.quantity import Q, constant, greatest, hypot
from design_checks.engine.result import BoltGroup
from design_checks.engine.sections.built_up import BuiltUp
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_, Text

COLUMN_WELDS = {"CJP": N_("CJP"), "fillet": N_("Fillet")}


@check(
    "base_plate",
    N_("Base plate and anchor rods"),
    "connection",
    example={
        "column": {"shape": "box", "d": 300, "b": 300, "t": 15},
        "plate": {"N": 550, "B": 500, "t": 55, "grade": "ST37"},
        "anchors": {
            **{"diameter": 30, "per_row": 3, "spacing": 170, "Fu": 500, "embedment": 600, "head_area": 3000},
            **{
                "end_distance": 700,
                "side_distance": 700,
                "concrete_depth": 900,
                "shear_by": "welded_washers",
            },
        },
        **{"fc": 25, "A2_over_A1": 2, "anchor_offset": 215, "weld": "CJP", "Pu": 700, "Mu": 200, "Vu": 80},
    },
)
class BasePlate(Base, Welding, CheckInput):
    weld: str | None = choice(N_("Column to the plate"), COLUMN_WELDS, None)
    leg: Q | None = welds.leg_field(default=None)
    column_grade: str | None = choice(
        N_("Steel grade of the column"), GRADES, None, advanced=True, help=N_("Leave empty for the weakest.")
    )
    Pu: Q = load(FORCE, N_("Axial force, compression positive"), "P_u", signed=True)
    Mu: Q = load(MOMENT, N_("Moment"), "M_u", 0, signed=True)
    Vu: Q = load(FORCE, N_("Shear"), "V_u", 0, signed=True)
    Muy: Q = load(MOMENT, N_("Moment about y"), "M_uy", 0, signed=True)
    Vuy: Q = load(FORCE, N_("Shear along the flanges"), "V_uy", 0, signed=True)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.weld != "fillet" or self.leg, "leg", REQUIRED)

    def calculate(self, c: Calc) -> None:
        p = self.footprint
        p.require_shape("I", "box", "pipe", "cruciform")
        if isinstance(self.column.props, BuiltUp):
            self._check_pair(c, self.column.props)
        c.out_of_scope(N_("The column's own strength, the footing, and the seismic demand on a base."))
        Mx, My = abs(self.Mu), abs(self.Muy)
        if self.lug:  # it takes the shear below the plate
            Mx = (Mx + abs(self.Vu) * self.lug.lever).named("M_x")
            My = (My + abs(self.Vuy) * self.lug.lever).named("M_y")
        found = balance(c, self, self.Pu, Mx, My)
        stiffened = bool(self.stiffeners) and p.shape in ("I", "box")
        check_plate(c, self, found, stiffened)
        if stiffened and self.stiffeners:
            column = self._column_steel(c)
            check_stiffeners(
                c, self, self.stiffeners, found, self, column.Fy if column else constant(235, "MPa")
            )
        elif self.stiffeners:
            c.not_checked(N_("Stiffeners on a pipe or a cruciform column."))
        if self.anchors:
            self._check_rods(c, self.anchors, found)
        else:
            c.not_checked(N_("The anchor rods: they are not given."))
        self._check_weld(c, found)

    def _check_pair(self, c: Calc, p: BuiltUp) -> None:
        statement = N_(
            "At the base, plates on both faces join the two sections, bear on the base plate, and pass "
            "their welds' forces to the flanges."
        )
        if p.gap or p.cover:
            c.confirm("pair_closed", statement, "E6.2")
        if self.stiffeners and p.cover and p.cover.b > p.width:
            c.not_checked(N_("Stiffeners beside cover plates that are wider than the column."))

    def _column_steel(self, c: Calc) -> Material | None:
        p = self.column.props
        if not self.column_grade:
            return None
        thickest = max(p.tf, p.tw, self.column.cover_thickness or 0)
        return Material(*(grade_strength(c, name, self.column_grade, thickest) for name in ("Fy", "Fu")))

    def _check_rods(self, c: Calc, rods: Anchors, found: Balance) -> None:
        Vx, Vy = abs(self.Vu), abs(self.Vuy)
        V = hypot(Vx, Vy).named("V") if Vy else Vx
        path = "lug" if self.lug else rods.shear_by or "welded_washers"
        on_rods = path in ("welded_washers", "close_holes")
        with c.part("anchor", N_("Anchor rods")):
            rods.check(
                c,
                self.fc,
                2 * self.anchor_offset,
                found.row,
                Vx if on_rods else 0 * Vx,
                found.lifted,
                shear_y=Vy if on_rods else None,
                pulls=found.pulls if found.row > 0 and not found.even_rows else (),
            )
            if V and path == "welded_washers":
                rods.check_bending(c, found.row, V, self.plate.t)
            self._check_edge(c, rods, bearing=bool(V) and path == "close_holes")
        if self.lug:
            shear.check_lug(c, self, self.lug, rods, self, self.Pu, Vx, Vy)
        elif V and path == "friction":
            shear.check_friction(c, self, rods, self.Pu, V)
        elif V and path == "close_holes":
            shear.check_close_holes(c, self, rods, V, both_ways=bool(Vy))
        elif V or rods.washer_leg:
            shear.check_washers(c, self, rods, self, self.Pu, V)
        self._specify_rods(c, rods)

    def _check_edge(self, c: Calc, rods: Anchors, bearing: bool) -> None:
        """A hole keeps a rim for its washer, and one that a rod bears on a bolt's edge distance."""
        needed = rods.hole_diameter / 2 + 12
        if bearing:
            listed = c.has("least_edge_diameters", "rolled")
            needed = greatest(
                needed, (c.data("least_edge_diameters", "rolled") if listed else 1.25) * rods.diameter
            )
        c.at_least("edge", N_("To the plate's edge"), "DG1 2.6", self.rod_edge(rods), needed)

    def _specify_rods(self, c: Calc, rods: Anchors) -> None:
        fields = {
            "diameter": "anchors.diameter",
            "columns": "anchors.per_row",
            "embedment": "anchors.embedment",
        }
        c.found.bolt_groups.append(
            BoltGroup(
                id="anchors",
                title=Text("Anchor rods"),
                grade=rods.grade or f"Fu {rods.tensile_strength(c).shown}",
                diameter=float(rods.diameter),
                count=rods.total,
                hole="standard" if rods.shear_by == "close_holes" else "oversize",
                joint="anchor",
                fields=fields,
            )
        )

    def _check_weld(self, c: Calc, found: Balance) -> None:
        p, sizes = self.column.props, {}
        if not self.weld:
            c.not_checked(N_("The weld of the column to the plate: it is not given."))
            return
        pull = self._flange_pull(found)
        if self.weld == "fillet" and self.leg:
            self._check_fillets(c, self.leg, pull)
            sizes = {"size": self.leg, "fields": {"size": "leg"}}
        elif pull > 0:
            Fy = self.plate.yield_stress(c)
            plate = self.plate.material(c) if self.plate.Fu or self.plate.grade else Material(Fy, Fy)
            weaker = min(plate, self._column_steel(c) or plate, key=lambda steel: steel.Fy)
            welds.check_matching(c, self.filler(c), weaker, max(self.plate.t, p.tf))
        title = N_("Column to the plate")
        self.specify_weld(
            c, "column_weld", title, self.weld, "tee", p.tf, transverse_tension=pull > 0, **sizes
        )

    def _flange_pull(self, found: Balance) -> Q:
        """What one flange's weld would carry, were it all as stressed as its worst end."""
        p, Mx, My = self.footprint, abs(self.Mu), abs(self.Muy)
        if p.shape in ("pipe", "cruciform"):
            couple = (hypot(Mx, My) if My else Mx) / (0.8 * p.d if p.shape == "pipe" else p.ho)
        else:
            closed = self.column.props.shape == "box"
            couple = Mx / p.ho + ((My / p.ho if closed else 3 * My / p.bf) if My else 0)
        return greatest(couple - self.Pu / 2, found.row, 0).named("F_f")

    def _check_fillets(self, c: Calc, leg: Q, pull: Q) -> None:
        """All round the outside of a hollow section, and on both faces of an open one."""
        p, Fexx = self.column.props, self.filler(c)
        flange = {"box": p.bf, "pipe": p.d}.get(p.shape) or 2 * p.bf - p.tw
        web = p.d if p.shape == "pipe" else 2 * (p.d if forces.webs(p) == 2 else p.h)
        direction = 0 if p.shape in ("box", "pipe") or self.Vuy else 90  # one-sided fillets gain nothing
        if isinstance(p, BuiltUp):  # only what a welder reaches from outside
            outer = min(p.cover.b, p.width) if p.cover else 2 * p.bf
            flange, web = (outer + p.bf - p.tw, 2 * p.h) if p.chord.shape == "I" else (outer, 2 * p.d)
            direction = 0
        force = hypot(pull, self.Vuy / 2) if self.Vuy else pull
        c.strength(
            "flange_weld", N_("Flange welds"), "J2.4", force, welds.fillet(c, Fexx, leg, flange, direction)
        )
        along = self.Vu
        if p.shape == "box" and self.Muy:  # a web is then a flange too
            along = hypot(along, 2 * greatest(abs(self.Muy) / (p.bf - p.tw) - self.Pu / 2, 0))
        c.strength("web_weld", N_("Web welds"), "J2.4", along, welds.fillet(c, Fexx, leg, web))
        welds.check_fillet_size(c, leg, min(max(p.tf, p.tw), self.plate.t), flange)
        c.confirm("contact", N_("The column's end is finished to bear on the plate."), "J1.4")

    def sketch(self) -> Sketch:
        return draw_base(self, self.leg if self.weld == "fillet" else None)
