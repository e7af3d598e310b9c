"""Flange plates welded to the column and bolted (BFP, AISC 358 chapter 7) or welded (WFP) to the beam."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections import drawing
from design_checks.engine.connections.beam_end import TOO_DEEP, check_bolted_ply
from design_checks.engine.connections.bolted_splice import FlangePlate
from design_checks.engine.connections.moment.column_side import FlangeLoad, check_column
from design_checks.engine.connections.moment.joint import DUCTILE, NONDUCTILE, Hinge, MomentJoint
from design_checks.engine.connections.moment.welded import BOX_COLUMN_JOINT
from design_checks.engine.connections.shear_tab import BoltLine
from design_checks.engine.edition import MABHAS_1401
from design_checks.engine.inputs import count, flag, group, length, require
from design_checks.engine.limit_states import bolts, groups, plates, welds
from design_checks.engine.limit_states.bolts import Bolt, Bolting, Ply
from design_checks.engine.materials import Plate, expected_tensile_ratio
from design_checks.engine.quantity import Q, given, least
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, Text

_NO_ROOM = Text("There is no room for the welds.")


class PlatedJoint(MomentJoint):
    setback: Q = length(N_("Gap at the beam's end"), "g_o", 15, least=0, most=200)

    def check_plate(self, c: Calc, plate: Plate, width: Q, force: Q, free: Q) -> None:
        steel, area = plate.material(c), width * plate.thickness
        with c.resistance_factor(DUCTILE):
            c.strength(
                "yielding", plates.YIELDING, "358 7.6", force, plates.tension_yielding(c, steel.Fy, area)
            )
        with c.resistance_factor(NONDUCTILE):
            buckling = plates.compression(c, steel.Fy, area, plate.thickness, 0.65 * free)
            c.strength("buckling", plates.BUCKLING, "358 7.6", force, buckling)
        welds.check_matching(c, self.filler(c), steel)


class BoltedWebPlate(BoltLine, Plate):
    leg: Q = welds.leg_field()


@check(
    "bfp",
    N_("Bolted flange plate (BFP)"),
    "moment_connection",
    example=BOX_COLUMN_JOINT
    | {
        "beam": {"section": {"shape": "I", "d": 500, "bf": 250, "tf": 18, "tw": 10}, "grade": "ST37"},
        "bolt": {"grade": "10.9", "diameter": 27, "threads_excluded": True},
        "plate": {
            "width": 300,
            "thickness": 35,
            "grade": "ST37",
            "rows": 5,
            "pitch": 90,
            "gauge": 140,
            "end_distance": 60,
        },
        "web_plate": {
            "bolt": {"grade": "10.9", "diameter": 24},
            **{"thickness": 12, "grade": "ST37", "leg": 8, "hole": "short_slot"},
            **{"rows": 4, "pitch": 90, "end_distance": 50, "edge_distance": 50, "a": 70},
        },
        "S1": 80,
    },
)
class BoltedFlangePlate(PlatedJoint):
    bolt: Bolt = group(N_("Bolt"))
    plate: FlangePlate = group(N_("Flange plate"))
    S1: Q = length(N_("Column face to the first bolts"), "S_1")
    web_plate: BoltedWebPlate | None = group(N_("Web plate"), None)

    @property
    def last_bolt(self) -> Q:
        return self.S1 + (self.plate.rows - 1) * self.plate.pitch

    def calculate(self, c: Calc) -> None:
        self.start(c, "BFP")
        p, plate, hole = self.beam.section.props, self.plate, bolts.hole(c, self.bolt)
        plate.refuse_misfit(p, hole, "plate")
        beam_end = (self.S1 - self.setback).named("L_eb")
        bolts.require_edge(beam_end, hole.along, "S1")
        hinge = self.hinge(c, "358 7.6", self.last_bolt)
        lever = p.d + plate.thickness.named("t_p")
        force = (hinge.Mf / lever).named("F_pr")
        c.step(N_("Force in a flange plate"), "358 7.6", force)
        c.report(Fpr=force)
        self._check_bolts(c, force, beam_end)
        with c.part("plate", N_("Flange plate")):
            self.check_plate(c, plate, plate.width, force, self.S1)
            with c.resistance_factor(NONDUCTILE):
                plate.check_tension(c, force, p, hole)
        with c.resistance_factor(NONDUCTILE):
            block = plate.block_shear(
                c, self.beam.material(c), p.tf, hole, beam_end, plate.sides(p)[1], whole=False
            )
        c.strength("flange_block_shear", N_("Block shear of the beam flange"), "358 7.6", force, block)
        self.specify_cjp(c, "plate_welds", N_("Flange plates to the column"), plate.thickness, plate.width, 2)
        if self.web_plate:
            with c.part("web", N_("Web plate")):
                self._check_web(c, self.web_plate, hinge)
        else:
            c.not_checked(N_("The web plate: it is not given."))
        self.check_beam(c, hinge, self.last_bolt + p.d)
        self.check_compactness(c)
        check_column(c, self, hinge, FlangeLoad(lever, plate.width, plate.thickness))

    def _check_bolts(self, c: Calc, force: Q, beam_end: Q) -> None:
        p, plate, bolt, steel = self.beam.section.props, self.plate, self.bolt, self.beam.material(c)
        hole, number = bolts.hole(c, bolt), given("n", 2 * plate.rows)
        if self.frame != "OMF":
            strong = bolt.grade in ("A490", "10.9") and bolt.threads_excluded
            c.rule(
                "bolt_grade",
                N_("Bolts are A490 or 10.9, with threads outside the shear plane"),
                "358 7.5.4",
                strong,
            )
            c.at_most("bolt_size", N_("Greatest bolt diameter"), "358 7.5.4", bolt.diameter, 27)
            c.at_most(
                "group_length",
                N_("Greatest length of the bolt group"),
                "358 7.5.4",
                (plate.rows - 1) * plate.pitch,
                p.d,
            )
        Ry, Rt = self.beam.expected_yield_ratio(c), expected_tensile_ratio(c, p, steel.Fy)
        largest = (p.bf / 2 * (1 - Ry * steel.Fy / (Rt * steel.Fu)) - 3).named("d_b,max")
        c.at_most(
            "flange_rupture",
            N_("Greatest bolt for the beam flange not to rupture"),
            "358 7.6",
            bolt.diameter,
            largest,
        )
        plies = [
            Ply(p.tf, steel.Fu, beam_end),
            Ply(plate.thickness, plate.material(c).Fu, plate.end_distance),
        ]
        sheared = bolts.nominal_shear(c, bolt, joint_length=(plate.rows - 1) * plate.pitch)
        rn = least(sheared, *(bolts.nominal_bearing(bolt, hole, ply.t, ply.Fu) for ply in plies)).named("r_n")
        c.report(rn=rn, db_max=largest)
        with c.resistance_factor(NONDUCTILE):
            c.strength(
                "bolts", N_("Bolt shear and bearing"), "358 7.6", force, c.available(number * rn, 0.75, 2.0)
            )
            line = bolts.weakest_modes(c, bolt, hole, plies, plate.rows, plate.pitch, sheared)
            c.strength("tearout", bolts.TEAROUT, "J3.10", force, c.available(2 * line, 0.75, 2.0))
        spacings = [plate.gauge, plate.pitch] if plate.rows > 1 else [plate.gauge]
        joint = Bolting.model_validate({"bolt": bolt})
        bolts.check_layout(
            c, joint, min(p.tf, plate.thickness), spacings, [beam_end, plate.end_distance], plate.sides(p)
        )
        fields = {"rows": "plate.rows", "edge_distance": "plate.end_distance"}
        bolts.specify(
            c,
            "flange_bolts",
            N_("Flange bolts"),
            bolt,
            4 * plate.rows,
            plate.end_distance,
            fields,
            pretensioned=True,
        )

    def _check_web(self, c: Calc, web: BoltedWebPlate, hinge: Hinge) -> None:
        """The flange plates stop the beam's end turning, so the bolts take shear alone."""
        p, steel, own, hole, V = (
            self.beam.section.props,
            web.material(c),
            self.beam.material(c),
            web.holes(c),
            hinge.Vf,
        )
        web.refuse_overlaps(c, self.setback, "web_plate.")
        require(web.depth <= p.d - 2 * p.tf, "web_plate.rows", TOO_DEEP)
        plies = [Ply(web.thickness, steel.Fu, web.end_distance), Ply(p.tw, own.Fu, None)]
        bolts.check_concentric(c, web, V, plies, web.rows, 1, web.pitch, end_loaded=False)
        check_bolted_ply(
            c, V, steel, web.thickness, hole, web.rows, web.pitch, web.end_distance, web.edge_distance
        )
        torn = plates.shear_rupture(c, own.Fu, (p.d - web.rows * hole.net_along) * p.tw)
        c.strength("beam_rupture", N_("Shear rupture of the beam"), "J4.2", V, torn)
        c.strength("weld", welds.WELD, "J2.4", V, welds.fillet(c, self.filler(c), web.leg, 2 * web.depth))
        sides = [web.edge_distance, web.a - self.setback]
        bolts.check_layout(c, web, min(web.thickness, p.tw), [web.pitch], [web.end_distance], sides)
        welds.check_fillet_size(c, web.leg, min(web.thickness, self.column.section.props.tf), web.depth)
        sizes = {"size": web.leg, "length": web.depth, "count": 2, "fields": {"size": "web_plate.leg"}}
        self.specify_weld(
            c, "web_welds", N_("Web plate to the column"), "fillet", "tee", web.thickness, **sizes
        )
        fields = {
            "bolt": "web_plate.bolt",
            "rows": "web_plate.rows",
            "edge_distance": "web_plate.end_distance",
        }
        about = (web.bolt, web.rows, web.end_distance, fields, web.hole, web.slip_class)
        bolts.specify(c, "web_bolts", N_("Web bolts"), *about, pretensioned=True)

    def sketch(self) -> Sketch:
        p, plate, db, column = (
            self.beam.section.props,
            self.plate,
            self.bolt.diameter,
            self.column.section.props,
        )
        s = self.draw_joint(self.last_bolt + p.d, self.setback, p.d + plate.thickness)
        xs, reach = drawing.stations(self.S1, plate.rows, plate.pitch), self.last_bolt + plate.end_distance
        for side in (-1, 1):
            s.rect(0, side * p.d / 2, reach, side * plate.thickness, "plate")
            s.line([(0, side * p.d / 2), (0, side * (p.d / 2 + plate.thickness))], "weld")
            for x in xs:
                s.rect(
                    x - db / 2,
                    side * (p.d / 2 - p.tf - db / 2),
                    db,
                    side * (p.tf + plate.thickness + db),
                    "bolt",
                )
        if self.web_plate:
            self.web_plate.draw(s, 0, lane=0)
        s.dim_x([0, self.S1, self.last_bolt, reach], -p.d)
        s.origin(0, 1.15 * p.d + max(column.bf, plate.width) / 2)
        s.rect(-column.d, -column.bf / 2, column.d, column.bf)
        s.rect(self.setback, -p.bf / 2, self.last_bolt + 1.3 * p.d - self.setback, p.bf)
        s.rect(0, -plate.width / 2, reach, plate.width, "plate")
        drawing.bolt_heads(s, xs, [-plate.gauge / 2, plate.gauge / 2], db)
        s.dim_y([-plate.gauge / 2, plate.gauge / 2], self.last_bolt + 1.3 * p.d)
        s.dim_y([-plate.width / 2, plate.width / 2], -column.d, -1)
        return s


