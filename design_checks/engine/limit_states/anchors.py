"""Cast-in anchor rods, headed or hooked: their steel by J3 and Design Guide 1, and their hold on the concrete."""

from collections.abc import Sequence
from typing import Any

from design_checks.engine.calc import Calc
from design_checks.engine.inputs import (
    REQUIRED,
    Inputs,
    choice,
    count,
    flag,
    length,
    quantity,
    require,
    stress,
)
from design_checks.engine.limit_states.anchorage import Anchorage, Line, Pull, design_strength
from design_checks.engine.materials import ROD_GRADES, grade_name, rod_material
from design_checks.engine.quantity import PI, Q, constant, given, greatest, hypot, least
from design_checks.engine.result import LimitState
from design_checks.engine.units import AREA
from qa_project.kit.messages import N_, Text

SHEAR_PATHS = {
    "welded_washers": N_("The rods, through welded washers"),
    "close_holes": N_("The rods, in close-fitting holes"),
    "friction": N_("Friction under the plate"),
}
# Tables C-J9.1 and C-J9.1M: a rod up to this diameter, and how much larger its hole is.
_INCH_CLEARANCES = ((0.75, 9 / 16), (0.875, 11 / 16), (1.5, 13 / 16), (1.75, 1), (4, 1.25))
_METRIC_CLEARANCES = ((22, 14), (24, 18), (33, 21), (39, 24), (102, 32))
_OUTSIDE = Text("The rods would be outside the concrete.")


