"""Bolted extended end plates, unstiffened (BUEEP) and stiffened (BSEEP): AISC 358 chapter 6."""

from typing import Any

from pydantic import PrivateAttr

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections.beam_end import TOO_DEEP
from design_checks.engine.connections.bolted_lap import Strap
from design_checks.engine.connections.moment import yield_lines
from design_checks.engine.connections.moment.column_side import FlangeLoad, check_column
from design_checks.engine.connections.moment.joint import (
    CONFIRMED,
    DESIGN_GUIDE,
    DUCTILE,
    NONDUCTILE,
    NOT_USED,
    Hinge,
    MomentJoint,
)
from design_checks.engine.connections.moment.limits import check_end_plate_size
from design_checks.engine.edition import AISC, DEFAULT_CODE
from design_checks.engine.inputs import REQUIRED, choice, group, length, require
from design_checks.engine.limit_states import bolts, plates, welds
from design_checks.engine.limit_states.bolts import Bolt
from design_checks.engine.limit_states.twin_units import INCH
from design_checks.engine.materials import Plate
from design_checks.engine.quantity import PI, Q, constant, given, greatest, least, sqrt, tan
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, Text

_EXAMPLE = {
    "beam": {"section": "IPE400", "grade": "ST37"},
    "column": {"section": "IPB500", "grade": "ST52"},
    "bolt": {"grade": "10.9", "diameter": 27},
    "plate": {"width": 220, "thickness": 35, "grade": "ST37"},
    "continuity": {"thickness": 15, "grade": "ST37"},
    **{"gauge": 120, "pfo": 50, "pfi": 50, "de": 50, "web_leg": 8, "slab": False},
    **{"frame": "SMF", "clear_span": 6000, "wu": 25, "Pu": 1500, "confirmed": CONFIRMED},
}
_INTO_THE_BEAM = Text("The holes would cut into the stem.")


