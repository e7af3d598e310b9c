"""The end of a brace on its gusset. The section's depth d lies in the gusset's plane."""

from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.inputs import Inputs, count, group, length, quantity, require
from design_checks.engine.limit_states import bolts, plates, welds
from design_checks.engine.limit_states.bolts import Bolting, Ply
from design_checks.engine.limit_states.twin_units import SLACK
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import Member, Plate
from design_checks.engine.quantity import PI, Q, constant, given, greatest
from design_checks.engine.sections import Section, geometry
from design_checks.engine.sections.built_up import BuiltUp, MemberSection
from design_checks.engine.units import AREA, LENGTH
from qa_project.kit.messages import N_, Text

_OPEN = ("angle", "double_angle", "channel", "double_channel", "plate")
SLOT_CLEARANCE = 3


class Brace(Member):
    """A built-up pair has the gusset between its toes, and is slotted over it if they touch."""

    section: MemberSection = group(N_("Section"))
    reinforcement: Q | None = quantity(
        AREA, N_("Area of cover plates at the net section"), "A_r", None, advanced=True
    )

    @property
    def hollow(self) -> bool:
        return self.section.props.shape in ("box", "pipe")

    @property
    def slotted(self) -> bool:
        p = self.section.props
        return self.hollow or (isinstance(p, BuiltUp) and not p.gap)

    @property
    def one_sided(self) -> bool:
        """It lies on one face of the gusset."""
        return not self.hollow and _pieces(self.section.props) == 1

    @property
    def weld_lines(self) -> int:
        return 2 if self.one_sided else 4

    @property
    def wall(self) -> Q:
        """Beside the welds. A channel's run along its heels, and feed the flanges as well as the web."""
        p = self.section.props
        if isinstance(p, BuiltUp):
            return p.toe
        return p.tf if p.shape == "box" or "channel" in p.shape else p.tw

    def slotted_area(self, gusset: Q) -> Q | None:
        p = self.section.props
        cut = p.tf if isinstance(p, BuiltUp) else self.wall
        return 2 * cut * (gusset + SLOT_CLEARANCE) if self.slotted else None

    def refuse_misfit(self, gusset: Q) -> None:
        p = self.section.props
        if self.slotted:
            inside = p.bf - 2 * p.tw
            if isinstance(p, BuiltUp):
                inside = 2 * (p.bf - p.tw) if "channel" in p.shape else p.bf - p.tw
            require(
                gusset + SLOT_CLEARANCE <= inside,
                "gusset.thickness",
                Text("The slot is wider than the brace's inside."),
            )
        elif _pieces(p) == 2 and p.gap:
            apart = Text("The gusset lies between the pair, so the gap is its thickness.")
            require(-SLACK <= p.gap - gusset <= SLOT_CLEARANCE + SLACK, "brace.section.gap", apart)

    def check_tension(self, c: Calc, force: Q, lost: Q | None, U: Q) -> None:
        p, steel = self.section.props, self.material(c)
        net = (p.A - (lost or 0) + (self.reinforcement or 0)).named("A_n")
        c.strength("yielding", plates.YIELDING, "D2", force, plates.tension_yielding(c, steel.Fy, p.A))
        c.strength("rupture", plates.RUPTURE, "D2, D3", force, plates.tension_rupture(c, steel.Fu, U * net))
        if self.reinforcement:
            c.confirm(
                "cover_plates",
                N_("The cover plates are of the brace's steel, and their welds develop them."),
                "341 F2.5b",
            )


def _pieces(p: Section) -> int:
    return 2 if p.shape.startswith("double_") else 1


def connection_eccentricity(p: Section) -> Q:
    """From the gusset to the centroid of what lies on one side of it."""
    if p.shape == "box":
        return ((p.bf**2 + 2 * p.bf * p.d) / (4 * (p.bf + p.d))).named("x̄")
    if p.shape == "pipe":
        return (p.d / PI).named("x̄")
    if isinstance(p, BuiltUp):
        return ((p.centres - p.gap) / 2).named("x̄")
    if _pieces(p) == 1:
        return p.x_bar
    one = geometry.moments(p.outline[:1])
    return given("x̄", one.Qy / one.A - float(p.gap) / 2, LENGTH)


