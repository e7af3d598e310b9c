"""Cast-in headed anchor rods: steel by J3, and normal-weight cracked concrete by ACI 318-19 chapter 17."""

from design_checks.engine.calc import Calc
from design_checks.engine.inputs import Inputs, count, flag, length, quantity, require, stress
from design_checks.engine.quantity import PI, Q, constant, given, greatest, least, sqrt
from design_checks.engine.units import AREA
from qa_project.kit.messages import N_, Text

_NEWTON = constant(0.001, "kN")


class Anchors(Inputs):
    """Two rows, one each side of the column, centred on the concrete."""

    diameter: Q = length(N_("Diameter"), "d_a", least=12, most=100)
    per_row: int = count(N_("Rods in each of the two rows"), 2, least=2, most=12)
    spacing: Q = length(N_("Spacing in a row"), "s")
    Fu: Q = stress(N_("Tensile strength"), "F_u", least=300, most=1100)
    embedment: Q = length(N_("Embedment"), "h_ef", least=50)
    head_area: Q = quantity(AREA, N_("Net bearing area of the head or nut"), "A_brg")
    end_distance: Q = length(N_("To the concrete's edge, along the moment"), "c_a1")
    side_distance: Q = length(N_("To the concrete's edge, across the moment"), "c_a2")
    concrete_depth: Q | None = length(
        N_("Depth of the concrete"), "h_a", None, help=N_("Leave empty to use the embedment.")
    )
    grout_pad: bool = flag(N_("The plate sits on grout"), True)
    seismic: bool = flag(N_("The loads include earthquake"))
    reinforced: bool = flag(N_("Anchor reinforcement takes the breakout forces"))

    def refuse_impossible(self) -> None:
        require(self.spacing > self.diameter, "spacing", Text("The holes would overlap."))
        for key in ("end_distance", "side_distance"):
            require(
                getattr(self, key) > self.diameter / 2, key, Text("The rods would be outside the concrete.")
            )
        deep_enough = not self.concrete_depth or self.concrete_depth > self.embedment
        require(deep_enough, "concrete_depth", Text("The rods would be outside the concrete."))

    @property
    def row_width(self) -> Q:
        return (self.per_row - 1) * self.spacing

    def check(self, c: Calc, fc: Q, between_rows: Q, tension: Q, shear: Q, both_rows: bool) -> None:
        """`tension` is on the worse row. Shear is put on one row too, since the holes are oversize."""
        n, area = given("n", self.per_row), (PI * self.diameter**2 / 4).named("A_b")
        Fnt, Fnv = (
            (0.75 * self.Fu).named("F_nt"),
            ((0.8 if self.grout_pad else 1) * 0.45 * self.Fu).named("F_nv"),
        )
        sheared = c.strength("shear", N_("Rod shear"), "J3.6", shear, c.available(n * Fnv * area, 0.75, 2.0))
        if sheared.ratio > 0.3:
            Fnt = greatest(1.3 * Fnt - Fnt * shear / (n * area * c.available(Fnv, 0.75, 2.0)), 0).named(
                "F′_nt"
            )
        c.strength(
            "tension", N_("Rod tension"), "J3.6, J3.7", tension, c.available(n * Fnt * area, 0.75, 2.0)
        )
        c.at_least("spacing", N_("Least rod spacing"), "ACI 17.9.2", self.spacing, 4 * self.diameter)
        c.warn(N_("† The concrete anchorage formulas were not checked against the text of ACI 318."))
        if not c.lrfd:
            c.warn(N_("ACI 318 has no allowable strengths: its design strengths are divided by 1.6 here."))
        if self.seismic:
            c.confirm(
                "anchor_ductility",
                N_("The anchors yield first, or their loads include the overstrength factor."),
                "ACI 17.10",
            )
        if self.reinforced:
            c.confirm(
                "anchor_reinforcement",
                N_("Anchor reinforcement is designed for the rods' tension and shear."),
                "ACI 17.5.2.1",
            )
        self._check_concrete(c, least(fc, 70).named("f′_c"), between_rows, tension, shear, both_rows)

    def _check_concrete(self, c: Calc, fc: Q, between_rows: Q, tension: Q, shear: Q, both_rows: bool) -> None:
        def design(nominal: Q, pulled: bool = True) -> Q:
            reduced = 0.75 * nominal if self.seismic and pulled else nominal
            return c.available(reduced, 0.7, 1.6 / 0.7)

        root = sqrt(fc.number_in("MPa"))
        pullout = design((given("n", self.per_row) * 8 * self.head_area * fc).named("N_pn"))
        pulled = [c.strength("pullout", N_("Pullout"), "ACI 17.6.3", tension, pullout)]
        if blowouts := self._blowouts(root):
            pulled.append(
                c.strength("blowout", N_("Side-face blowout"), "ACI 17.6.4", tension, design(min(blowouts)))
            )
        one_row = self._breakout(root, between_rows, 1)
        pushed = [
            c.strength(
                "pryout",
                N_("Pryout"),
                "ACI 17.7.3",
                shear,
                design((2 if self.embedment >= 65 else 1) * one_row, False),
            )
        ]
        if not self.reinforced:
            cone = least(one_row, self._breakout(root, between_rows, 2) / 2) if both_rows else one_row
            pulled.append(
                c.strength(
                    "breakout", N_("Concrete breakout in tension"), "ACI 17.6.2", tension, design(cone)
                )
            )
            edge = design(self._shear_breakout(root), False)
            pushed.append(
                c.strength("shear_breakout", N_("Concrete breakout in shear"), "ACI 17.7.2", shear, edge)
            )
        worst = [max(state.ratio for state in states) for states in (pulled, pushed)]
        if min(worst) > 0.2:
            total = given("N/N_d", worst[0]) + given("V/V_d", worst[1])
            c.interaction("interaction", N_("Tension with shear in the concrete"), "ACI 17.8", total, 1.2)

    def _breakout(self, root: Q, between_rows: Q, rows: int) -> Q:
        end, side, hef = self.end_distance, self.side_distance, self.embedment
        behind = end if rows == 2 else end + between_rows
        near = [edge for edge in (end, behind, side, side) if edge < 1.5 * hef]
        if len(near) >= 3:  # 17.6.2.1.2: a narrow pedestal
            widest = max(self.spacing, between_rows) if rows == 2 else self.spacing
            hef = least(greatest(max(near) / 1.5, widest / 3), hef).named("h′_ef")
        reach = 1.5 * hef
        along = (
            least(end, reach) + least(behind, reach) + (least(between_rows, 2 * reach) if rows == 2 else 0)
        )
        across = 2 * least(side, reach) + (self.per_row - 1) * least(self.spacing, 2 * reach)
        edge = least(0.7 + 0.3 * least(end, side) / reach, 1).named("ψ_ed")
        Nb = (10 * root * hef.number_in("mm") ** 1.5 * _NEWTON).named("N_b")
        return ((along * across).named("A_Nc") / (9 * hef**2) * edge * Nb).named("N_cbg")

    def _blowouts(self, root: Q) -> list[Q]:
        """What the whole row can take, by each edge that is close enough to burst."""

        def single(edge: Q, other: Q) -> Q:
            corner = least((1 + greatest(other / edge, 1)) / 4, 1)
            return (
                13 * edge.number_in("mm") * sqrt(self.head_area.number_in("mm²")) * root * corner * _NEWTON
            ).named("N_sb")

        end, side, found = self.end_distance, self.side_distance, []
        if self.embedment > 2.5 * end:
            found.append(
                (least(1 + self.row_width / (6 * end), self.per_row) * single(end, side)).named("N_sbg")
            )
        if self.embedment > 2.5 * side:
            found.append((self.per_row * single(side, end)).named("N_sbg"))
        return found

    def _shear_breakout(self, root: Q) -> Q:
        """The row nearer the edge takes it all: towards that edge, or along a side."""
        depth, da = self.concrete_depth or self.embedment, self.diameter

        def towards(edge: Q, flanks: Q, rods: int, along_edge: bool) -> Q:
            if max(flanks, depth) < 1.5 * edge:  # 17.7.2.1.2: narrow and thin
                edge = least(greatest(flanks / 1.5, depth / 1.5, self.spacing / 3), edge).named("c′_a1")
            reach = 1.5 * edge
            width = 2 * least(flanks, reach) + (rods - 1) * least(self.spacing, 2 * reach)
            stiffness = least(
                0.6 * (least(self.embedment, 8 * da) / da) ** 0.2 * sqrt(da.number_in("mm")), 3.7
            )
            Vb = (stiffness * root * edge.number_in("mm") ** 1.5 * _NEWTON).named("V_b")
            factor = 2 if along_edge else least(0.7 + 0.3 * flanks / reach, 1).named("ψ_ed")
            thin = sqrt(greatest(reach / depth, 1)).named("ψ_h")
            return ((width * least(depth, reach)).named("A_Vc") / (4.5 * edge**2) * factor * thin * Vb).named(
                "V_cbg"
            )

        end, side = self.end_distance, self.side_distance
        return min(towards(end, side, self.per_row, False), self.per_row * towards(side, end, 1, True))