class EndPlate(MomentJoint):
    bolt: Bolt = group(N_("Bolt"))
    plate: Strap = group(N_("End plate"))
    gauge: Q = length(N_("Bolt gauge"), "g")
    pfo: Q = length(N_("Flange to the outer bolts"), "p_fo")
    pfi: Q = length(N_("Flange to the inner bolts"), "p_fi")
    de: Q = length(N_("End distance"), "d_e")
    web_leg: Q | None = length(
        N_("Fillet leg on the web"), "w", None, least=1, most=50, help=N_("Leave empty for a CJP weld.")
    )
    column_end: Q | None = length(
        N_("Outer bolts to the top of a column that ends here"), "d_ec", None, advanced=True
    )

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.roof or not self.column_end, "column_end", NOT_USED)

    @property
    def procedure(self) -> str:
        return self.clause("358 6.8.1", DESIGN_GUIDE)

    @property
    def reinforcing_leg(self) -> Q | None:
        """A prequalified plate has this fillet inside each flange."""
        return constant(8, "mm").named("w") if self.ductile else None

    def bending_strength(self, c: Calc, Fy: Q, Y: Q, t: Q) -> Q:
        with self.factor(c, DUCTILE):
            return c.available(Fy * Y * t**2 / yield_lines.THICK_PLATE, 0.9, 1.67, "M_n")

    @property
    def layout(self) -> str:
        return "4E"

    @property
    def row_pitch(self) -> Q:
        """Between the two rows on one side of a flange; zero with four bolts."""
        return 0 * self.de

    @property
    def extension(self) -> Q:
        return self.pfo + (self.row_pitch or 0) + self.de

    @property
    def hinge_distance(self) -> Q:
        p = self.beam.section.props
        return least(p.d / 2, 3 * p.bf)

    @property
    def protected(self) -> Q:
        p = self.beam.section.props
        return least(p.d, 3 * p.bf)

    @property
    def arms(self) -> list[Q]:
        p, pb = self.beam.section.props, self.row_pitch
        outer, inner = p.d - p.tf / 2 + self.pfo, p.d - 1.5 * p.tf - self.pfi
        rows = [outer + pb, outer, inner, inner - pb] if pb else [outer, inner]
        return [row.named(f"h_{index}") for index, row in enumerate(rows, 1 if pb else 0)]

    def calculate(self, c: Calc) -> None:
        self.start(c, self.layout)
        self._refuse_misfit(c)
        p, h = self.beam.section.props, self.arms
        hinge = self.hinge(c, "358 2.4", self.hinge_distance)
        c.step(N_("Bolt rows from the compression flange"), self.procedure, *h)
        self._check_limits(c)
        self._check_bolts(c, hinge, h)
        with c.part("plate", N_("End plate")):
            self._check_plate(c, hinge, h)
        self.check_extension(c, (hinge.Mf / p.ho).named("F_fu"))
        self._check_welds(c, hinge)
        self.check_beam(c, hinge, self.protected)
        self.check_compactness(c)
        bare = self._check_column_flange(c, hinge, h)
        sizes = p.ho, p.bf.named("b_bf"), p.tf.named("t_bf")
        check_column(
            c, self, hinge, FlangeLoad(*sizes, False, self.plate.thickness, bare, self.reinforcing_leg)
        )

    def _refuse_misfit(self, c: Calc) -> None:
        p, hole = self.beam.section.props, bolts.hole(c, self.bolt).along
        require(self.plate.width >= p.bf, "plate.width", Text("The plate is narrower than the beam."))
        bolts.require_edge(
            (min(self.plate.width, self.column.section.props.bf) - self.gauge) / 2, hole, "gauge"
        )
        bolts.require_edge(self.de, hole, "de")
        bolts.require_spacing(2 if self.row_pitch else 1, self.row_pitch, hole, "pb")
        column = self.column.section.props
        stems = p.tw + 2 * (self.web_leg or 0), column.tw + 2 * (0 if column.shape == "box" else column.r)
        require(self.gauge > max(stems) + hole, "gauge", _INTO_THE_BEAM)
        for key in ("pfo", "pfi"):
            require(getattr(self, key) > hole / 2, key, _INTO_THE_BEAM)
        require(2 * (p.tf + self.pfi + self.row_pitch) + hole < p.d, "pfi", TOO_DEEP)

    def _least_pitch(self, c: Calc) -> Q:
        db = self.bolt.diameter
        return (db + c.data("end_plate_pitch", "small" if db < 26 else "large")).named("p_min")

    def _check_limits(self, c: Calc) -> None:
        db, strong = self.bolt.diameter, self.bolt.grade not in bolts.ORDINARY_GRADES
        c.rule("bolt_grade", N_("The bolts are high-strength"), "358 4.1", strong)
        c.at_most("gauge", N_("Greatest gauge"), "358 6.7.1", self.gauge, self.beam.section.props.bf)
        c.at_least(
            "pitch",
            N_("Least pitch to the flange"),
            "358 6.7.2",
            min(self.pfo, self.pfi),
            self._least_pitch(c),
        )
        closest = min(self.gauge, self.row_pitch or self.gauge)
        c.at_least(
            "least_spacing", N_("Least bolt spacing"), "J3.3", closest, c.data("bolt_spacing", "least") * db
        )
        edge = least(self.de, (min(self.plate.width, self.column.section.props.bf) - self.gauge) / 2)
        c.at_least("edge_distance", N_("Least edge distance"), "J3.4", edge, bolts.least_edge(c, self.bolt))
        if not self.ductile:
            return
        for key, id, title, size in (
            ("tp", "plate_thickness", N_("End plate thickness"), self.plate.thickness),
            ("bp", "plate_width", N_("End plate width"), self.plate.width),
            ("g", "gauge", N_("Bolt gauge"), self.gauge),
            ("pf", "pfo", N_("Flange to the outer bolts"), self.pfo),
            ("pf", "pfi", N_("Flange to the inner bolts"), self.pfi),
            ("pb", "pb", N_("Bolt pitch"), self.row_pitch),
        ):
            if size:
                check_end_plate_size(c, self.layout, key, id, title, size)

    def _check_bolts(self, c: Calc, hinge: Hinge, h: list[Q]) -> None:
        bolt, arms, number, hole = self.bolt, sum(h[1:], h[0]), 2 * len(h), bolts.hole(c, self.bolt)
        inner = self.pfo + self.beam.section.props.tf + self.pfi
        with self.factor(c, NONDUCTILE):
            resisted = c.available(2 * bolt.Fnt(c) * bolt.area * arms, 0.75, 2.0, "M_n")
            c.strength("bolt_tension", bolts.TENSION, self.procedure, hinge.Mf, resisted)
            c.report(db_required=sqrt(2 * hinge.Mf / (PI * c.available(bolt.Fnt(c), 0.75, 2.0) * arms)))
            # The bolts at the compression flange take all the shear.
            c.strength("bolt_shear", bolts.SHEAR, self.procedure, hinge.Vf, bolts.shear(c, bolt, number))
            strengths = []
            for t, Fu in (
                (self.plate.thickness, self.plate.material(c).Fu),
                (self.column.section.props.tf, self.column.material(c).Fu),
            ):
                crushed = bolts.nominal_bearing(bolt, hole, t, Fu).named("r_n")
                clear = (self.de - hole.along / 2, min(inner, self.row_pitch or inner) - hole.along)
                end, rest = (least(bolts.nominal_tearout(hole, lc, t, Fu), crushed) for lc in clear)
                strengths.append(c.available(2 * end + given("n_i", number - 2) * rest, 0.75, 2.0))
            c.strength("bearing", N_("Bearing and tearout"), self.procedure, hinge.Vf, min(strengths))
        tight = bolt.grade not in bolts.ORDINARY_GRADES
        bolts.specify(
            c,
            "bolts",
            N_("End plate bolts"),
            bolt,
            2 * number,
            self.de,
            {"edge_distance": "de"},
            pretensioned=tight,
        )

    @property
    def effective_width(self) -> Q:
        """25 mm beyond the flange, or an inch with inch bolts."""
        beyond = INCH if self.bolt.inches else 25
        return least(self.plate.width, self.beam.section.props.bf + beyond).named("b_p")

    def _check_plate(self, c: Calc, hinge: Hinge, h: list[Q]) -> None:
        Yp = yield_lines.end_plate(
            self.layout, h, self.effective_width, self.gauge, self.pfo, self.pfi, self.de, self.row_pitch
        )
        Yp = (c.data("yield_lines", self.layout) * Yp if self.layout != "4E" else Yp).named("Y_p")
        Fy = self.plate.yield_stress(c)
        resisted = self.bending_strength(c, Fy, Yp, self.plate.thickness)
        self.check_plate_steel(c, self.plate, "358 6.7.5")
        c.strength("bending", N_("Bending"), self.procedure, hinge.Mf, resisted)
        c.report(Yp=Yp, t_required=self.plate.thickness * sqrt(hinge.Mf / resisted))

    def check_extension(self, c: Calc, force: Q) -> None:
        steel, t, width = self.plate.material(c), self.plate.thickness, self.effective_width
        with c.part("plate", N_("End plate")):
            c.strength(
                "shear",
                plates.SHEAR_YIELDING,
                self.procedure,
                force / 2,
                plates.shear_yielding(c, steel.Fy, width * t),
            )
            with self.factor(c, NONDUCTILE):
                torn = plates.shear_rupture(c, steel.Fu, t * (width - 2 * (self.bolt.diameter + 3)))
            c.strength("shear_rupture", plates.SHEAR_RUPTURE, self.procedure, force / 2, torn)

    def _check_welds(self, c: Calc, hinge: Hinge) -> None:
        p = self.beam.section.props
        steel = min(self.beam.material(c), self.plate.material(c), key=lambda steel: steel.Fy)
        welds.check_matching(c, self.filler(c), steel, greatest(p.tf, self.plate.thickness))
        self.specify_cjp(c, "flange_welds", N_("Beam flanges to the end plate"), p.tf, p.bf, 2)
        if leg := self.reinforcing_leg:
            title = N_("Reinforcing fillets inside the flanges")
            self.specify_weld(
                c, "flange_fillets", title, "fillet", "tee", p.tf, size=leg, length=p.bf - p.tw, count=2
            )
        depth = p.d - 2 * p.tf
        if not self.web_leg:
            self.specify_cjp(c, "web_welds", N_("Web welds"), p.tw, depth)
            return
        with c.part("web_weld", N_("Web welds")):
            self._check_web_fillets(c, hinge, self.web_leg)
        sizes = {"size": self.web_leg, "length": depth, "count": 2, "fields": {"size": "web_leg"}}
        self.specify_weld(c, "web_welds", N_("Web welds"), "fillet", "tee", p.tw, **sizes)

    def _check_web_fillets(self, c: Calc, hinge: Hinge, leg: Q) -> None:
        """Near the bolts they develop the web; the shear goes to the compression half."""
        p, Fexx, clause = self.beam.section.props, self.filler(c), self.clause("358 6.7.6", DESIGN_GUIDE)
        tension = c.available(2 * welds.nominal_fillet(c, Fexx, leg, 90), 0.75, 2.0, "r_n")
        web = c.available(self.beam.yield_stress(c) * p.tw, 0.9, 1.67, "r_y")
        c.strength("tension", N_("The welds develop the plate"), clause, web, tension)
        c.strength("shear", N_("Shear"), self.procedure, hinge.Vf, welds.fillet(c, Fexx, leg, p.d - 2 * p.tf))
        welds.check_fillet_size(c, leg, min(p.tw, self.plate.thickness), p.h)
        if self.ductile and c.code != AISC:
            c.at_most("web", N_("Greatest thickness for fillet welds"), clause, p.tw, 10)
            c.at_least(
                "seismic_fillet",
                N_("Least fillet size for this connection"),
                clause,
                leg,
                greatest(0.8 * p.tw, 8),
            )

    def _check_column_flange(self, c: Calc, hinge: Hinge, h: list[Q]) -> Q | None:
        """Returns the flange force that the flange can take with no continuity plates."""
        p, beam = self.column.section.props.tagged("c"), self.beam.section.props
        if p.shape == "box":
            c.not_checked(N_("Bending of a box column's wall under the bolts, and access to tighten them."))
            return None
        if self.roof and (self.column_end or 0) < yield_lines.reach(p.bf, self.gauge):
            c.not_checked(N_("The column flange's yield lines near the column's end."))
        between, factor = (self.pfo + beam.tf + self.pfi).named("c"), c.data("yield_lines", "column")

        def strength(Yc: Q) -> Q:
            return self.bending_strength(c, self.column.yield_stress(c), (factor * Yc).named("Y_c"), p.tf)

        if self.continuity:
            shift = (beam.tf - self.continuity.thickness) / 2
            pso, psi = (self.pfo + shift).named("p_so"), (self.pfi + shift).named("p_si")
            require(min(pso, psi) > self.bolt.diameter / 2, "continuity.thickness", _INTO_THE_BEAM)
            title = N_("Least pitch to the continuity plates")
            c.at_least("continuity_pitch", title, "358 6.7.2", min(pso, psi), self._least_pitch(c))
            stiffened = strength(yield_lines.stiffened_column(h, p.bf, self.gauge, pso, psi, self.row_pitch))
            c.strength(
                "column_stiffened_flange",
                N_("Bending of the stiffened column flange"),
                self.clause("358 6.8.2", DESIGN_GUIDE),
                hinge.Mf,
                stiffened,
            )
        return strength(yield_lines.bare_column(h, p.bf, self.gauge, between, self.row_pitch)) / beam.ho

    def sketch(self) -> Sketch:
        p, t, db, half = (
            self.beam.section.props,
            self.plate.thickness,
            self.bolt.diameter,
            self.plate.width / 2,
        )
        s, top, wall = (
            self.draw_joint(self.protected, t),
            p.d / 2 + self.extension,
            self.column.section.props.tf,
        )
        levels = sorted(side * float(arm - p.ho / 2) for arm in self.arms for side in (-1, 1))
        s.rect(0, -top, t, 2 * top, "plate")
        for y in levels:
            s.rect(-wall - db / 2, y - db / 2, wall + t + db, db, "bolt")
        s.dim_x([0, t], max(top, p.d), 1)
        self.draw_stiffeners(s)
        s.origin(self.protected + 0.75 * p.d + half, 0)
        s.rect(-half, -top, 2 * half, 2 * top, "plate")
        s.area(p.outline, "cut")
        for y in levels:
            for side in (-1, 1):
                s.circle(side * self.gauge / 2, y, db)
        s.dim_x([-self.gauge / 2, self.gauge / 2], top, 1)
        s.dim_x([-half, half], -top)
        s.dim_y([-top, *levels, top], half)
        return self.with_sizes(s, db=db, w=self.web_leg, ts=self.stiffener_thickness)

    @property
    def stiffener_thickness(self) -> Q | None:
        return None

    def draw_stiffeners(self, s: Sketch) -> None:
        pass


