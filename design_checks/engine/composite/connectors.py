"""Headed studs and channels (I8), and the check of one of them in a composite component."""

from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.check import CheckInput, check
from design_checks.engine.composite.concrete import CODES, Concrete, outside
from design_checks.engine.composite.cross_section import CompositeSection
from design_checks.engine.edition import MABHAS_1392
from design_checks.engine.inputs import REQUIRED, Inputs, choice, count, group, length, load, require, stress
from design_checks.engine.quantity import PI, Q, given, sqrt
from design_checks.engine.sections import SectionInput
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE
from qa_project.kit.messages import N_, Text

LEAST_SPACING, MOST_SPACING = N_("Least spacing of the connectors"), N_("Greatest spacing of the connectors")
STUD_HEIGHT, STUD_DIAMETER = N_("Least height of a stud"), N_("Stud diameter")
STUD_ON_PLATE = N_("Stud diameter for this flange")


class Connector(Inputs):
    type: str = choice(N_("Shear connector"), {"stud": N_("Headed stud"), "channel": N_("Channel")}, "stud")
    diameter: Q | None = length(N_("Stud diameter"), "d_sa", None, least=6, most=32)
    height: Q | None = length(N_("Stud height after welding"), "h_sa", None, least=20, most=600)
    Fu: Q = stress(N_("Tensile strength of a stud"), "F_u", 450, least=300, most=800)
    channel: SectionInput | None = group(N_("Channel"), None)
    width: Q | None = length(N_("Length of each channel"), "l_a", None, least=20, most=1000)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        own, other = ("diameter", "height"), ("channel", "width")
        if not self.is_stud:
            own, other = other, own
        for name in own:
            require(getattr(self, name), name, REQUIRED)
        for name in other:
            require(not getattr(self, name), name, Text("This kind of connector has no such size."))
        if self.channel:
            require(self.channel.props.shape == "channel", "channel", Text("This must be a single channel."))

    @property
    def is_stud(self) -> bool:
        return self.type == "stud"

    @property
    def d(self) -> Q:
        """The size across the beam: a stud's diameter, or a channel's length."""
        size = self.diameter or self.width
        assert size
        return size

    @property
    def h(self) -> Q:
        size = self.channel.props.d.named("h_a") if self.channel else self.height
        assert size
        return size

    @property
    def area(self) -> Q:
        return (PI * self.d**2 / 4).named("A_sa")

    def channel_strength(self, fc: Q, Ec: Q) -> Q:
        """I8.2b."""
        assert self.channel
        s = self.channel.props.tagged("a")
        return (0.3 * (s.tf + 0.5 * s.tw) * self.d * sqrt(fc * Ec)).named("Q_n")

    def shear_in_component(self, c: Calc, concrete: Concrete) -> Q:
        """The available strength of one (I8.3a, I8.3d). The concrete must not break out."""
        breakout = N_("The concrete cannot break out in shear: it is confined, or has anchor reinforcement.")
        c.confirm("no_breakout", breakout, "I8.3a")
        if self.is_stud:
            return c.available(self.Fu * self.area, 0.65, 2.31, "Q_nv")
        confirm_channel_welds(c)
        return c.available(self.channel_strength(concrete.fc, concrete.concrete_modulus(c)), 0.75, 2.0)

    def draw(self, sketch: Sketch, x: float, y: float) -> None:
        """Standing on (x, y), seen along the beam."""
        d, h = float(self.d), float(self.h)
        sketch.rect(x - d / 2, y, d, h, "bolt" if self.is_stud else "plate")
        if self.is_stud:
            sketch.rect(x - 0.8 * d, y + h - d / 2, 1.6 * d, d / 2, "bolt")


def confirm_channel_welds(c: Calc) -> None:
    c.confirm(
        "channel_welds", N_("Each channel's welds develop its strength, with its eccentricity."), "I8.2b"
    )


class SpacedConnectors(Connector):
    """In an encased or filled member."""

    spacing: Q = length(N_("Spacing along the member"), "s")
    gauge: Q | None = length(N_("Spacing across, if side by side"), "g", None)

    @property
    def closest(self) -> Q:
        return min(self.spacing, self.gauge or self.spacing)

    def check_detailing(self, c: Calc, concrete: Concrete, tension: bool = False) -> None:
        if not self.is_stud:
            most = c.data("composite_detailing", "channel_spacing")
            c.at_most("most_spacing", MOST_SPACING, "I8.3e", self.spacing, most)
            return
        if c.code != MABHAS_1392:
            c.at_most("stud_diameter", STUD_DIAMETER, "I8.1", self.d, c.data("composite_stud", "component"))
        diameters = (10 if tension else 7) if concrete.lightweight else (8 if tension else 5)
        c.at_least("stud_height", STUD_HEIGHT, "I8.3", self.h, diameters * self.d)
        c.at_least("least_spacing", LEAST_SPACING, "I8.3e", self.closest, 4 * self.d)
        c.at_most("most_spacing", MOST_SPACING, "I8.3e", self.spacing, 32 * self.d)


