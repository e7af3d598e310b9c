"""One weld of any type under a force through its centre."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.inputs import REQUIRED, choice, count, flag, group, length, load, require
from design_checks.engine.limit_states import plates, welds
from design_checks.engine.limit_states.bolts import HOLES_OVERLAP
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import Material, Plate
from design_checks.engine.quantity import PI, Q, atan, given, hypot
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE
from qa_project.kit.messages import N_, Text

TYPES = {"fillet": N_("Fillet"), "PJP": N_("PJP"), "CJP": N_("CJP"), "plug": N_("Plug")}
_TOGETHER = N_("Tension with shear")


@check(
    "weld",
    N_("Fillet, groove or plug weld"),
    "component",
    example={
        "type": "fillet",
        "size": 8,
        "length": 250,
        "count": 2,
        "plate": {"thickness": 15, "grade": "ST37"},
        "Vu": 300,
        "Tu": 250,
    },
)
class SingleWeld(Welding, CheckInput):
    type: str = choice(N_("Weld type"), TYPES)
    size: Q | None = length(N_("Fillet leg, PJP throat or plug diameter"), "w", None, least=1, most=200)
    length: Q | None = length(N_("Length, or spacing of plugs"), "l", None)
    count: int = count(N_("Fillets (one each side) or plugs"), 1)
    plate: Plate = group(N_("Thinner connected part"))
    along_edge: bool = flag(N_("The welds run along this part's edges"))
    end_loaded: bool = flag(N_("The load enters at the weld's end"))
    Vu: Q = load(FORCE, N_("Force along the weld"), "V_u", 0)
    Tu: Q = load(FORCE, N_("Tension across the weld"), "T_u", 0)

    def refuse_impossible(self) -> None:
        require(self.size or self.type == "CJP", "size", REQUIRED)
        require(self.length or (self.type == "plug" and self.count == 1), "length", REQUIRED)
        require(self.Vu or self.Tu, "Vu", Text("Give at least one load."))
        most = {"fillet": 2, "plug": 50}.get(self.type, 1)
        require(self.count <= most, "count", Text("This must be from {least} to {most}.", least=1, most=most))
        if self.type == "plug" and self.count > 1 and self.size and self.length:
            require(self.length > self.size, "length", HOLES_OVERLAP)
        if self.type == "PJP" and self.size:
            require(
                self.size <= self.plate.thickness, "size", Text("The throat cannot exceed the thickness.")
            )

    def calculate(self, c: Calc) -> None:
        steel, t = self.plate.material(c), self.plate.thickness
        size, reach = self.size or t, self.length or t
        {"fillet": self._fillet, "plug": self._plug}.get(self.type, self._groove)(c, steel, size, reach)
        welds.check_overmatching(c, self.filler(c), steel)
        joint = (
            "lap" if self.type == "plug" or self.along_edge else "tee" if self.type == "fillet" else "butt"
        )
        sizes = {} if self.type == "CJP" else {"size": size}
        sizes |= {} if self.type == "plug" else {"length": reach}
        more = {
            "count": self.count,
            "transverse_tension": bool(self.Tu),
            "fields": {key: key for key in sizes},
        }
        self.specify_weld(c, "weld", N_("Weld"), self.type, joint, t, **sizes, **more)
        c.out_of_scope(N_("Fatigue, and the connected parts away from the weld."))

    def _fillet(self, c: Calc, steel: Material, leg: Q, reach: Q) -> None:
        angle = atan(self.Tu / self.Vu).named("θ") if self.Vu else 90
        if self.count == 1 and self.Tu and not self.along_edge:
            c.not_checked(N_("A single fillet in tension bends about its root, which is not evaluated."))
        elif self.count == 1 and self.Tu:
            c.confirm("lap_restrained", N_("The lap is kept from opening under load."), "J2.2b")
        effective = welds.effective_length(leg, reach) if self.end_loaded else reach
        strength = welds.fillet(c, self.filler(c), leg, self.count * effective, angle)
        c.strength("weld", welds.WELD, "J2.4", hypot(self.Vu, self.Tu).named("R_u"), strength)
        c.report(per_length=strength / (self.count * effective))
        welds.check_fillet_size(
            c, leg, self.plate.thickness, reach, self.plate.thickness if self.along_edge else None
        )
        self._base_metal(c, steel, reach)

    def _groove(self, c: Calc, steel: Material, throat: Q, reach: Q) -> None:
        if self.type == "PJP":
            pulled, sheared = (
                limit(c, self.filler(c), throat * reach) for limit in (welds.pjp_tension, welds.weld_shear)
            )
            c.report(weld_tension=pulled, weld_shear=sheared)
            c.interaction("weld", welds.WELD, "Table J2.5", hypot(self.Tu / pulled, self.Vu / sheared))
            welds.check_pjp_throat(c, throat, self.plate.thickness)
        else:
            welds.check_matching(c, self.filler(c), steel, self.plate.thickness)
        self._base_metal(c, steel, reach)

    def _plug(self, c: Calc, steel: Material, diameter: Q, spacing: Q) -> None:
        t = self.plate.thickness
        c.strength("weld", welds.WELD, "J2.4", self.Vu, welds.plug(c, self.filler(c), diameter, self.count))
        sheared = plates.shear_rupture(c, steel.Fu, given("n", self.count) * PI * diameter**2 / 4)
        c.strength("base_metal", welds.BASE_METAL, "J4.2", self.Vu, sheared)
        c.rule("no_tension", N_("A plug weld carries no tension"), "J2.3", not self.Tu)
        welds.check_plug_size(c, diameter, t, t, spacing if self.count > 1 else None)

    def _base_metal(self, c: Calc, steel: Material, reach: Q) -> None:
        area = self.plate.thickness * reach
        pulled = min(plates.tension_yielding(c, steel.Fy, area), plates.tension_rupture(c, steel.Fu, area))
        sheared = min(plates.shear_yielding(c, steel.Fy, area), plates.shear_rupture(c, steel.Fu, area))
        c.strength("base_tension", N_("Base metal in tension"), "J4.1", self.Tu, pulled)
        c.strength("base_shear", N_("Base metal in shear"), "J4.2", self.Vu, sheared)
        if self.Tu and self.Vu:
            total = hypot(self.Tu / pulled.named("T_d"), self.Vu / sheared.named("V_d"))
            c.interaction("base_interaction", _TOGETHER, "Manual 9", total)

    def sketch(self) -> Sketch:
        s, t = Sketch(), float(self.plate.thickness)
        w = float(self.size or t)
        if self.type == "fillet":
            s.rect(-2 * t - w, -t, 5 * t + 2 * w, t)
            s.rect(0, 0, t, 3 * t + w, "plate")
            for x, side in ((t, 1), (0, -1))[: self.count]:
                s.polygon([(x, 0), (x + side * w, 0), (x, w)], "bolt")
            s.dim_x([0, t], 3 * t + w, 1)
            s.dim_y([0, w], 3 * t + w)
            return s
        half, root = (w / 2, w / 2) if self.type == "plug" else (0.58 * w, 0)
        depth = w if self.type == "PJP" else t
        if self.type == "plug":
            s.rect(-3 * t - half, -t, 6 * t + w, t)
            s.dim_x([-half, half], t, 1)
        s.rect(-3 * t - half, 0, 6 * t + 2 * half, t, "plate")
        s.line([(0, 0), (0, t)])
        s.polygon([(-half, t), (-root, t - depth), (root, t - depth), (half, t)], "bolt")
        s.dim_y([0, t], -3 * t - half, -1)
        s.dim_y([t - depth, t], 3 * t + half)
        return s
