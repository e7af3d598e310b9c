"""Nominal strengths of an encased or filled section (I1.4, I2, I3.3, I3.4)."""

from typing import NamedTuple

from design_checks.engine import units
from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.composite import stress_blocks
from design_checks.engine.composite.concrete import outside
from design_checks.engine.composite.cross_section import CompositeSection
from design_checks.engine.composite.stress_blocks import Distribution, Solution
from design_checks.engine.edition import MABHAS_1392
from design_checks.engine.members.elements import box_flat_width
from design_checks.engine.quantity import PI, Q, given, least, sqrt
from qa_project.kit.messages import N_, Text

CLASSES = {"compact": N_("compact"), "noncompact": N_("noncompact"), "slender": N_("slender")}
# λp, λr and the most permitted: times √(E/Fy) for a box, and times E/Fy for a pipe.
_BOX_WALL, _BOX_WEB = (2.26, 3.0, 5.0), (3.0, 5.7, 5.7)
_PIPE_AXIAL, _PIPE_BENT = (0.15, 0.19, 0.31), (0.09, 0.31, 0.31)


class Wall(NamedTuple):
    slenderness: Q
    compact: Q
    noncompact: Q

    @property
    def grade(self) -> str:
        if self.slenderness <= self.compact:
            return "compact"
        return "noncompact" if self.slenderness <= self.noncompact else "slender"

    @property
    def past_compact(self) -> Q:
        return (self.slenderness - self.compact) / (self.noncompact - self.compact)