class WeldedPlate(Plate):
    """Rectangular, and narrower or wider than the flange by enough for its side welds."""

    width: Q = length(N_("Width"), "b_p", most=2000)
    leg: Q = welds.leg_field()
    weld_length: Q = length(N_("Length of each side weld"), "l")
    end_weld: bool = flag(N_("The end is welded too"))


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
        "top_plate": {"width": 150, "thickness": 40, "leg": 12, "weld_length": 350, "grade": "ST37"},
        "bottom_plate": {"width": 240, "thickness": 25, "leg": 11, "weld_length": 350, "grade": "ST37"},
        "web_plate": {"height": 280, "width": 100, "thickness": 10, "leg": 6, "grade": "ST37"},
        "continuity": {"thickness": 25, "grade": "ST37"},
        "plate_length": 400,
    },
)
class WeldedFlangePlate(PlatedJoint):
    plate_length: Q = length(N_("Length of the flange plates"), "L_p")
    top_plate: WeldedPlate = group(N_("Top plate"))
    bottom_plate: WeldedPlate = group(N_("Bottom plate"))
    web_plate: WeldedWebPlate | None = group(N_("Web plate"), None)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        p = self.beam.section.props
        for path, plate in (("top_plate", self.top_plate), ("bottom_plate", self.bottom_plate)):
            require(abs(plate.width - p.bf) >= 2 * plate.leg, f"{path}.width", _NO_ROOM)
            require(plate.weld_length <= self.plate_length - self.setback, f"{path}.weld_length", _NO_ROOM)
        if self.web_plate:
            require(self.web_plate.height <= p.d - 2 * p.tf, "web_plate.height", TOO_DEEP)
            require(self.web_plate.width > self.setback + 1, "web_plate.width", _NO_ROOM)

    @property
    def lever(self) -> Q:
        return self.beam.section.props.d + (self.top_plate.thickness + self.bottom_plate.thickness) / 2

    def calculate(self, c: Calc) -> None:
        self.start(c, "WFP")
        top, bottom = self.top_plate, self.bottom_plate
        hinge = self.hinge(c, "Mabhas 10 (1401) 10-3-7", c.data("wfp", "hinge") * self.plate_length)
        force = (hinge.Mf / self.lever).named("F_pr")
        c.step(N_("Force in a flange plate"), "Mabhas 10 (1401) 10-3-7", force)
        c.report(Fpr=force)
        for path, title, plate in (
            ("top_plate", N_("Top plate"), top),
            ("bottom_plate", N_("Bottom plate"), bottom),
        ):
            with c.part(path, title):
                self.check_plate(c, plate, plate.width, force, self.plate_length - plate.weld_length)
                self._check_welds(c, path, plate, force)
        self.specify_cjp(c, "top_plate_weld", N_("Top plate to the column"), top.thickness, top.width)
        self.specify_cjp(
            c, "bottom_plate_weld", N_("Bottom plate to the column"), bottom.thickness, bottom.width
        )
        if self.web_plate:
            with c.part("web", N_("Web plate")):
                self._check_web(c, self.web_plate, hinge.Vf)
        else:
            c.not_checked(N_("The web plate: it is not given."))
        self.check_beam(c, hinge, self.plate_length + c.data("wfp", "zone") * self.beam.section.props.d)
        self.check_compactness(c)
        check_column(
            c,
            self,
            hinge,
            FlangeLoad(self.lever, max(top.width, bottom.width), max(top.thickness, bottom.thickness)),
        )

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
        with c.resistance_factor(NONDUCTILE):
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
        c.strength("rupture", plates.SHEAR_RUPTURE, "J4.2", V, plates.shear_rupture(c, steel.Fu, area))
        c.strength("weld", welds.WELD, "J2.4", V, welds.fillet(c, self.filler(c), web.leg, web.sides * worth))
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
        return s