class ConnectorGroup(SpacedConnectors):
    number: int = count(N_("Number of connectors"), most=1000)
    per_row: int = count(N_("Connectors in each row"), 2, most=24)

    def refuse_misfit(self, member: CompositeSection) -> None:
        """For the member's `refuse_impossible`."""
        if not member.covered:
            return
        s = member.section.props
        problem = Text("The connectors do not fit in the concrete.")
        require(self.h <= member.room_for_connectors, "connectors", problem)
        row = min(self.per_row, self.number) * self.d * (4 if self.is_stud else 1)
        require(row <= 2 * (s.d + s.bf), "connectors.per_row", Text("So many do not fit round the section."))

    def group_strength(self, c: Calc, concrete: Concrete) -> Q:
        self.check_detailing(c, concrete)
        if self.is_stud and isinstance(concrete, CompositeSection) and concrete.filled:
            s = concrete.section.props
            c.at_most(
                "stud_to_wall", N_("Stud diameter for this wall"), "I8.1", self.d, 2.5 * min(s.tf, s.tw)
            )
        cover = N_("The connectors stand symmetrically on at least two faces, with 25 mm of side cover.")
        c.confirm("connector_layout", cover, "I8.3e")
        return (given("n", self.number) * self.shear_in_component(c, concrete)).named("R_c")

    @property
    def run(self) -> Q:
        """From the first row to the last."""
        return (given("n_r", -(-self.number // self.per_row)) - 1) * self.spacing


@check(
    "composite_connector",
    N_("Stud or channel in a composite member"),
    "composite",
    codes=CODES,
    example={
        "connector": {"diameter": 19, "height": 160, "Fu": 450, "spacing": 500},
        "fc": 30,
        "edge_distance": 250,
        "Vu": 45,
        "Tu": 40,
        "confirmed": ["no_breakout"],
    },
)
class ComponentConnector(Concrete, CheckInput):
    connector: SpacedConnectors = group(N_("Shear connector"))
    edge_distance: Q = length(N_("From its centre to a free edge of the concrete"), "c_a")
    Vu: Q = load(FORCE, N_("Shear on one connector"), "Q_rv")
    Tu: Q = load(FORCE, N_("Tension on one connector"), "Q_rt", 0)

    def calculate(self, c: Calc) -> None:
        one = self.connector
        self.check_materials(c)
        one.check_detailing(c, self, tension=bool(self.Tu))
        cover, least = self.edge_distance - one.d / 2, c.data("composite_detailing", "side_cover")
        c.at_least("side_cover", N_("Side cover of a connector"), "I8.3e", cover, least)
        shear = one.shear_in_component(c, self).named("Q_cv")
        c.strength("shear", N_("Shear of a connector"), "I8.3a" if one.is_stud else "I8.3d", self.Vu, shear)
        c.report(
            Qnv=one.Fu * one.area if one.is_stud else one.channel_strength(self.fc, self.concrete_modulus(c))
        )
        if self.Tu:
            self._check_tension(c, shear)

    def _check_tension(self, c: Calc, shear: Q) -> None:
        one = self.connector
        if not one.is_stud:
            raise OutOfRange(outside(c, "I8.3d", N_("a channel in tension.")))
        tension = c.available(one.Fu * one.area, 0.75, 2.0, "Q_nt").named("Q_ct")
        c.strength("tension", N_("Tension of a stud"), "I8.3b", self.Tu, tension)
        if self.edge_distance < 1.5 * one.h or one.closest < 3 * one.h:
            near = N_("studs in tension within 1.5 heights of an edge or 3 heights of each other.")
            c.not_checked(outside(c, "I8.3b", near))
        if self.Vu and self.lightweight:
            c.not_checked(outside(c, "I8.3", N_("shear with tension in lightweight concrete.")))
        elif self.Vu:
            total = (self.Tu / tension) ** (5 / 3) + (self.Vu / shear) ** (5 / 3)
            c.interaction("interaction", N_("Shear with tension in a stud"), "I8.3c", total)

    def sketch(self) -> Sketch:
        one, sketch = self.connector, Sketch()
        edge, h = float(self.edge_distance), float(one.h)
        spacing = float(one.spacing) if one.is_stud else 0
        right = spacing + max(h / 2, float(one.d))
        sketch.rect(-edge, 0, edge + right, 1.4 * h, "concrete")
        sketch.rect(-edge, -h / 8, edge + right, h / 8, "cut")
        for x in {0, spacing}:
            one.draw(sketch, x, 0)
        sketch.dim_x([-edge, 0, spacing], 1.4 * h, 1)
        sketch.dim_y([0, h], right, 1)
        sketch.arrow(0, -h / 8, -90, "T")
        sketch.arrow(-edge, -h / 16, 180, "V")
        return sketch
