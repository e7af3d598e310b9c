"""The deck and the shear connectors of a slab beam (I3.2c, I8.1, I8.2)."""

from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.composite.concrete import Concrete, outside
from design_checks.engine.composite.connectors import (
    LEAST_SPACING,
    MOST_SPACING,
    STUD_DIAMETER,
    STUD_HEIGHT,
    STUD_ON_PLATE,
    Connector,
    confirm_channel_welds,
)
from design_checks.engine.inputs import REQUIRED, Inputs, choice, count, flag, length, require
from design_checks.engine.quantity import Q, given, least, sqrt
from design_checks.engine.sections import Section
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, Text

_DIRECTIONS = {"perpendicular": N_("Across the beam"), "parallel": N_("Along the beam")}


class Deck(Inputs):
    direction: str = choice(N_("Direction of the ribs"), _DIRECTIONS)
    rib_height: Q = length(N_("Rib height"), "h_r", least=10, most=300)
    rib_width: Q = length(N_("Average rib width"), "w_r", least=10, most=1000)
    strong_position: bool = flag(N_("Studs stand 50 mm or more from the rib wall that they bear towards"))
    pitch: Q | None = length(N_("Centres of the ribs"), "s_r", None, least=20, most=2000)

    def refuse_impossible(self) -> None:
        require(not self.pitch or self.pitch > self.rib_width, "pitch", Text("The ribs would overlap."))

    @property
    def across(self) -> bool:
        return self.direction == "perpendicular"

    def factors(self, per_row: int) -> tuple[float, float]:
        """Rg and Rp."""
        if self.across:
            return {1: 1.0, 2: 0.85}.get(per_row, 0.7), 0.75 if self.strong_position else 0.6
        return 1.0 if self.rib_width >= 1.5 * self.rib_height else 0.85, 0.75

    def check_limits(self, c: Calc, slab: Q, connectors: "SlabConnectors | None" = None) -> None:
        narrowest = c.data("composite_deck", "rib_width")
        if connectors and connectors.is_stud:
            if not self.across and connectors.per_row > 1:
                narrowest = narrowest + 4 * connectors.d * (connectors.per_row - 1)
            # Ribs seldom take up more than half of a deck, so closer rows may share a rib.
            if self.across and not self.pitch and connectors.spacing < 1.9 * self.rib_width:
                c.not_checked(N_("Whether each row of studs has a rib of its own: give the ribs' centres."))
        if self.rib_height > c.data("composite_deck", "rib_height"):
            c.not_checked(outside(c, "I3.2c", N_("ribs of this height.")))
        c.at_least("rib_width", N_("Average rib width"), "I3.2c", self.rib_width, narrowest)
        c.at_least(
            "slab", N_("Slab thickness, above any deck"), "I3.2c", slab, c.data("composite_deck", "slab")
        )
        c.confirm("deck_fixing", N_("The deck is fixed to each support at 460 mm or closer."), "I3.2c")

    def draw(self, sketch: Sketch, left: float, right: float) -> None:
        height, width = float(self.rib_height), float(self.rib_width)
        if self.across:
            sketch.rect(-left, 0, left + right, height, "hidden")
            return
        for index in range(
            -int((left - width / 2) / (2 * width)), int((right - width / 2) / (2 * width)) + 1
        ):
            corners = ((-0.4, 0), (0.4, 0), (0.6, height), (-0.6, height))
            sketch.polygon([((2 * index + x) * width, y) for x, y in corners], "concrete")


class SlabConnectors(Connector):
    spacing: Q = length(N_("Spacing along the member"), "s", least=20)
    per_row: int = count(N_("Connectors in each row"), 1, most=6)
    gauge: Q | None = length(N_("Spacing across, if side by side"), "g", None)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.gauge or self.per_row == 1, "gauge", REQUIRED)

    @property
    def breadth(self) -> float:
        return float(self.d) + (self.per_row - 1) * float(self.gauge or 0)

    def refuse_misfit(self, deck: Deck) -> None:
        """For the beam's `refuse_impossible`."""
        if deck.across and deck.pitch:
            ribs = float(self.spacing / deck.pitch)
            problem = Text("Studs stand in the ribs, so this is a multiple of the ribs' centres.")
            require(round(ribs) >= 1 and abs(ribs / round(ribs) - 1) < 0.02, "connectors.spacing", problem)

    def strength(self, c: Calc, concrete: Concrete, deck: Deck | None) -> Q:
        """The nominal strength of one."""
        fc, Ec = concrete.fc, concrete.concrete_modulus(c)
        if not self.is_stud:
            if deck or self.per_row > 1:
                raise OutOfRange(outside(c, "I8.2b", N_("channels on a deck, or side by side.")))
            confirm_channel_welds(c)
            each = self.channel_strength(fc, Ec)
            c.step(N_("Strength of one connector"), "I8.2b", each)
            return each
        Rg, Rp = deck.factors(self.per_row) if deck else (1.0, 0.75)
        area = self.area
        crushing = (0.5 * area * sqrt(fc * Ec)).named("Q_nc")
        shank = (given("R_g", Rg) * given("R_p", Rp) * area * self.Fu).named("Q_ns")
        each = least(crushing, shank).named("Q_n")
        c.step(N_("Strength of one connector"), "I8.2a", each)
        c.report(Qn_concrete=crushing, Qn_steel=shank)
        return each

    def check_detailing(self, c: Calc, beam: Section, slab: Q, deck: Deck | None) -> None:
        total = slab + deck.rib_height if deck else slab
        most = least(8 * total, c.data("composite_detailing", "slab_connector_spacing"))
        c.at_most("most_spacing", MOST_SPACING, "I8.2d", self.spacing, most)
        if self.channel:
            c.at_least("least_spacing", LEAST_SPACING, "I8.2d", self.spacing, self.channel.props.bf)
            return
        c.at_least(
            "least_spacing", LEAST_SPACING, "I8.2d", self.spacing, (4 if deck and deck.across else 6) * self.d
        )
        c.at_least("stud_height", STUD_HEIGHT, "I8.2", self.h, 4 * self.d)
        if self.gauge and self.per_row > 1:  # a single line stands over the web
            c.at_least("gauge", N_("Least spacing across the flange"), "I8.2d", self.gauge, 4 * self.d)
            c.at_most("stud_to_flange", STUD_ON_PLATE, "I8.1", self.d, 2.5 * beam.tf)
        if deck:
            c.at_most("stud_diameter", STUD_DIAMETER, "I3.2c", self.d, c.data("composite_deck", "stud"))
            above, needed = self.h - deck.rib_height, c.data("composite_deck", "projection")
            c.at_least("stud_projection", N_("Height of a stud above the deck"), "I3.2c", above, needed)
            cover = c.data("composite_deck", "cover")
            c.at_least("stud_cover", N_("Cover over a stud"), "I3.2c", total - self.h, cover)
        else:
            c.at_most("stud_diameter", STUD_DIAMETER, "I8.1", self.d, c.data("composite_stud", "solid_slab"))

    def draw_row(self, sketch: Sketch) -> None:
        for index in range(self.per_row):
            self.draw(sketch, (index - (self.per_row - 1) / 2) * float(self.gauge or 0), 0)
