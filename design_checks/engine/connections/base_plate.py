"""A column base under axial force, a strong-axis moment and shear (AISC Design Guide 1)."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.connections import drawing
from design_checks.engine.inputs import choice, group, length, load, number, require, stress
from design_checks.engine.limit_states import forces, welds
from design_checks.engine.limit_states.anchors import Anchors
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import YieldSteel
from design_checks.engine.quantity import Q, greatest, least, sqrt
from design_checks.engine.result import BoltGroup
from design_checks.engine.sections import SectionInput, geometry
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_, Text

COLUMN_WELDS = {"CJP": N_("CJP"), "fillet": N_("Fillet")}
_OVERHANG = Text("The plate would overhang the concrete.")
_OFF_THE_PLATE = Text("This is not within the plate.")


class BasePlateSizes(YieldSteel):
    N: Q = length(N_("Length, along the column's depth"), "N", most=10_000)
    B: Q = length(N_("Width"), "B", most=10_000)
    t: Q = length(N_("Thickness"), "t_p", least=2, most=400)


@check(
    "base_plate",
    N_("Base plate and anchor rods"),
    "connection",
    example={
        "column": {"shape": "box", "d": 300, "b": 300, "t": 15},
        "plate": {"N": 550, "B": 500, "t": 55, "grade": "ST37"},
        "anchors": {
            **{"diameter": 30, "per_row": 3, "spacing": 170, "Fu": 500, "embedment": 600, "head_area": 3000},
            **{"end_distance": 700, "side_distance": 700, "concrete_depth": 900},
        },
        **{"fc": 25, "A2_over_A1": 2, "anchor_offset": 215, "weld": "CJP", "Pu": 700, "Mu": 200, "Vu": 80},
    },
)
class BasePlate(Welding, CheckInput):
    column: SectionInput = group(N_("Column"))
    plate: BasePlateSizes = group(N_("Plate"))
    fc: Q = stress(N_("Concrete strength"), "f′_c", least=10, most=120)
    A2_over_A1: Q = number(N_("Supporting area over the plate's area"), "A₂/A₁", 1, least=1)
    anchor_offset: Q = length(N_("Plate centre to each row of rods"), "f")
    anchors: Anchors | None = group(N_("Anchor rods"), None)
    weld: str | None = choice(N_("Column to the plate"), COLUMN_WELDS, None)
    leg: Q | None = welds.leg_field(default=None)
    Pu: Q = load(FORCE, N_("Axial force, compression positive"), "P_u", signed=True)
    Mu: Q = load(MOMENT, N_("Moment"), "M_u", 0, signed=True)
    Vu: Q = load(FORCE, N_("Shear"), "V_u", 0, signed=True)

    def refuse_impossible(self) -> None:
        p, plate, rods = self.column.props, self.plate, self.anchors
        require(p.d <= plate.N, "plate.N", Text("The plate is smaller than the column."))
        require(
            (p.d if p.shape == "cruciform" else p.bf) <= plate.B,
            "plate.B",
            Text("The plate is smaller than the column."),
        )
        require(
            2 * self.anchor_offset + (rods.diameter if rods else 0) < plate.N, "anchor_offset", _OFF_THE_PLATE
        )
        require(not rods or rods.row_width + rods.diameter < plate.B, "anchors.spacing", _OFF_THE_PLATE)
        if rods:
            along, across = (
                2 * (self.anchor_offset + rods.end_distance),
                rods.row_width + 2 * rods.side_distance,
            )
            require(along >= plate.N, "anchors.end_distance", _OVERHANG)
            require(across >= plate.B, "anchors.side_distance", _OVERHANG)
            widest = min(along / plate.N, across / plate.B) ** 2
            problem = Text("The rods' edge distances allow at most {ratio}.", ratio=widest.shown)
            require(min(self.A2_over_A1, 4) <= 1.001 * widest, "A2_over_A1", problem)
        require(self.weld != "fillet" or self.leg, "leg", Text("This is required."))

    def calculate(self, c: Calc) -> None:
        self.column.props.require_shape("I", "box", "pipe", "cruciform")
        N, B, f, P, M = self.plate.N, self.plate.B, self.anchor_offset, self.Pu, abs(self.Mu)
        fp = c.available(0.85 * self.fc * least(sqrt(self.A2_over_A1), 2), 0.65, 2.31, "f_pn").named(
            "f_p,max"
        )
        q, arm, about_rods = (fp * B).named("q"), (f + N / 2).named("d′"), (M + P * f).named("M_a")
        c.step(N_("Bearing strength of the concrete"), "J8", q)
        c.strength("bearing", N_("Bearing on the concrete"), "J8", greatest(P, 0), (q * N).named("P_d"))
        # The longest useful bearing block ends at the rods, unless the axial force alone needs more.
        longest = greatest(arm, least(P / q, N)).named("Y_max")
        resisted = (q * longest * (arm - longest / 2)).named("M_d")
        c.strength(
            "overturning", N_("Bearing under the moment"), "DG1 3.4", greatest(about_rods, 0), resisted
        )
        c.out_of_scope(
            N_("Weak-axis moment, stiffeners, shear lugs, the footing, and the seismic demand on a base.")
        )
        if q * N < P or about_rods > resisted:
            c.not_checked(N_("The plate and the rods: the concrete cannot balance these loads."))
            return
        if P > 0 and N / 2 - P / (2 * q) >= M / P:
            Y = (N - 2 * M / P).named("Y")
            pressure, T = (P / (B * Y)).named("f_p"), (0 * P).named("T_u")
        elif about_rods > 0:
            Y = (arm - sqrt(greatest(arm**2 - 2 * about_rods / q, 0))).named("Y")
            pressure, T = fp, greatest(q * Y - P, 0).named("T_u")
        else:  # the whole plate lifts
            Y, pressure, T = 0 * N, 0 * fp, (M / (2 * f) - P / 2).named("T_u")
        c.step(N_("Bearing length and rod tension"), "DG1 3.3, 3.4", Y, pressure, T)
        c.report(Y=Y, fp=pressure, T=T)
        self._check_plate(c, Y, pressure, T)
        self._check_rods(c, T, both_rows=about_rods < 0)
        self._check_weld(c, T)

    def _check_plate(self, c: Calc, Y: Q, pressure: Q, T: Q) -> None:
        p, N, B, Fy = self.column.props, self.plate.N, self.plate.B, self.plate.yield_stress(c)
        along, across = {"box": (0.95, 0.95), "pipe": (0.8, 0.8)}.get(p.shape, (0.95, 0.8))
        if p.shape == "cruciform":  # its corners are bare, so it is taken as the pipe that it fits
            along = 0.8
        width = p.d if p.shape == "cruciform" else p.bf
        m, n = ((N - along * p.d) / 2).named("m"), ((B - across * width) / 2).named("n")
        inside = (sqrt(p.d * width) / 4).named("λn′")  # λ = 1
        reach = greatest(m, n, inside).named("l")
        bearing = pressure * reach**2 / 2 if reach <= Y else pressure * Y * (reach - Y / 2)
        moments = [bearing]

        def strength(across: Q) -> Q:
            return c.available(Fy * across * self.plate.t**2 / 4, 0.9, 1.67, "M_n")

        title = N_("Plate bending over the concrete")
        c.strength("plate_bearing_side", title, "DG1 3.3", (bearing * B).named("M_pl"), strength(B))
        if T > 0:
            x = (self.anchor_offset - p.d / 2 + p.tf / 2).named("x")
            if x <= p.tf / 2:
                c.not_checked(N_("Plate bending at rods that lie between the column's flanges."))
            else:
                spread = least(
                    B, width + 2 * x, *([self.anchors.per_row * 2 * x] if self.anchors else [])
                ).named("b_e")
                moments.append(T * x / spread)
                c.strength(
                    "plate_tension_side",
                    N_("Plate bending at the rods"),
                    "DG1 3.4",
                    T * x,
                    strength(spread),
                )
        c.report(t_required=sqrt(4 * greatest(*moments) / c.available(Fy, 0.9, 1.67)))

    def _check_rods(self, c: Calc, T: Q, both_rows: bool) -> None:
        if not (rods := self.anchors):
            c.not_checked(N_("The anchor rods: they are not given."))
            return
        with c.part("anchor", N_("Anchor rods")):
            rods.check(c, self.fc, 2 * self.anchor_offset, T, abs(self.Vu), both_rows)
        if self.Vu:
            c.warn(
                N_(
                    "The rods take all the shear. Weld their washers to the plate, or use close-fitting holes."
                )
            )
        about = {
            "id": "anchors",
            "title": Text("Anchor rods"),
            "grade": f"Fu {rods.Fu.shown}",
            "hole": "oversize",
            "joint": "anchor",
        }
        fields = {
            "diameter": "anchors.diameter",
            "columns": "anchors.per_row",
            "embedment": "anchors.embedment",
        }
        c.found.bolt_groups.append(
            BoltGroup.model_validate(
                about | {"diameter": rods.diameter, "count": 2 * rods.per_row, "fields": fields}
            )
        )

    def _check_weld(self, c: Calc, T: Q) -> None:
        p = self.column.props
        if not self.weld:
            c.not_checked(N_("The weld of the column to the plate: it is not given."))
            return
        sizes = {}
        if self.weld == "fillet" and self.leg:
            # All round the outside of a hollow section, and on both faces of an open one.
            flange = {"box": p.bf, "pipe": p.d}.get(p.shape) or 2 * p.bf - p.tw
            web = p.d if p.shape == "pipe" else 2 * (p.d if forces.webs(p) == 2 else p.h)
            pull = greatest(
                abs(self.Mu) / (0.8 * p.d if p.shape == "pipe" else p.ho) - self.Pu / 2, T, 0
            ).named("F_f")
            direction = 0 if p.shape in ("box", "pipe") else 90  # one-sided fillets gain nothing
            c.strength(
                "flange_weld",
                N_("Flange welds"),
                "J2.4",
                pull,
                welds.fillet(c, self.filler(c), self.leg, flange, direction),
            )
            c.strength(
                "web_weld", N_("Web welds"), "J2.4", self.Vu, welds.fillet(c, self.filler(c), self.leg, web)
            )
            welds.check_fillet_size(c, self.leg, min(max(p.tf, p.tw), self.plate.t), flange)
            c.confirm("contact", N_("The column's end is finished to bear on the plate."), "J1.4")
            sizes = {"size": self.leg, "fields": {"size": "leg"}}
        c.out_of_scope(N_("The column's own strength, and the matching of filler to its steel."))
        self.specify_weld(
            c,
            "column_weld",
            N_("Column to the plate"),
            self.weld,
            "tee",
            p.tf,
            transverse_tension=T > 0,
            **sizes,
        )

    def sketch(self) -> Sketch:
        s, p, N, B, t, f = (
            Sketch(),
            self.column.props,
            self.plate.N,
            self.plate.B,
            self.plate.t,
            self.anchor_offset,
        )
        rods = self.anchors
        ys, size = (drawing.centred(rods.per_row, rods.spacing), rods.diameter) if rods else ([], 0 * t)
        s.rect(-N / 2, -B / 2, N, B, "plate")
        s.area(geometry.turned(p.outline, 90), "cut")
        drawing.bolt_heads(s, [-f, f], ys, size)
        s.dim_x([-N / 2, -f, f, N / 2], -B / 2)
        s.dim_x([-N / 2, N / 2], -B / 2, -2, "N")
        s.dim_y([-B / 2, *ys, B / 2], -N / 2, -1)
        s.origin(1.3 * N, 0)
        deep = rods.embedment if rods else 0.4 * N
        s.rect(-0.6 * N, -1.1 * deep, 1.2 * N, 1.1 * deep, "concrete")
        s.rect(-N / 2, 0, N, t, "plate")
        drawing.column(s, p, p.d / 2, t, t + 0.5 * N)
        for x in (-f, f):
            s.rect(x - size / 2, -deep, size, deep + t + 1.5 * size, "bolt" if rods else "axis")
            s.rect(x - size, -deep - size / 2, 2 * size, size / 2, "bolt")
        s.dim_y([-deep, 0, t] if rods else [0, t], 0.6 * N)
        s.arrow(0, t + 0.5 * N, -90, "Pu", push=True)
        return s
