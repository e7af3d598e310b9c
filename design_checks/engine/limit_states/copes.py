"""The end of a coped beam (Manual part 9)."""

import math

from design_checks.engine.calc import Calc
from design_checks.engine.inputs import Inputs, length, require
from design_checks.engine.limit_states import plates
from design_checks.engine.materials import Material
from design_checks.engine.quantity import Q, given, greatest, least, sqrt
from design_checks.engine.sections import Section, section
from qa_project.kit.messages import N_, Text


class Cope(Inputs):
    top: Q = length(N_("Depth at the top"), "d_ct")
    bottom: Q = length(N_("Depth at the bottom"), "d_cb", 0, least=0)
    length: Q = length(N_("Length"), "c")

    def refuse_misfit(self, beam: Section) -> None:
        through = Text("A cope must cut through the flange and leave some web.")
        require(beam.tf < self.top < beam.d - self.bottom - 2 * beam.tf_bottom, "cope.top", through)
        require(not self.bottom or self.bottom > beam.tf_bottom, "cope.bottom", through)

    def remaining(self, beam: Section) -> Q:
        return (beam.d - self.top - self.bottom if self.bottom else beam.d - self.top).named("h_c")

    def flexure(self, c: Calc, beam: Section, steel: Material) -> Q:
        """The available moment at the face of the cope."""
        h, Fy = self.remaining(beam), steel.Fy
        c.warn(N_("† The cope formulas were not checked against the text of the AISC Manual."))
        if self.length > 2 * beam.d or max(self.top, self.bottom) > beam.d / 2:
            c.not_checked(Text("The cope is longer than twice the beam's depth, or deeper than half of it."))
        if self.bottom:
            log = given("ln(c/d)", math.log(self.length / beam.d))
            Cb = greatest(least((3 + log) * (1 - self.top / beam.d), 1.84), 1).named("C_b")
            return plates.flexure(c, Fy, h, beam.tw, self.length, Cb)
        tee = section({"shape": "tee", "d": h, "bf": beam.bf_bottom, "tf": beam.tf_bottom, "tw": beam.tw})
        S = tee.Sx.named("S_net")
        Mp, My = (Fy * tee.Zx.named("Z_net")).named("M_p"), (Fy * S).named("M_y")
        f = 2 * self.length / beam.d if self.length <= beam.d else least(1 + self.length / beam.d, 3)
        k = 2.2 * (h / self.length) ** 1.65 if self.length <= h else 2.2 * h / self.length
        k1 = greatest(f.named("f") * k.named("k"), 1.61).named("k_1")
        slenderness, compact = (h / beam.tw).named("λ"), (0.475 * sqrt(k1 * c.E / Fy)).named("λ_p")
        if slenderness <= 2 * compact:
            nominal = Mp - (Mp - My) * greatest(slenderness / compact - 1, 0)
        else:
            nominal = (0.903 * c.E * k1 / slenderness**2).named("F_cr") * S
        return c.available(nominal, 0.9, 1.67, "M_n")