class WeldedEnd(Inputs):
    """Side welds: two on each open section, or four on a hollow one slotted over the gusset."""

    leg: Q = welds.leg_field()
    lap: Q = length(N_("Length of each side weld"), "l")

    @property
    def reach(self) -> Q:
        return self.lap

    @property
    def length(self) -> Q:
        return self.lap

    @property
    def start(self) -> Q:
        return constant(0, "mm")

    def spread(self, p: Section) -> Q:
        return p.d

    def check(
        self,
        c: Calc,
        welding: Welding,
        brace: Brace,
        gusset: Plate,
        pull: Q,
        force: Q,
        *,
        seismic: bool = False,
    ) -> None:
        p, steel = brace.section.props, brace.material(c)
        p.require_shape(*_OPEN, "box", "pipe", "double_I", "double_toe_channel")
        if brace.hollow:
            full = p.shape == "pipe" and self.lap >= 1.3 * p.d
            U = given("U", 1) if full else plates.shear_lag(connection_eccentricity(p), self.lap)
        else:
            U = plates.shear_lag_of_side_welds(connection_eccentricity(p), self.lap, p.d)
        if brace.slotted:
            c.at_least("lap", N_("Least lap"), "Table D3.1", self.lap, p.d)
        brace.check_tension(c, pull, brace.slotted_area(gusset.thickness), U)
        total = given("n", brace.weld_lines) * welds.effective_length(self.leg, self.lap)
        c.strength("weld", welds.WELD, "J2.4", force, welds.fillet(c, welding.filler(c), self.leg, total))
        beside = welds.base_metal(c, steel, brace.wall, brace.weld_lines * self.lap)
        c.strength("base_metal", welds.BASE_METAL, "J4.2", force, beside)
        welds.check_overmatching(c, welding.filler(c), steel, gusset.material(c))
        self.detail(c, welding, brace, gusset.thickness, "brace", N_("Brace to the gusset"), "welded")

    def detail(
        self, c: Calc, welding: Welding, brace: Brace, gusset: Q, id: str, title: str, path: str
    ) -> None:
        """Check the welds' sizes, and list them for inspection. `path` is this group's in the input."""
        on_toes = isinstance(brace.section.props, BuiltUp)
        on_an_edge = not (brace.hollow or on_toes) and "channel" not in brace.section.props.shape
        thinner = min(brace.wall, gusset)
        welds.check_fillet_size(c, self.leg, thinner, self.lap, brace.wall if on_an_edge else None)
        fields = {"size": f"{path}.leg", "length": f"{path}.lap"}
        sizes = {"size": self.leg, "length": self.lap, "count": brace.weld_lines, "fields": fields}
        welding.specify_weld(c, f"{id}_welds", title, "fillet", "tee" if on_toes else "lap", thinner, **sizes)

    def check_gusset(self, c: Calc, p: Section, gusset: Plate, whitmore: Q, pull: Q) -> None:
        t, sides = gusset.thickness, 2 * self.lap * gusset.thickness
        c.strength(
            "block_shear",
            plates.BLOCK_SHEAR,
            "J4.3",
            pull,
            plates.block_shear(c, gusset.material(c), sides, sides, p.d * t),
        )


