"""Flange plates welded to the column and bolted to the beam (AISC 358 chapter 7)."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections import drawing
from design_checks.engine.connections.beam_end import TOO_DEEP, check_bolted_ply
from design_checks.engine.connections.bolted_splice import FlangePlate
from design_checks.engine.connections.moment.column_side import FlangeLoad, check_column
from design_checks.engine.connections.moment.flange_plates import PlatedJoint
from design_checks.engine.connections.moment.joint import NONDUCTILE, Hinge
from design_checks.engine.connections.moment.welded import BOX_COLUMN_JOINT
from design_checks.engine.connections.shear_tab import BoltLine
from design_checks.engine.inputs import group, length, require
from design_checks.engine.limit_states import bolts, plates, welds
from design_checks.engine.limit_states.bolts import Bolt, Bolting, Ply
from design_checks.engine.materials import Plate, expected_tensile_ratio
from design_checks.engine.quantity import Q, given, least
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_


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
