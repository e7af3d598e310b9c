"""Flange plates welded to the column and bolted to the beam (AISC 358 chapter 7)."""

from dataclasses import replace
from math import inf

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections import drawing
from design_checks.engine.connections.beam_end import encroachment
from design_checks.engine.connections.bolted_splice import FlangePlate, holed_flexure
from design_checks.engine.connections.moment.column_side import FlangeLoad, check_column
from design_checks.engine.connections.moment.demands import Side, hardening
from design_checks.engine.connections.moment.flange_plates import PlatedJoint
from design_checks.engine.connections.moment.joint import CONFIRMED, NONDUCTILE, Hinge
from design_checks.engine.connections.moment.limits import SHORT_SPAN
from design_checks.engine.connections.moment.web_plates import BoltedWebPlate
from design_checks.engine.connections.moment.welded import BOX_COLUMN_JOINT
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import group, length, require
from design_checks.engine.limit_states import bolts
from design_checks.engine.limit_states.bolts import Bolt, Bolting, Hole, Ply
from design_checks.engine.materials import expected_tensile_ratio
from design_checks.engine.quantity import Q, given, least
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_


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
            **{"thickness": 12, "grade": "ST37", "leg": 10, "hole": "short_slot"},
            **{"rows": 4, "pitch": 90, "end_distance": 50, "edge_distance": 50, "a": 70},
        },
        "S1": 80,
        "confirmed": [*CONFIRMED, "faying_surfaces"],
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

    @property
    def lever(self) -> Q:
        return self.beam.section.props.d + self.plate.thickness.named("t_p")

    def calculate(self, c: Calc) -> None:
        self.start(c, "BFP")
        p, plate, hole = self.beam.section.props, self.plate, bolts.hole(c, self.bolt)
        plate.refuse_misfit(p, hole, "plate")
        bolts.require_head_room((plate.gauge - p.tw) / 2, self.bolt, "plate.gauge")
        beam_end = (self.S1 - self.setback).named("L_eb")
        bolts.require_edge(beam_end, hole.along, "S1")
        require(
            2 * (self.last_bolt + plate.end_distance) < (self.clear_span or inf), "clear_span", SHORT_SPAN
        )
        hinge, clause = self.hinge(c, "358 2.4", self.last_bolt), self.clause("358 7.6", "Manual 12")
        force = (hinge.Mf / self.lever).named("F_pr")
        c.step(N_("Force in a flange plate"), clause, force)
        c.report(Fpr=force)
        # AISC 358 gives the bolts the plate's force. The Manual takes it at the faces of the beam.
        bolted = force if self.ductile else (hinge.Mf / p.d).named("F_b")
        self._check_bolts(c, bolted, beam_end)
        with c.part("plate", N_("Flange plate")):
            self.check_plate(
                c, plate, plate.width, force, max(self.S1, plate.pitch) if plate.rows > 1 else self.S1
            )
            self.check_plate_steel(c, plate, "358 7.5")
            with self.factor(c, NONDUCTILE):
                plate.check_tension(c, force, p, hole)
        with self.factor(c, NONDUCTILE):
            block = plate.block_shear(
                c, self.beam.material(c), p.tf, hole, beam_end, plate.sides(p)[1], whole=False
            )
        title = N_("Block shear of the beam flange")
        c.strength("flange_block_shear", title, self.clause("358 7.6", "J4.3"), bolted, block)
        self._check_holed_flange(c, hinge, hole)
        self.specify_cjp(c, "plate_welds", N_("Flange plates to the column"), plate.thickness, plate.width, 2)
        if self.web_plate:
            with c.part("web", N_("Web plate")):
                self.web_plate.check(c, self, hinge.Vf, self.setback, p.d - 2 * (p.tf + encroachment(p)))
        else:
            c.not_checked(N_("The web plate: it is not given."))
        self.check_beam(c, hinge, self.last_bolt + p.d)
        self.check_compactness(c)
        check_column(c, self, hinge, FlangeLoad(self.lever, plate.width, plate.thickness))

    def panel_sides(self, c: Calc, sides: list[Side]) -> list[Side]:
        """AISC 358 7.6 takes Ry·Fy·Z at the hinges, over the depth outside the plates."""
        if not (self.ductile and c.code == AISC):
            return sides
        found = []
        for side, beam in zip(sides, (self.beam, self.other_beam or self.beam), strict=False):
            Cpr, hinge = hardening(c, beam).named("C_pr"), side.hinge
            sway = hinge.sway_shear / Cpr
            hinge = replace(hinge, M=hinge.M / Cpr, sway_shear=sway, Vh=hinge.Vh - hinge.sway_shear + sway)
            flange = replace(side.flange, lever=side.depth + 2 * side.flange.thickness)
            found.append(replace(side, hinge=hinge, flange=flange))
        return found

    def _check_holed_flange(self, c: Calc, hinge: Hinge, hole: Hole) -> None:
        p, steel = self.beam.section.props, self.beam.material(c)
        if not self.seismic:
            bending = holed_flexure(c, p, steel, hole)
            c.strength("beam_holes", N_("Bending at the holes"), "F13.1", hinge.Mf, bending)
            return
        Ry, Rt = self.beam.expected_yield_ratio(c), expected_tensile_ratio(c, p, steel.Fy)
        largest = (p.bf / 2 * (1 - Ry * steel.Fy / (Rt * steel.Fu)) - 3).named("d_b,max")
        title = N_("Greatest bolt for the beam flange not to rupture")
        c.at_most("flange_rupture", title, "358 7.6", self.bolt.diameter, largest)
        c.report(db_max=largest)

    def _check_bolt_limits(self, c: Calc) -> None:
        bolt, clause = self.bolt, "358 7.5"
        strong = bolt.grade in bolts.STRONGEST_GRADES and bolt.threads_excluded
        c.rule(
            "bolt_grade", N_("Bolts are A490 or 10.9, with threads outside the shear plane"), clause, strong
        )
        c.at_most("bolt_size", N_("Greatest bolt diameter"), clause, bolt.diameter, c.data("bfp_bolt_most"))
        # Mabhas 10 measures the group from the column's face.
        reach = self.last_bolt - self.S1 if c.code == AISC else self.last_bolt
        title = N_("Greatest length of the bolt group")
        c.at_most("group_length", title, clause, reach, self.beam.section.props.d)

    def _check_bolts(self, c: Calc, force: Q, beam_end: Q) -> None:
        p, plate, bolt, steel = self.beam.section.props, self.plate, self.bolt, self.beam.material(c)
        hole, number = bolts.hole(c, bolt), given("n", 2 * plate.rows)
        if self.ductile:
            self._check_bolt_limits(c)
        if self.seismic:
            c.confirm("faying_surfaces", N_("The faying surfaces are of class A or better."), "341 D2.2")
        plies = [
            Ply(p.tf, steel.Fu, beam_end),
            Ply(plate.thickness, plate.material(c).Fu, plate.end_distance),
        ]
        sheared = bolts.nominal_shear(c, bolt, joint_length=(plate.rows - 1) * plate.pitch)
        rn = least(sheared, *(bolts.nominal_bearing(bolt, hole, ply.t, ply.Fu) for ply in plies)).named("r_n")
        c.report(rn=rn)
        with self.factor(c, NONDUCTILE):
            c.strength(
                "bolts",
                N_("Bolt shear and bearing"),
                self.clause("358 7.6", "J3.6, J3.10"),
                force,
                c.available(number * rn, 0.75, 2.0),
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
            pretensioned=self.seismic,
        )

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
            self.web_plate.draw_on_web(s)
        s.dim_x([0, self.S1, self.last_bolt, reach], -p.d)
        s.origin(0, 1.15 * p.d + max(column.bf, plate.width) / 2)
        s.rect(-column.d, -column.bf / 2, column.d, column.bf)
        s.rect(self.setback, -p.bf / 2, self.last_bolt + 1.3 * p.d - self.setback, p.bf)
        s.rect(0, -plate.width / 2, reach, plate.width, "plate")
        drawing.bolt_heads(s, xs, [-plate.gauge / 2, plate.gauge / 2], db)
        s.dim_y([-plate.gauge / 2, plate.gauge / 2], self.last_bolt + 1.3 * p.d)
        s.dim_y([-plate.width / 2, plate.width / 2], -column.d, -1)
        web = self.web_plate.sizes if self.web_plate else {}
        return self.with_sizes(s, tp=plate.thickness, db=db, **web)