class Strengths:
    def __init__(self, c: Calc, member: CompositeSection) -> None:
        self.c, self.member, self.steel = c, member, member.section.props
        self.Fy, self.Ec = member.yield_stress(c), member.concrete_modulus(c)
        self.C2 = 0.95 if member.circular else 0.85
        self.compact = True  # in everything worked out so far

    def _wall(self, slenderness: Q, limits: tuple[float, float, float], table: str) -> Wall:
        base = self.c.E / self.Fy if self.member.circular else sqrt(self.c.E / self.Fy)
        if slenderness > limits[2] * base:
            raise OutOfRange(outside(self.c, table, N_("a wall this slender.")))
        wall = Wall(slenderness.named("λ"), (limits[0] * base).named("λ_p"), (limits[1] * base).named("λ_r"))
        self.compact &= wall.grade == "compact"
        return wall

    def _flats(self) -> tuple[Q, Q]:
        """Width over thickness of the top wall and of the side wall."""
        s = self.steel
        return box_flat_width(s) / s.tf, s.h / s.t

    def _buckling_stress(self, wall: Wall) -> Q:
        if self.member.circular:
            return (0.72 * self.Fy / (wall.slenderness * self.Fy / self.c.E) ** 0.2).named("F_cr")
        return (9 * self.c.E / wall.slenderness**2).named("F_cr")

    def squash_load(self) -> tuple[Q, Q]:
        """Pno, and the steel's stress in it."""
        c, m, s = self.c, self.member, self.steel
        if not m.filled:
            return (self.tension() + 0.85 * m.fc * m.Ac).named("P_no"), self.Fy
        if m.circular:
            wall = self._wall(s.d / s.t, _PIPE_AXIAL, "Table I1.1a")
        else:
            wall = self._wall(max(self._flats()), _BOX_WALL, "Table I1.1a")
        c.step(N_("Wall slenderness in compression"), "Table I1.1a", *wall)
        c.note(Text("In compression the filled section is {grade}.", grade=Text(CLASSES[wall.grade])))
        area = m.Ac + m.Asr * c.E / self.Ec if m.bars else m.Ac
        if wall.grade == "slender":
            Fcr = self._buckling_stress(wall)
            return (Fcr * m.As + 0.7 * m.fc * area).named("P_no"), Fcr
        Pp = self.Fy * m.As + self.C2 * m.fc * area
        if wall.grade == "noncompact":
            Pp, Py = Pp.named("P_p"), (self.Fy * m.As + 0.7 * m.fc * area).named("P_y")
            Pp -= (Pp - Py) * wall.past_compact**2
        return Pp.named("P_no"), self.Fy

    def tension(self) -> Q:
        m = self.member
        return self.Fy * m.As + (m.bars.Fy * m.Asr if m.bars else 0)

    def euler_load(self, axis: str, KL: Q) -> Q:
        c, m = self.c, self.member
        table = "filled_stiffness" if m.filled else "encased_stiffness"
        ratio = m.As / (m.Ac + m.As) if c.code == MABHAS_1392 else (m.As + m.Asr) / m.Ag
        factor = least(c.data(table, "base") + c.data(table, "slope") * ratio, c.data(table, "most"))
        steel, bars, concrete = m.inertias(axis)
        rigidity = c.E * steel + (c.data(table, "bars") * c.E * bars if m.bars else 0)
        rigidity += factor.named("C_3" if m.filled else "C_1") * self.Ec * concrete
        return (PI**2 * rigidity.named(f"EI_eff,{axis}") / KL**2).named(f"P_e{axis}")

    def _solve(self, axis: str, kind: Distribution = "plastic", buckled: float = 1) -> Solution:
        m = self.member
        concrete = (self.C2 if kind == "plastic" else 0.7) * float(m.fc)
        bars = float(m.bars.Fy) if m.bars else 0
        return stress_blocks.pure_bending(m.layout(axis), float(self.Fy), concrete, bars, kind, buckled)

    def _moment(self, found: Solution, tag: str, plastic: bool = True) -> Q:
        """Each modulus is the first moment of a unit stress block about the neutral axis."""
        m, letter = self.member, "Z" if plastic else "S"
        moment = self.Fy * given(f"{letter}_s,{tag}", found.steel.modulus, units.MODULUS)
        if m.bars and plastic:
            moment += m.bars.Fy * given(f"Z_sr,{tag}", found.bars.modulus, units.MODULUS)
        concrete = given(f"{letter}_c,{tag}", found.concrete.modulus, units.MODULUS)
        return moment + (self.C2 if plastic else 0.7) * m.fc * concrete

    def plastic_moment(self, axis: str) -> Q:
        found = self._solve(axis)
        depth = given("a_p", found.depth, units.LENGTH)
        self.c.note(
            Text("Plastic neutral axis about {axis}: {depth} below the top.", axis=axis, depth=depth.shown)
        )
        return self._moment(found, axis).named(f"M_p{axis}")

    def balanced_moment(self, axis: str) -> Q:
        """Point D: the neutral axis at the centroid."""
        return self._moment(stress_blocks.blocks(self.member.layout(axis), 0), "D").named("M_D")

    def steel_force(self, axis: str) -> Q:
        """The net force in the steel section at the plastic moment, which the concrete must be given."""
        return self.Fy * given("A_net", abs(self._solve(axis).steel.area), units.AREA)

    def moment(self, axis: str) -> Q:
        c, m, s = self.c, self.member, self.steel
        if not m.filled:
            return self.plastic_moment(axis).named(f"M_n{axis}")
        if m.circular:
            walls = [self._wall(s.d / s.t, _PIPE_BENT, "Table I1.1b")]
        else:
            flange, web = self._flats()[:: 1 if axis == "x" else -1]
            walls = [self._wall(flange, _BOX_WALL, "Table I1.1b"), self._wall(web, _BOX_WEB, "Table I1.1b")]
        wall = max(walls, key=lambda wall: wall.past_compact)
        grade = Text(CLASSES[wall.grade])
        c.note(Text("In flexure about {axis} the filled section is {grade}.", axis=axis, grade=grade))
        if wall.grade == "slender":
            Fcr = self._buckling_stress(wall)
            c.step(Text("Local buckling in flexure about {axis}", axis=axis), "I3.4b", Fcr)
            found = self._solve(axis, "buckling", float(Fcr / self.Fy))
            return self._moment(found, f"cr{axis}", plastic=False).named(f"M_n{axis}")
        Mp = self.plastic_moment(axis)
        if wall.grade == "compact":
            return Mp.named(f"M_n{axis}")
        My = self._moment(self._solve(axis, "yield"), axis, plastic=False).named(f"M_y{axis}")
        return (Mp - (Mp - My) * wall.past_compact).named(f"M_n{axis}")


def with_length(load: Q, Pe: Q) -> Q:
    """The column curve (I2-2, I2-3)."""
    return load * 0.658 ** (load / Pe) if load / Pe <= 2.25 else 0.877 * Pe
