"""A flat bar lapped on a gusset and fillet welded, in tension."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.connections import drawing
from design_checks.engine.connections.bolted_lap import Strap
from design_checks.engine.inputs import flag, group, length, load, require
from design_checks.engine.limit_states import plates, welds
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.quantity import Q, given
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE
from qa_project.kit.messages import N_


@check(
    "welded_lap",
    N_("Welded lap splice"),
    "connection",
    example={
        "plate": {"width": 120, "thickness": 15, "grade": "ST37"},
        "gusset": {"width": 250, "thickness": 12, "grade": "ST37"},
        **{"leg": 8, "weld_length": 160, "Tu": 320},
    },
)
class WeldedLap(Welding, CheckInput):
    plate: Strap = group(N_("Plate"))
    gusset: Strap | None = group(N_("Gusset"), None)
    leg: Q = welds.leg_field()
    weld_length: Q = length(N_("Length of each side weld"), "l")
    end_weld: bool = flag(N_("The end is welded too"))
    Tu: Q = load(FORCE, N_("Tension"), "T_u")

    def refuse_impossible(self) -> None:
        room = not self.gusset or self.gusset.width >= self.plate.width + 2 * self.leg
        require(room, "gusset.width", welds.NO_ROOM)

    def calculate(self, c: Calc) -> None:
        steel, b, t, lap = self.plate.material(c), self.plate.width, self.plate.thickness, self.weld_length
        U = given("U", 1) if self.end_weld else plates.shear_lag_of_side_welds((t / 2).named("x̄"), lap, b)
        c.strength("yielding", plates.YIELDING, "J4.1", self.Tu, plates.tension_yielding(c, steel.Fy, b * t))
        c.strength(
            "rupture", plates.RUPTURE, "J4.1, D3", self.Tu, plates.tension_rupture(c, steel.Fu, U * b * t)
        )
        sides, end = 2 * welds.effective_length(self.leg, lap), b if self.end_weld else None
        c.strength(
            "weld",
            welds.WELD,
            "J2.4",
            self.Tu,
            welds.side_and_end_fillets(c, self.filler(c), self.leg, sides, end),
        )
        beside = 0.6 * steel.Fu * t * 2 * lap + (steel.Fu * t * b if self.end_weld else 0)
        c.strength("base_metal", welds.BASE_METAL, "J4.2", self.Tu, c.available(beside, 0.75, 2.0))
        per_length = c.available(welds.nominal_fillet(c, self.filler(c), self.leg), 0.75, 2.0)
        c.report(U=U, weld_per_length=per_length, length_required=self.Tu / per_length)

        thinner = min(t, self.gusset.thickness) if self.gusset else t
        welds.check_fillet_size(c, self.leg, thinner, lap, t)
        welds.check_lap(c, lap, thinner)
        welds.check_overmatching(c, self.filler(c), steel, (self.gusset or self.plate).material(c))
        if self.gusset:
            with c.part("gusset", N_("Gusset")):
                plates.check_welded_gusset(
                    c, self.Tu, self.gusset.material(c), self.gusset.thickness, b, lap, self.gusset.width
                )
        else:
            c.not_checked(N_("The gusset: it is not given."))
        fields = {"size": "leg", "length": "weld_length"}
        self.specify_weld(
            c,
            "side_welds",
            N_("Side welds"),
            "fillet",
            "lap",
            thinner,
            size=self.leg,
            length=lap,
            count=2,
            fields=fields,
        )
        if self.end_weld:
            self.specify_weld(
                c,
                "end_weld",
                N_("End weld"),
                "fillet",
                "lap",
                thinner,
                size=self.leg,
                length=b,
                fields={"size": "leg"},
            )
        c.out_of_scope(N_("Fatigue, fillers, and the members beyond the joint."))

    def sketch(self) -> Sketch:
        s, half, lap = Sketch(), self.plate.width / 2, self.weld_length
        wide = self.gusset.width / 2 if self.gusset else 1.6 * half
        s.rect(-half, -wide, lap + half, 2 * wide, "steel" if self.gusset else "hidden")
        s.rect(0, -half, lap + 2 * half, 2 * half, "plate")
        for y in (-half, half):
            s.line([(0, y), (lap, y)], "weld")
        if self.end_weld:
            s.line([(0, -half), (0, half)], "weld")
        s.dim_x([0, lap], wide, 1)
        s.dim_y([-half, half], -half, -1)
        if self.gusset:
            s.dim_y([-wide, wide], -half, -2)
        s.arrow(lap + 2 * half, 0, 0, "Tu")
        drawing.sizes(s, t=self.plate.thickness, w=self.leg)
        return s