class BoltedEnd(Bolting):
    """Lines of bolts centred on the leg or web that lies on the gusset."""

    rows: int = count(N_("Bolt rows along the load"), least=2, most=30)
    lines: int = count(N_("Bolt lines across the load"), 1, most=4)
    pitch: Q = length(N_("Bolt pitch"), "s")
    gauge: Q = length(N_("Bolt gauge"), "g", 0, least=0)
    end_distance: Q = length(N_("End distance"), "L_e")

    @property
    def length(self) -> Q:
        return ((self.rows - 1) * self.pitch).named("l")

    @property
    def reach(self) -> Q:
        return self.length + 2 * self.end_distance

    @property
    def start(self) -> Q:
        return self.end_distance

    def spread(self, p: Section) -> Q:
        return (self.lines - 1) * self.gauge

    def check(
        self,
        c: Calc,
        welding: Welding,
        brace: Brace,
        gusset: Plate,
        pull: Q,
        force: Q,
        *,
        seismic: bool = False,
    ) -> None:
        p, steel, hole = brace.section.props, brace.material(c), self.holes(c)
        if isinstance(p, BuiltUp):
            raise OutOfRange(
                Text("A pair whose toes meet the gusset cannot be bolted to it: give its welds.")
            )
        p.require_shape(*_OPEN)
        pieces, side = _pieces(p), ((p.d - self.spread(p)) / 2).named("L_s")
        bolts.require_spacing(self.rows, self.pitch, hole.along, "bolted.pitch")
        bolts.require_spacing(self.lines, self.gauge, hole.across, "bolted.gauge")
        bolts.require_edge(self.end_distance, hole.along, "bolted.end_distance")
        clear = side - (0 if p.shape == "plate" else p.tf)
        require(clear > hole.net_across / 2, "bolted.gauge", Text("The holes do not fit on the brace."))
        if p.shape != "plate":
            bolts.require_head_room(clear, self.bolt, "bolted.gauge")
        if seismic:
            self.check_seismic_use(c, brace=True)
        bolts.check_slot_spacing(c, self, self.pitch, self.gauge if self.lines > 1 else None)
        t = pieces * p.tw
        U = (
            given("U", 1)
            if p.shape == "plate"
            else greatest(plates.shear_lag(connection_eccentricity(p), self.length), p.d * t / p.A)
        )
        brace.check_tension(c, pull, self.lines * hole.net_across * t, U)
        gross, net = plates.bolted_shear_plane(self.end_distance, self.rows, self.pitch, hole.net_along)
        between = (self.lines - 1) * (self.gauge - hole.net_across)
        blocks = [(2, between)] if self.lines > 1 or "channel" in p.shape else []
        if "channel" not in p.shape:
            blocks.append((1, between + side - hole.net_across / 2))
        block = min(plates.block_shear(c, steel, n * gross * t, n * net * t, torn * t) for n, torn in blocks)
        c.strength("block_shear", plates.BLOCK_SHEAR, "J4.3", pull, block)
        plies = [
            Ply(t, steel.Fu, self.end_distance),
            Ply(gusset.thickness, gusset.material(c).Fu, self.end_distance),
        ]
        bolts.check_concentric(c, self, force, plies, self.rows, self.lines, self.pitch, pieces)
        spacings = [self.pitch, self.gauge] if self.lines > 1 else [self.pitch]
        bolts.check_layout(
            c, self, p.tw, spacings, [self.end_distance], [] if "channel" in p.shape else [side]
        )
        fields = {
            "bolt": "bolted.bolt",
            "rows": "bolted.rows",
            "columns": "bolted.lines",
            "edge_distance": "bolted.end_distance",
        }
        self.specify_bolts(
            c,
            "brace_bolts",
            N_("Brace to the gusset"),
            self.rows * self.lines,
            self.end_distance,
            seismic,
            **fields,
        )

    def check_gusset(self, c: Calc, p: Section, gusset: Plate, whitmore: Q, pull: Q) -> None:
        steel, t, hole = gusset.material(c), gusset.thickness, self.holes(c)
        net = whitmore - self.lines * hole.net_across * t
        c.strength("rupture", plates.RUPTURE, "J4.1", pull, plates.tension_rupture(c, steel.Fu, net))
        gross, along = plates.bolted_shear_plane(self.end_distance, self.rows, self.pitch, hole.net_along)
        between = (self.lines - 1) * (self.gauge - hole.net_across)
        c.strength(
            "block_shear",
            plates.BLOCK_SHEAR,
            "J4.3",
            pull,
            plates.block_shear(c, steel, 2 * gross * t, 2 * along * t, between * t),
        )