@check("bueep", N_("Bolted unstiffened end plate (BUEEP)"), "moment_connection", example=_EXAMPLE)
class Unstiffened(EndPlate):
    pass


@check(
    "bseep",
    N_("Bolted stiffened end plate (BSEEP)"),
    "moment_connection",
    example=_EXAMPLE | {"type": "4ES", "stiffener": {"thickness": 10, "grade": "ST37"}},
)
class Stiffened(EndPlate):
    type: str = choice(N_("Bolts at each flange"), {"4ES": N_("Four (4ES)"), "8ES": N_("Eight (8ES)")})
    pb: Q | None = length(N_("Pitch between rows, with eight bolts"), "p_b", None)
    stiffener: Plate = group(N_("Stiffener"))
    Lst: Q | None = length(
        N_("Length of the stiffeners"), "L_st", None, help=N_("Leave empty for the code's value.")
    )
    _code: str = PrivateAttr(DEFAULT_CODE)

    def model_post_init(self, context: Any) -> None:
        # The sketch shows the stiffeners' length, which goes by the code.
        self._code = (context or {}).get("code", DEFAULT_CODE)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.pb or self.type == "4ES", "pb", REQUIRED)
        require(not self.pb or self.type == "8ES", "pb", Text("This is for eight bolts only."))

    @property
    def layout(self) -> str:
        return self.type

    @property
    def row_pitch(self) -> Q:
        return self.pb or 0 * self.de

    @property
    def stiffener_thickness(self) -> Q:
        return self.stiffener.thickness

    @property
    def shortest_stiffener(self) -> Q:
        height = self.extension.named("h_st")
        return height / tan(30) if self._code == AISC else 1.75 * height

    @property
    def stiffener_length(self) -> Q:
        return self.Lst or self.shortest_stiffener.named("L_st")

    @property
    def hinge_distance(self) -> Q:
        return self.stiffener_length + self.plate.thickness

    @property
    def protected(self) -> Q:
        return self.hinge_distance + super().hinge_distance

    def check_extension(self, c: Calc, force: Q) -> None:
        t, Fy = self.stiffener.thickness, self.stiffener.yield_stress(c)
        c.report(Lst=self.stiffener_length)
        with c.part("stiffener", N_("Stiffener")):
            tw = self.beam.section.props.tw
            web = tw * self.beam.yield_stress(c) / Fy
            if c.code != AISC:
                web = greatest(web, tw)
            c.at_least("thickness", N_("Least thickness"), self.procedure, t, web)
            c.at_least(
                "length", N_("Least length"), "358 6.7.4", self.stiffener_length, self.shortest_stiffener
            )
            self.check_plate_steel(c, self.stiffener, "358 6.7.5")
            c.at_most(
                "slenderness",
                N_("Width to thickness"),
                self.procedure,
                self.extension / t,
                0.56 * sqrt(c.E / Fy),
            )
        for id, title, reach in (
            ("stiffener_plate_welds", N_("Stiffeners to the end plate"), self.extension),
            ("stiffener_flange_welds", N_("Stiffeners to the beam"), self.stiffener_length),
        ):
            self.specify_cjp(c, id, title, t, reach, 2, critical=False)

    def draw_stiffeners(self, s: Sketch) -> None:
        t, half, end = self.plate.thickness, self.beam.section.props.d / 2, self.hinge_distance
        for side in (-1, 1):
            top, foot = side * (half + self.extension), side * half
            s.polygon([(t, foot), (t, top), (t + 25, top), (end, side * (half + 25)), (end, foot)], "plate")
        s.dim_x([t, end], -2 * half)
