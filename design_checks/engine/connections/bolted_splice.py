"""I shapes spliced with bolted flange and web plates. The flanges take the moment, and the web the shear."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.connections import drawing, splices
from design_checks.engine.connections.beam_end import TOO_DEEP, encroachment
from design_checks.engine.connections.splices import InBeam
from design_checks.engine.inputs import count, group, length, load, require
from design_checks.engine.limit_states import bolts, forces, groups, plates
from design_checks.engine.limit_states.bolts import Bolting, Ply
from design_checks.engine.limit_states.twin_units import SLACK
from design_checks.engine.materials import Material, Plate, SeismicMember
from design_checks.engine.quantity import Q, given, hypot, least
from design_checks.engine.sections import Section
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_, Text


def holed_flexure(c: Calc, p: Section, steel: Material, hole: bolts.Hole) -> Q:
    """F13.1, with two holes across the tension flange."""
    gross, net = (p.bf * p.tf).named("A_fg"), ((p.bf - 2 * hole.net_across) * p.tf).named("A_fn")
    holed = steel.Fu * net < (1.0 if steel.Fy / steel.Fu <= 0.8 else 1.1) * steel.Fy * gross
    nominal = least(steel.Fu * net / gross * p.Sx, steel.Fy * p.Zx) if holed else steel.Fy * p.Zx
    return c.available(nominal, 0.9, 1.67, "M_n")


class FlangePlate(Plate):
    """Two lines of bolts, one each side of the web."""

    width: Q = length(N_("Width"), "b_p", most=2000)
    rows: int = count(N_("Bolt rows on each member"), most=30)
    pitch: Q = length(N_("Bolt pitch"), "s")
    gauge: Q = length(N_("Bolt gauge"), "g")
    end_distance: Q = length(N_("End distance"), "L_e")

    def sides(self, p: Section) -> tuple[Q, Q]:
        """From a bolt line to the edge of the plate, and of the flange."""
        return ((self.width - self.gauge) / 2).named("L_sp"), ((p.bf - self.gauge) / 2).named("L_sf")

    def refuse_misfit(self, p: Section, hole: bolts.Hole, path: str) -> None:
        bolts.require_spacing(self.rows, self.pitch, hole.along, f"{path}.pitch")
        bolts.require_edge(self.end_distance, hole.along, f"{path}.end_distance")
        bolts.require_edge(min(self.sides(p)), hole.across, f"{path}.gauge")
        require(
            self.gauge > p.tw + hole.net_across, f"{path}.gauge", Text("The holes would cut into the stem.")
        )

    def block_shear(
        self, c: Calc, steel: Material, t: Q, hole: bolts.Hole, end: Q, side: Q, *, whole: bool
    ) -> Q:
        """The outer strips tear off; or, if the ply is `whole` (no web holds it), the middle may."""
        gross, net = plates.bolted_shear_plane(end, self.rows, self.pitch, hole.net_along)
        torn = [2 * side - hole.net_across, *([self.gauge - hole.net_across] if whole else [])]
        return plates.block_shear(c, steel, 2 * gross * t, 2 * net * t, least(*torn) * t)

    def check_tension(self, c: Calc, force: Q, p: Section, hole: bolts.Hole) -> None:
        steel, t = self.material(c), self.thickness
        net = least((self.width - 2 * hole.net_across) * t, 0.85 * self.width * t)
        c.strength("rupture", plates.RUPTURE, "J4.1", force, plates.tension_rupture(c, steel.Fu, net))
        block = self.block_shear(c, steel, t, hole, self.end_distance, self.sides(p)[0], whole=True)
        c.strength("block_shear", plates.BLOCK_SHEAR, "J4.3", force, block)


class InnerPlates(Plate):
    width: Q = length(N_("Width of each"), "b_i", most=1000)


class WebPlates(Plate):
    """One on each side of the web."""

    rows: int = count(N_("Bolt rows"), least=2, most=30)
    columns: int = count(N_("Bolt columns on each member"), 1, most=6)
    pitch: Q = length(N_("Bolt pitch"), "s")
    gauge: Q = length(N_("Bolt gauge"), "g", 0, least=0)
    end_distance: Q = length(N_("End distance"), "L_e")

    @property
    def depth(self) -> Q:
        return (2 * self.end_distance + (self.rows - 1) * self.pitch).named("l")

    @property
    def spacings(self) -> list[Q]:
        return [self.pitch, self.gauge] if self.columns > 1 else [self.pitch]

    @property
    def lap(self) -> Q:
        return 2 * self.end_distance + (self.columns - 1) * self.gauge


class BoltedSplice(Bolting, CheckInput):
    member: SeismicMember = group(N_("Spliced member"))
    flange_plate: FlangePlate = group(N_("Flange plate"))
    inner_plates: InnerPlates | None = group(N_("Inner flange plates"), None)
    web_plates: WebPlates = group(N_("Web plates"))
    gap: Q = length(N_("Gap between the members"), "g_o", 10, least=0, most=200)
    Mu: Q = load(MOMENT, N_("Moment"), "M_u", signed=True)
    Vu: Q = load(FORCE, N_("Shear"), "V_u", signed=True)
    Pu: Q = load(FORCE, N_("Axial force, compression positive"), "P_u", 0, signed=True)

    @property
    def in_seismic_frame(self) -> bool:
        return False

    def flange_tension(self, c: Calc, pull: Q) -> Q:
        """What the flange plates are checked for, where the loads give `pull`."""
        return pull

    def check_splice(self, c: Calc, moment: Q, shear: Q, beam_frame: str | None = None) -> None:
        p, hole, web = self.member.section.props, self.holes(c), self.web_plates
        p.require_shape("I")
        if not p.doubly_symmetric:
            c.not_checked(N_("The flanges differ, and only the top one is checked."))
        self.flange_plate.refuse_misfit(p, hole, "flange_plate")
        bolts.require_head_room((self.flange_plate.gauge - p.tw) / 2, self.bolt, "flange_plate.gauge")
        longest = max(hole.along, hole.across)
        bolts.require_spacing(web.rows, web.pitch, longest, "web_plates.pitch")
        bolts.require_spacing(web.columns, web.gauge, longest, "web_plates.gauge")
        bolts.require_edge(web.end_distance, longest, "web_plates.end_distance")
        inner = self.inner_plates.thickness if self.inner_plates else 0
        require(
            web.depth <= p.d - 2 * (p.tf + max(inner, encroachment(p))) + SLACK, "web_plates.rows", TOO_DEEP
        )
        pull, push, axial = splices.flange_forces(
            c, self.member, moment, self.Pu, p.ho if self.inner_plates else p.d
        )
        self._check_flanges(c, self.flange_tension(c, pull), push)
        self._check_member(c, shear)
        with c.part("web", N_("Web plates")):
            self.check_web(c, shear, axial)
            self._detail_web(c)
        if least_shear := splices.least_web_shear(c, self.member, shear, beam_frame):
            with c.part("least", splices.LEAST_SHEAR):
                self.check_web(c, least_shear, 0 * least_shear)
        if self.in_seismic_frame:
            self.check_seismic_use(c)
        c.out_of_scope(splices.BEYOND)

    def _check_flanges(self, c: Calc, pull: Q, push: Q) -> None:
        p, hole, outer, inner = self.member.section.props, self.holes(c), self.flange_plate, self.inner_plates
        steel, own, force = outer.material(c), self.member.material(c), max(pull, push)
        # In double shear each plane takes half, whatever the plates' areas.
        planes, free = 2 if inner else 1, 0.65 * max(2 * outer.end_distance + self.gap, outer.pitch)
        c.report(flange_force=force)
        with c.part("flange_plate", N_("Flange plate")):
            area = outer.width * outer.thickness
            c.strength(
                "yielding", plates.YIELDING, "J4.1", pull / planes, plates.tension_yielding(c, steel.Fy, area)
            )
            outer.check_tension(c, pull / planes, p, hole)
            c.strength(
                "buckling",
                plates.BUCKLING,
                "J4.4",
                push / planes,
                plates.compression(c, steel.Fy, area, outer.thickness, free),
            )
        covers, sides = [(outer.thickness, steel.Fu)], list(outer.sides(p))
        if inner:
            self._check_inner_plates(c, inner, pull / 2, push / 2, free)
            covers.append((inner.thickness, inner.material(c).Fu))
            sides.append(inner.width / 2)
        with c.part("flange", N_("Flange bolts")):
            t, Fu = min(covers, key=lambda cover: cover[0] * cover[1])
            plies = [Ply(planes * t, Fu, outer.end_distance), Ply(p.tf, own.Fu, outer.end_distance)]
            bolts.check_concentric(c, self, force, plies, outer.rows, 2, outer.pitch, planes)
            spacings = [outer.gauge, outer.pitch] if outer.rows > 1 else [outer.gauge]
            bolts.check_layout(c, self, min(t for t, _ in covers), spacings, [outer.end_distance], sides)
            bolts.check_slot_spacing(c, self, outer.pitch if outer.rows > 1 else None, outer.gauge)
        with c.part("member", N_("Spliced member")):
            block = outer.block_shear(c, own, p.tf, hole, outer.end_distance, outer.sides(p)[1], whole=False)
            c.strength("block_shear", plates.BLOCK_SHEAR, "J4.3", pull, block)
        fields = {"rows": "flange_plate.rows", "edge_distance": "flange_plate.end_distance"}
        self.specify_bolts(
            c,
            "flange_bolts",
            N_("Flange bolts"),
            8 * outer.rows,
            outer.end_distance,
            self.in_seismic_frame,
            **fields,
        )

    def _check_inner_plates(self, c: Calc, inner: InnerPlates, pull: Q, push: Q, free: Q) -> None:
        p, hole, outer, steel, t = (
            self.member.section.props,
            self.holes(c),
            self.flange_plate,
            inner.material(c),
            inner.thickness,
        )
        bolts.require_edge(inner.width / 2, hole.across, "inner_plates.width")
        require(
            inner.width <= outer.gauge - p.tw - 2 * encroachment(p) + SLACK,
            "inner_plates.width",
            Text("The plates would cut into the web."),
        )
        area, net = 2 * inner.width * t, 2 * (inner.width - hole.net_across) * t
        with c.part("inner_plates", N_("Inner flange plates")):
            c.strength("yielding", plates.YIELDING, "J4.1", pull, plates.tension_yielding(c, steel.Fy, area))
            c.strength(
                "rupture",
                plates.RUPTURE,
                "J4.1",
                pull,
                plates.tension_rupture(c, steel.Fu, least(net, 0.85 * area)),
            )
            block = outer.block_shear(c, steel, t, hole, outer.end_distance, inner.width / 2, whole=False)
            c.strength("block_shear", plates.BLOCK_SHEAR, "J4.3", pull, block)
            c.strength(
                "buckling", plates.BUCKLING, "J4.4", push, plates.compression(c, steel.Fy, area, t, free)
            )

    def _check_member(self, c: Calc, shear: Q) -> None:
        p, steel, hole = self.member.section.props, self.member.material(c), self.holes(c)
        bending = holed_flexure(c, p, steel, hole)
        with c.part("member", N_("Spliced member")):
            c.strength("flexure", N_("Bending at the holes"), "F13.1", self.Mu, bending)
            if self.Pu < 0:
                An = p.A - (4 * p.tf + self.web_plates.rows * p.tw) * hole.net_across
                pulled = min(
                    plates.tension_rupture(c, steel.Fu, An), plates.tension_yielding(c, steel.Fy, p.A)
                )
                c.interaction(
                    "tension",
                    N_("Tension with bending at the holes"),
                    "H4",
                    -self.Pu / pulled + abs(self.Mu) / bending,
                )
            elif self.Pu:
                splices.check_section(c, self.member, self.Pu, self.Mu)
            c.strength("shear", plates.SHEAR_YIELDING, "G2.1", shear, forces.web_shear(c, p, steel.Fy))
            torn = plates.shear_rupture(c, steel.Fu, (p.d - self.web_plates.rows * hole.net_along) * p.tw)
            c.strength("shear_rupture", plates.SHEAR_RUPTURE, "J4.2", shear, torn)

    def check_web(self, c: Calc, shear: Q, axial: Q) -> None:
        p, web, hole = self.member.section.props, self.web_plates, self.holes(c)
        steel, t, e = web.material(c), 2 * web.thickness, ((self.gap + web.lap) / 2).named("e")
        force, points = (
            hypot(shear, axial).named("R_u"),
            groups.bolt_grid(web.rows, web.columns, web.pitch, web.gauge),
        )
        direction = (
            (float(axial / force), -float(shear / force), -float(shear / force * e))
            if force
            else groups.eccentric_load(e)
        )
        C = given("C", groups.solve_bolts(points, direction).factor)
        own = self.member.material(c)
        plies = [Ply(t, steel.Fu, web.end_distance), Ply(p.tw, own.Fu, web.end_distance)]
        bolts.check_eccentric(c, self, force, C, plies, min(web.spacings), 2)
        net, moment = (web.depth - web.rows * hole.net_along) * t, (shear * e).named("M_u")
        free = 2 * web.end_distance + self.gap
        sheared = plates.shear_yielding(c, steel.Fy, web.depth * t).named("V_d")
        bending = 2 * plates.flexure(c, steel.Fy, web.depth, web.thickness, free)
        direct = plates.compression(c, steel.Fy, web.depth * t, web.thickness, 0.65 * free).named("P_d")
        total = (abs(axial) / direct + moment / bending) ** 2 + (shear / sheared) ** 2
        c.interaction("yielding", N_("Yielding under shear, bending and axial force"), "Manual 10", total)
        bending = plates.flexural_rupture(c, steel.Fu, web.depth, t, web.rows, web.pitch, hole.net_along)
        sheared, direct = (
            plates.shear_rupture(c, steel.Fu, net).named("V_d"),
            plates.tension_rupture(c, steel.Fu, net).named("P_d"),
        )
        total = (abs(axial) / direct + moment / bending) ** 2 + (shear / sheared) ** 2
        c.interaction("rupture", N_("Rupture under shear, bending and axial force"), "Manual 10", total)
        gross, along = plates.bolted_shear_plane(web.end_distance, web.rows, web.pitch, hole.net_along)
        reach, across = plates.bolted_shear_plane(web.end_distance, web.columns, web.gauge, hole.net_across)
        block = plates.block_shear(c, steel, gross * t, along * t, across * t, 1 if web.columns == 1 else 0.5)
        c.strength("block_shear", plates.BLOCK_SHEAR, "J4.3", shear, block)
        if axial < 0:
            between = (web.rows - 1) * (web.pitch - hole.net_along)
            blocks = [
                plates.block_shear(c, m, 2 * reach * w, 2 * across * w, between * w)
                for m, w in ((steel, t), (own, p.tw))
            ]
            c.strength("axial_block_shear", N_("Block shear under tension"), "J4.3", axial, min(blocks))

    def _detail_web(self, c: Calc) -> None:
        web = self.web_plates
        bolts.check_layout(c, self, web.thickness, web.spacings, [web.end_distance], [web.end_distance])
        bolts.check_slot_spacing(c, self, web.pitch, web.gauge if web.columns > 1 else None)
        fields = {
            "rows": "web_plates.rows",
            "columns": "web_plates.columns",
            "edge_distance": "web_plates.end_distance",
        }
        self.specify_bolts(
            c,
            "web_bolts",
            N_("Web bolts"),
            2 * web.rows * web.columns,
            web.end_distance,
            self.in_seismic_frame,
            **fields,
        )

    def sketch(self) -> Sketch:
        s, p, plate, web, db = (
            Sketch(),
            self.member.section.props,
            self.flange_plate,
            self.web_plates,
            self.bolt.diameter,
        )
        start, top = self.gap / 2, p.d / 2
        xs = drawing.stations(start + plate.end_distance, plate.rows, plate.pitch)
        reach, both = xs[-1] + plate.end_distance, [*(-x for x in xs), *xs]
        end = max(reach, start + web.lap) + 0.2 * p.d
        columns, ys = (
            drawing.stations(start + web.end_distance, web.columns, web.gauge),
            drawing.centred(web.rows, web.pitch),
        )
        for side in (-1, 1):
            drawing.beam(s, p, side * start, side * end)
        for side in (-1, 1):
            s.rect(-reach, side * top, 2 * reach, side * plate.thickness, "plate")
            if self.inner_plates:
                s.rect(-reach, side * (top - p.tf), 2 * reach, -side * self.inner_plates.thickness, "plate")
            for x in both:
                s.rect(
                    x - db / 2,
                    side * (top + plate.thickness + db / 2),
                    db,
                    -side * (plate.thickness + p.tf + db),
                    "bolt",
                )
        s.rect(-start - web.lap, -web.depth / 2, self.gap + 2 * web.lap, web.depth, "plate")
        drawing.bolt_heads(s, [*(-x for x in columns), *columns], ys, db)
        s.dim_y([-web.depth / 2, *ys, web.depth / 2], -end, -1)
        s.dim_y([-top, top], end)
        s.origin(0, top + 0.25 * p.d + max(p.bf, plate.width) / 2)
        for side in (-1, 1):
            s.rect(side * start, -p.bf / 2, side * (end - start), p.bf)
        s.rect(-reach, -plate.width / 2, 2 * reach, plate.width, "plate")
        drawing.bolt_heads(s, both, [-plate.gauge / 2, plate.gauge / 2], db)
        s.dim_x([start, *xs, reach], max(p.bf, plate.width) / 2, 1)
        s.dim_y([-plate.gauge / 2, plate.gauge / 2], -end, -1)
        s.dim_y([-plate.width / 2, plate.width / 2], end)
        drawing.sizes(s, tpf=plate.thickness, tpw=web.thickness, db=db)
        return s


@check(
    "beam_splice",
    N_("Beam splice, bolted"),
    "connection",
    example={
        "member": {"section": "IPE450", "grade": "ST37"},
        "bolt": {"grade": "10.9", "diameter": 20},
        "flange_plate": {
            "width": 190,
            "thickness": 18,
            "grade": "ST37",
            "rows": 4,
            "pitch": 65,
            "gauge": 110,
            "end_distance": 45,
        },
        "web_plates": {"thickness": 8, "grade": "ST37", "rows": 4, "pitch": 75, "end_distance": 45},
        **{"slip_class": "B", "Mu": 220, "Vu": 200},
    },
)
class BeamSplice(InBeam, BoltedSplice):
    @property
    def in_seismic_frame(self) -> bool:
        return self.seismic

    def calculate(self, c: Calc) -> None:
        self.check_splice(c, self.required_moment(c, self.member, self.Mu), abs(self.Vu), self.seismic_frame)
