"""The plates of a welded splice, each lapped on both members and fillet welded."""

from design_checks.engine.calc import Calc
from design_checks.engine.connections.beam_end import TOO_DEEP, encroachment
from design_checks.engine.inputs import flag, length, require
from design_checks.engine.limit_states import groups, plates, welds
from design_checks.engine.limit_states.twin_units import SLACK
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import Material, Member, Plate
from design_checks.engine.quantity import Q, given, hypot, sqrt
from design_checks.engine.sections import Section
from design_checks.engine.units import LENGTH
from qa_project.kit.messages import N_


class CoverPlate(Plate):
    leg: Q = welds.leg_field()
    lap: Q = length(N_("Lap on each member"), "l", least=10, most=3000)

    def weld_worth(
        self, across: Q, closed: bool, gap: Q, axial: Q, shear: Q, moment: Q | None = None
    ) -> tuple[Q, Q]:
        """A force that stands for these at the joint, and the length of side weld that is as strong against it.

        The weld is a C whose back is the plate's end, or its two sides alone if it is not `closed`.
        With a moment of its own it is worked elastically, and otherwise by the instantaneous centre.
        """
        lap, height = float(self.lap), float(across)
        sides: list[groups.Segment] = [((0, y), (lap, y)) for y in (0, height)]
        lines = groups.centred([*sides, ((0, 0), (0, height))] if closed else sides)
        turning = abs(float(moment or 0)) + abs(float(shear)) * (lines[0][1][0] + float(gap) / 2)
        force = (abs(moment) / across if moment and not (axial or shear) else hypot(axial, shear)).named(
            "R_u"
        )
        unit = (abs(float(axial / force)), -abs(float(shear / force)), -turning / float(force))
        factor = (
            groups.solve_welds(lines, unit).factor if moment is None else groups.elastic_welds(lines, unit)
        )
        worth = given("l_eq", factor, LENGTH)
        effective = welds.effective_length(self.leg, self.lap)
        return force, worth if effective is self.lap else worth * effective / self.lap

    def check_weld(
        self, c: Calc, welding: Welding, force: Q, worth: Q, plies: list[tuple[Material, Q]]
    ) -> None:
        c.strength("weld", welds.WELD, "J2.4", force, welds.fillet(c, welding.filler(c), self.leg, worth))
        beside = min(welds.base_metal(c, steel, t, worth) for steel, t in plies)
        c.strength("base_metal", welds.BASE_METAL, "J4.2", force, beside)

    def specify(
        self, c: Calc, welding: Welding, path: str, id: str, title: str, thinner: Q, reach: Q, count: int
    ) -> None:
        fields = {"size": f"{path}.leg"} | ({"length": f"{path}.lap"} if reach is self.lap else {})
        sizes = {"size": self.leg, "length": reach, "count": count, "fields": fields}
        welding.specify_weld(c, id, title, "fillet", "lap", thinner, **sizes)