class Anchors(Inputs):
    """Two rows, one each side of the column, and perhaps rods between their ends. All centred on the concrete."""

    diameter: Q = length(N_("Diameter"), "d_a", least=12, most=101.6)
    per_row: int = count(N_("Rods in each of the two rows"), 2, least=2, most=12)
    spacing: Q = length(N_("Spacing in a row"), "s")
    per_side: int | None = count(N_("Further rods on each side, between the rows"), None, least=0, most=10)
    grade: str | None = choice(N_("Steel grade"), ROD_GRADES, None, help=N_("Or give the strengths."))
    Fu: Q | None = stress(N_("Tensile strength"), "F_u", None, least=300, most=1100)
    embedment: Q = length(N_("Embedment"), "h_ef", least=50)
    head_area: Q | None = quantity(AREA, N_("Net bearing area of the head or nut"), "A_brg", None)
    hook: Q | None = length(
        N_("Length of the hook"),
        "e_h",
        None,
        help=N_("From the inside of the shank to the tip, in place of a head."),
    )
    end_distance: Q = length(N_("To the concrete's edge, along the moment"), "c_a1")
    side_distance: Q = length(N_("To the concrete's edge, across the moment"), "c_a2")
    concrete_depth: Q | None = length(
        N_("Depth of the concrete"), "h_a", None, help=N_("Leave empty to use the embedment.")
    )
    shear_by: str | None = choice(N_("The shear is carried by"), SHEAR_PATHS, None)
    hole: Q | None = length(
        N_("Hole in the plate"), "d_h", None, advanced=True, help=N_("Leave empty for the code's value.")
    )
    washer_thickness: Q | None = length(
        N_("Thickness of the washers"),
        "t_w",
        None,
        least=3,
        most=100,
        advanced=True,
        help=N_("Leave empty for a third of the diameter, and at least 10 mm."),
    )
    washer_leg: Q | None = length(N_("Fillet round each washer"), "w", None, least=1, most=50, advanced=True)
    grout_pad: bool = flag(N_("The plate sits on grout"), True)
    seismic: bool = flag(N_("The loads include earthquake"))
    reinforced: bool = flag(N_("Anchor reinforcement takes the breakout forces"))

    @classmethod
    def expand(cls, typed: Any) -> Any:
        named = isinstance(typed, dict) and isinstance(typed.get("grade"), str)
        return typed | {"grade": grade_name(typed["grade"])} if named else typed

    def refuse_impossible(self) -> None:
        require(self.grade or self.Fu, "Fu", Text("Give a steel grade, or this strength."))
        require(self.head_area or self.hook, "head_area", REQUIRED)
        require(not (self.head_area and self.hook), "hook", Text("Give a head or a hook, not both."))
        require(self.spacing > (self.hole or self.diameter), "spacing", Text("The holes would overlap."))
        if self.head_area:
            require(self.head_area < self.spacing**2, "head_area", Text("The heads would overlap."))
        for key in ("end_distance", "side_distance"):
            require(getattr(self, key) > self.diameter / 2, key, _OUTSIDE)
        require(not self.concrete_depth or self.concrete_depth > self.embedment, "concrete_depth", _OUTSIDE)
        if self.hole:
            require(self.hole > self.diameter, "hole", Text("The rod does not fit in this hole."))
            close = self.shear_by != "close_holes" or self.hole <= self.diameter + 5
            require(close, "hole", Text("A close-fitting hole is at most 5 mm larger than the rod."))
        welded = self.shear_by in (None, "welded_washers")
        require(welded or not self.washer_leg, "washer_leg", Text("These washers are not welded."))

    @property
    def row_width(self) -> Q:
        return (self.per_row - 1) * self.spacing

    @property
    def total(self) -> int:
        return 2 * (self.per_row + (self.per_side or 0))

    @property
    def hole_diameter(self) -> Q:
        eighths = float(self.diameter) / 25.4 * 8
        if self.shear_by == "close_holes":
            clearance = 3.0
        elif abs(eighths - round(eighths)) < 0.005:
            clearance = 25.4 * next(more for most, more in _INCH_CLEARANCES if round(eighths) <= 8 * most)
        else:
            clearance = next(more for most, more in _METRIC_CLEARANCES if self.diameter <= most + 1e-6)
        return self.hole or (self.diameter + clearance).named("d_h")

    @property
    def washer(self) -> Q:
        return self.washer_thickness or greatest(self.diameter / 3, constant(10, "mm")).named("t_w")

    @property
    def area(self) -> Q:
        return (PI * self.diameter**2 / 4).named("A_b")

    def sharing_shear(self, both_ways: bool) -> int:
        """A row, or the shorter of a row and a side."""
        return min(self.per_row, (self.per_side or 0) + 2) if both_ways else self.per_row

    def tensile_strength(self, c: Calc) -> Q:
        if not self.grade:
            return self.Fu or constant(0, "MPa")
        graded = rod_material(c, self.grade).Fu
        problem = Text("This is above the {strength} of that grade.", strength=graded.shown)
        require(not self.Fu or self.Fu <= 1.03 * graded, "anchors.Fu", problem)
        return self.Fu or graded

    def positions(self, between_rows: float) -> list[tuple[float, float]]:
        f, g, gaps = float(between_rows) / 2, float(self.row_width) / 2, (self.per_side or 0) + 1
        ys = [g * (2 * index / (self.per_row - 1) - 1) for index in range(self.per_row)]
        sides = [(f * (2 * index / gaps - 1), y) for index in range(1, gaps) for y in (-g, g)]
        return [*((x, y) for x in (-f, f) for y in ys), *sides]

    def anchorage(self, fc: Q, between_rows: Q) -> Anchorage:
        end, side, gaps = self.end_distance, self.side_distance, (self.per_side or 0) + 1
        along = Line(gaps + 1, between_rows / gaps, end, end)
        across = Line(self.per_row, self.spacing, side, side)
        depth = self.concrete_depth or self.embedment
        return Anchorage(least(fc, 70).named("f′_c"), self.diameter, self.embedment, depth, along, across)

    def check(
        self,
        c: Calc,
        fc: Q,
        between_rows: Q,
        tension: Q,
        shear: Q,
        both_rows: bool,
        *,
        shear_y: Q | None = None,
        pulls: Sequence[Pull] = (),
    ) -> None:
        """`tension` is on a row that is all as loaded as its worst rod, and `pulls` are the rods', if they differ.

        Shear is put on one line of rods, since they do not all bear at once.
        """
        concrete = self.anchorage(fc, between_rows)
        resultant = hypot(shear, shear_y).named("V") if shear_y else shear
        self._check_steel(c, tension, resultant, given("n_v", self.sharing_shear(bool(shear_y))))
        closest = least(self.spacing, concrete.along.spacing)
        c.at_least("spacing", N_("Least rod spacing"), "ACI 17.9.2", closest, 4 * self.diameter)
        c.warn(N_("† The concrete anchorage formulas were not checked against the text of ACI 318."))
        if not c.lrfd:
            c.warn(N_("ACI 318 has no allowable strengths: its design strengths are divided by 1.6 here."))
        if self.seismic:
            statement = N_("The anchors yield first, or their loads include the overstrength factor.")
            c.confirm("anchor_ductility", statement, "ACI 17.10")
        if self.reinforced:
            statement = N_("Anchor reinforcement is designed for the rods' tension and shear.")
            c.confirm("anchor_reinforcement", statement, "ACI 17.5.2.1")
        pulled = max(state.ratio for state in self._check_pulled(c, concrete, tension, both_rows, pulls))
        pushed = max(state.ratio for state in self._check_pushed(c, concrete, shear, shear_y))
        if min(pulled, pushed) > 0.2:
            total = given("N/N_d", pulled) + given("V/V_d", pushed)
            c.interaction("interaction", N_("Tension with shear in the concrete"), "ACI 17.8", total, 1.2)

    def _check_steel(self, c: Calc, tension: Q, shear: Q, sharing: Q) -> None:
        Fu, area = self.tensile_strength(c), self.area
        Fnt, Fnv = (0.75 * Fu).named("F_nt"), ((0.8 if self.grout_pad else 1) * 0.45 * Fu).named("F_nv")
        strength = c.available(sharing * Fnv * area, 0.75, 2.0)
        if c.strength("shear", N_("Rod shear"), "J3.6", shear, strength).ratio > 0.3:
            Fnt = greatest(1.3 * Fnt - Fnt * shear / strength, 0).named("F′_nt")
        strength = c.available(given("n", self.per_row) * Fnt * area, 0.75, 2.0)
        c.strength("tension", N_("Rod tension"), "J3.6, J3.7", tension, strength)

    def check_bending(self, c: Calc, tension: Q, shear: Q, plate: Q) -> None:
        """Welded washers load every rod, which bends in reverse curvature through the plate's hole."""
        Fu, each = self.tensile_strength(c), (shear / given("n_a", self.total)).named("V_1")
        lever = ((plate + self.washer / 2) / 2).named("l")
        axial = (tension / (given("n", self.per_row) * self.area)).named("f_ta")
        bending = (each * lever / (self.diameter**3 / 6)).named("f_tb")
        Fnt, sheared = (0.75 * Fu).named("F_nt"), each / self.area / c.available(0.45 * Fu, 0.75, 2.0, "F_nv")
        reduced = least(greatest(1.3 * Fnt - Fnt * sheared, 0), Fnt).named("F′_nt")
        title = N_("Rod tension with bending")
        c.strength(
            "bending", title, "DG1 3.5.3", (axial + bending).named("f_t"), c.available(reduced, 0.75, 2.0)
        )

    def _check_pulled(
        self, c: Calc, concrete: Anchorage, tension: Q, both_rows: bool, pulls: Sequence[Pull]
    ) -> list[LimitState]:
        def design(nominal: Q) -> Q:
            return design_strength(c, 0.75 * nominal if self.seismic else nominal)

        n, da = given("n", self.per_row), self.diameter
        if self.head_area:
            pullout = n * 8 * self.head_area * concrete.fc
        else:
            hook = self.hook or 0 * da
            c.at_least("hook", N_("Length of the hook"), "ACI 17.6.3", hook, 3 * da)
            pullout = n * 0.9 * concrete.fc * least(hook, 4.5 * da) * da
            c.note(N_("A hooked rod holds by its hook alone: the bond along its shank is not counted."))
        states = [c.strength("pullout", N_("Pullout"), "ACI 17.6.3", tension, design(pullout.named("N_pn")))]
        if self.head_area and (blowouts := concrete.blowouts(self.head_area, both_rows or bool(pulls))):
            title = N_("Side-face blowout")
            states.append(c.strength("blowout", title, "ACI 17.6.4", tension, design(min(blowouts))))
        if not self.reinforced:
            cone = concrete.one_row
            if pulls:
                tension, cone = concrete.worst_cone(pulls)
            elif both_rows:
                cone = least(cone, concrete.cone(concrete.along, concrete.across) / 2)
            title = N_("Concrete breakout in tension")
            states.append(c.strength("breakout", title, "ACI 17.6.2", tension, design(cone)))
        return states

    def _check_pushed(self, c: Calc, concrete: Anchorage, shear: Q, shear_y: Q | None) -> list[LimitState]:
        cone = min(concrete.one_row, concrete.one_side) if shear_y else concrete.one_row
        pryout = design_strength(c, (2 if self.embedment >= 65 else 1) * cone)
        resultant = hypot(shear, shear_y).named("V") if shear_y else shear
        states = [c.strength("pryout", N_("Pryout"), "ACI 17.7.3", resultant, pryout)]
        if self.reinforced:
            return states
        edge = design_strength(c, concrete.shear_breakout(concrete.across, concrete.along))
        states.append(
            c.strength("shear_breakout", N_("Concrete breakout in shear"), "ACI 17.7.2", shear, edge)
        )
        if shear_y:
            side = design_strength(c, concrete.shear_breakout(concrete.along, concrete.across))
            title, both = N_("Concrete breakout in shear both ways"), hypot(shear / edge, shear_y / side)
            states.append(c.interaction("biaxial_shear_breakout", title, "ACI 17.7.2", both))
        return states