class FlangeCover(CoverPlate):
    """Narrower than the flange and welded along its own edges, or wider and welded along the flange's."""

    width: Q = length(N_("Width"), "b_p", most=2000)
    end_weld: bool = flag(N_("The end is welded too"))

    def refuse_misfit(self, p: Section) -> None:
        require(abs(self.width - p.bf) >= 2 * self.leg - SLACK, "flange_plate.width", welds.NO_ROOM)

    def between_welds(self, p: Section) -> Q:
        return min(self.width, p.bf)

    def effective_width(self, p: Section) -> Q:
        return self.width if self.width < p.bf else plates.whitmore_width(p.bf, self.lap, self.width)

    def check(self, c: Calc, welding: Welding, member: Member, gap: Q, pull: Q, push: Q) -> None:
        p, steel, t, force = member.section.props, self.material(c), self.thickness, max(pull, push)
        across, area = self.between_welds(p), self.effective_width(p) * t
        U = (
            given("U", 1)
            if self.end_weld
            else plates.shear_lag_of_side_welds((t / 2).named("x̄"), self.lap, across)
        )
        c.strength("yielding", plates.YIELDING, "J4.1", pull, plates.tension_yielding(c, steel.Fy, area))
        c.strength("rupture", plates.RUPTURE, "J4.1, D3", pull, plates.tension_rupture(c, steel.Fu, U * area))
        c.strength(
            "buckling", plates.BUCKLING, "J4.4", push, plates.compression(c, steel.Fy, area, t, 0.65 * gap)
        )
        if push:
            c.at_most("slenderness", N_("Width to thickness"), "B4.1", across / t, 1.4 * sqrt(c.E / steel.Fy))
        if push and self.width > p.bf:
            overhang, limit = (self.effective_width(p) - p.bf) / 2, 0.45 * sqrt(c.E / steel.Fy)
            c.at_most("overhang", N_("Width to thickness beyond the flange"), "B4.1", overhang / t, limit)
        sides, end = 2 * welds.effective_length(self.leg, self.lap), across if self.end_weld else None
        c.strength(
            "weld",
            welds.WELD,
            "J2.4",
            force,
            welds.side_and_end_fillets(c, welding.filler(c), self.leg, sides, end),
        )
        plies = [(steel, t), (member.material(c), p.tf)]
        (narrow, edge), (wide, under) = plies if self.width < p.bf else plies[::-1]
        beside = 0.6 * narrow.Fu * edge * 2 * self.lap + (narrow.Fu * edge * across if self.end_weld else 0)
        c.strength("base_metal", welds.BASE_METAL, "J4.2", force, c.available(beside, 0.75, 2.0))
        block = plates.block_shear(c, wide, 2 * self.lap * under, 2 * self.lap * under, across * under)
        c.strength("block_shear", plates.BLOCK_SHEAR, "J4.3", force, block)
        thinner = min(t, p.tf)
        welds.check_fillet_size(c, self.leg, thinner, self.lap, min(edge, t) if self.end_weld else edge)
        welds.check_lap(c, self.lap, thinner)
        self.specify(c, welding, "flange_plate", "flange_welds", N_("Flange welds"), thinner, self.lap, 8)
        if self.end_weld:
            self.specify(c, welding, "flange_plate", "end_welds", N_("End weld"), thinner, across, 4)

    def check_sideways(
        self, c: Calc, welding: Welding, member: Member, gap: Q, axial: Q, shear: Q, moment: Q
    ) -> None:
        """One plate's share of the forces about the member's weak axis, with its axial force."""
        p, steel = member.section.props, self.material(c)
        plates.check_in_plane(c, steel, self.effective_width(p), self.thickness, gap, axial, shear, moment)
        worth = self.weld_worth(self.between_welds(p), self.end_weld, gap, axial, shear, moment)
        self.check_weld(c, welding, *worth, [(steel, self.thickness), (member.material(c), p.tf)])


class WebCovers(CoverPlate):
    """One on each side of the web, welded on three sides to each member."""

    depth: Q = length(N_("Depth of the plates"), "h_p", least=10, most=5000)

    def refuse_misfit(self, p: Section) -> None:
        room = p.d - 2 * (p.tf + encroachment(p) + self.leg)
        require(self.depth <= room + SLACK, "web_plates.depth", TOO_DEEP)

    def check_strength(self, c: Calc, welding: Welding, member: Member, gap: Q, axial: Q, shear: Q) -> None:
        """Each plate takes half of the forces, and has half of the web behind it."""
        p, steel, t = member.section.props, self.material(c), self.thickness
        moment = (shear / 2 * ((gap + self.lap) / 2).named("e")).named("M_u")
        plates.check_in_plane(c, steel, self.depth, t, gap, axial / 2, shear / 2, moment)
        Cv = plates.shear_buckling_factor(c, steel.Fy, min(self.depth, 2 * self.lap + gap) / t, 5.34)
        if Cv < 1:
            strength = c.available(0.6 * steel.Fy * self.depth * t * Cv, 0.9, 1.67, "V_n")
            c.strength("shear_buckling", plates.SHEAR_BUCKLING, "G2.2", shear / 2, strength)
        if axial or shear:
            worth = self.weld_worth(self.depth, True, gap, axial / 2, shear / 2)
            self.check_weld(c, welding, *worth, [(steel, t), (member.material(c), p.tw / 2)])

    def check(self, c: Calc, welding: Welding, member: Member, gap: Q, axial: Q, shear: Q) -> None:
        self.check_strength(c, welding, member, gap, axial, shear)
        t = self.thickness
        thinner = min(t, member.section.props.tw)
        welds.check_fillet_size(c, self.leg, thinner, min(self.lap, self.depth), t)
        welds.check_lap(c, self.lap, thinner)
        self.specify(
            c, welding, "web_plates", "web_welds", N_("Web welds"), thinner, self.depth + 2 * self.lap, 4
        )
