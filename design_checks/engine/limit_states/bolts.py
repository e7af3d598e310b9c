"""Bolts and their holes. Strengths are available strengths, of one bolt unless a count is given."""

from collections.abc import Sequence
from dataclasses import dataclass

from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.inputs import Inputs, choice, flag, group, length, require
from design_checks.engine.quantity import PI, Q, given, greatest, least, sqrt
from design_checks.engine.result import BoltGroup
from qa_project.kit.messages import N_, Text

GRADES = {grade: grade for grade in ("8.8", "10.9", "A325", "A490", "4.6", "A307")}
ORDINARY_GRADES = ("4.6", "A307")
DIAMETERS = (16, 20, 22, 24, 27, 30, 36)
HOLES = {
    "standard": N_("Standard hole"),
    "oversize": N_("Oversize hole"),
    "short_slot": N_("Short slot across the load"),
    "short_slot_parallel": N_("Short slot along the load"),
    "long_slot": N_("Long slot across the load"),
    "long_slot_parallel": N_("Long slot along the load"),
}
EDGES = {"rolled": N_("Rolled, sawn or flame-cut"), "sheared": N_("Sheared")}
SLIP_CLASSES = {"A": N_("Class A: clean mill scale"), "B": N_("Class B: blast-cleaned")}
_SLIP_FACTORS = {
    **dict.fromkeys(("standard", "short_slot"), (1.0, 1.5)),
    **dict.fromkeys(("oversize", "short_slot_parallel"), (0.85, 1.76)),
    **dict.fromkeys(("long_slot", "long_slot_parallel"), (0.70, 2.14)),
}
HOLES_OVERLAP = Text("The holes would overlap.")
HOLE_OUTSIDE = Text("The holes would break through the edge.")
SHEAR, BEARING, TEAROUT = N_("Bolt shear"), N_("Bearing at bolt holes"), N_("Tearout at bolt holes")
SLIP, TENSION = N_("Slip"), N_("Bolt tension")


class Bolt(Inputs):
    grade: str = choice(N_("Bolt grade"), GRADES)
    diameter: Q = length(N_("Diameter"), "d_b", help=N_("16, 20, 22, 24, 27, 30 or 36 mm."))
    threads_excluded: bool = flag(N_("Threads are outside the shear planes"))

    def refuse_impossible(self) -> None:
        listed = any(abs(self.diameter - size) < 0.01 for size in DIAMETERS)
        require(listed, "diameter", Text("Bolt diameters are {sizes} mm.", sizes=list(DIAMETERS)))

    @property
    def size(self) -> str:
        return f"M{round(self.diameter)}"

    @property
    def area(self) -> Q:
        return (PI * self.diameter**2 / 4).named("A_b")

    def Fnv(self, c: Calc) -> Q:
        return c.data("bolt_Fnv_excluded" if self.threads_excluded else "bolt_Fnv", self.grade)

    def Fnt(self, c: Calc) -> Q:
        return c.data("bolt_Fnt", self.grade)

    def pretension(self, c: Calc) -> Q:
        if self.grade in ORDINARY_GRADES:
            raise OutOfRange(Text("Grade {grade} bolts cannot be pretensioned.", grade=self.grade))
        return c.data(f"pretension_{self.grade.replace('.', '')}", self.size)


@dataclass(frozen=True)
class Hole:
    """Nominal sizes along and across the load."""

    type: str
    along: Q
    across: Q

    @property
    def net_along(self) -> Q:
        return (self.along + 2).named("d_n" if self.along == self.across else "d_nv")

    @property
    def net_across(self) -> Q:
        return (self.across + 2).named("d_n")


def hole(c: Calc, bolt: Bolt, type: str = "standard") -> Hole:
    width = c.data("hole_oversize" if type == "oversize" else "hole_standard", bolt.size)
    if "slot" not in type:
        return Hole(type, width, width)
    slot = c.data(f"hole_{type.removesuffix('_parallel')}", bolt.size)
    return Hole(type, slot, width) if type.endswith("_parallel") else Hole(type, width, slot)


class Bolting(Inputs):
    """The fields of a bolted joint. Mix it into a check's input."""

    bolt: Bolt = group(N_("Bolt"))
    hole: str = choice(N_("Hole type"), HOLES, "standard")
    edge: str = choice(N_("Plate edges"), EDGES, "rolled")
    slip_class: str | None = choice(
        N_("Faying surface"), SLIP_CLASSES, None, help=N_("Leave empty for a bearing-type joint.")
    )

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        ordinary = self.bolt.grade in ORDINARY_GRADES
        problem = Text("Grade {grade} bolts cannot be pretensioned.", grade=self.bolt.grade)
        require(not (ordinary and self.slip_class), "slip_class", problem)

    def holes(self, c: Calc) -> Hole:
        return hole(c, self.bolt, self.hole)

    def check_slip(self, c: Calc, demand: Q, bolts: float, planes: int = 1) -> None:
        """Slip if the joint is slip-critical; otherwise that its holes allow it not to be."""
        if self.slip_class:
            c.strength(
                "slip", SLIP, "J3.8", demand, slip(c, self.bolt, self.slip_class, self.hole, bolts, planes)
            )
        elif self.hole == "oversize" or self.hole.endswith("_parallel"):
            title = N_("Oversize holes, and slots along the load, are in a slip-critical joint")
            c.rule("hole_type", title, "J3.2", holds=False)

    def specify_bolts(self, c: Calc, id: str, title: str, count: int, edge: Q | None, **fields: str) -> None:
        specify(c, id, title, self.bolt, count, edge, fields, self.hole, self.slip_class)


def specify(
    c: Calc,
    id: str,
    title: str,
    bolt: Bolt,
    count: int,
    edge: Q | None,
    fields: dict[str, str],
    hole: str = "standard",
    slip_class: str | None = None,
    *,
    pretensioned: bool = False,
) -> None:
    """List a bolt group for inspection. `fields["bolt"]` is the bolt's own path, if that is not `bolt`."""
    tight, paths = pretensioned or slip_class, dict(fields)
    own = paths.pop("bolt", "bolt")
    c.found.bolt_groups.append(
        BoltGroup(
            id=id,
            title=Text(title),
            grade=bolt.grade,
            diameter=float(bolt.diameter),
            count=count,
            hole=hole,
            joint="slip_critical" if slip_class else "pretensioned" if tight else "snug",
            slip_class=slip_class,
            pretension=bolt.pretension(c).si if tight else None,
            edge_distance=None if edge is None else float(edge),
            fields={"grade": f"{own}.grade", "diameter": f"{own}.diameter", **paths},
        )
    )


def _times(count: float, symbol: str) -> float:
    return count if isinstance(count, Q) or count == 1 else given(symbol, count)


def nominal_shear(c: Calc, bolt: Bolt, planes: int = 1, joint_length: float = 0, grip: float = 0) -> Q:
    stress = bolt.Fnv(c)
    if joint_length > 950:  # Table J3.2, note b
        stress = 0.833 * stress
    if bolt.grade in ORDINARY_GRADES and grip > 5 * bolt.diameter:  # note c: 1% for each 2 mm
        stress = greatest(1 - (grip - 5 * bolt.diameter).number_in("mm") / 200, 0) * stress
    return _times(planes, "n_s") * stress * bolt.area


def shear(
    c: Calc, bolt: Bolt, bolts: float = 1, planes: int = 1, joint_length: float = 0, grip: float = 0
) -> Q:
    """J3.6. `bolts` is a count, or the coefficient C of an eccentric group."""
    return c.available(_times(bolts, "n") * nominal_shear(c, bolt, planes, joint_length, grip), 0.75, 2.0)


def tension(c: Calc, bolt: Bolt, bolts: float = 1, shear_per_plane: Q | None = None) -> Q:
    """J3.6, reduced by J3.7 for the shear on each plane of one bolt."""
    stress = bolt.Fnt(c)
    if shear_per_plane:
        frv = (shear_per_plane / bolt.area).named("f_rv")
        Fdv = c.available(bolt.Fnv(c), 0.75, 2.0)
        stress = greatest(least(1.3 * stress - stress * frv / Fdv, stress), 0).named("F′_nt")
    return c.available(_times(bolts, "n") * stress * bolt.area, 0.75, 2.0)


def slip(
    c: Calc,
    bolt: Bolt,
    slip_class: str,
    hole: str = "standard",
    bolts: float = 1,
    planes: int = 1,
    tension_per_bolt: Q | None = None,
    fillers: int = 0,
) -> Q:
    """J3.8, reduced by J3.9 for applied tension."""
    Du, Tb, hf = given("D_u", 1.13), bolt.pretension(c), given("h_f", 0.85 if fillers > 1 else 1)
    nominal = (
        _times(bolts, "n") * c.data("slip_coefficient", slip_class) * Du * hf * Tb * given("n_s", planes)
    )
    if tension_per_bolt:
        relief = (1 if c.lrfd else 1.5) * tension_per_bolt / (Du * Tb)
        nominal = nominal * greatest(1 - relief, 0).named("k_sc")
    return c.available(nominal, *_SLIP_FACTORS[hole])


def nominal_bearing(bolt: Bolt, hole: Hole, t: Q, Fu: Q) -> Q:
    return (2.0 if hole.type == "long_slot" else 2.4) * bolt.diameter * t * Fu


def nominal_tearout(hole: Hole, clear: Q, t: Q, Fu: Q) -> Q:
    return (1.0 if hole.type == "long_slot" else 1.2) * clear * t * Fu


def bearing(c: Calc, bolt: Bolt, hole: Hole, t: Q, Fu: Q, bolts: float = 1) -> Q:
    """J3.10, where deformation at the hole matters."""
    return c.available(_times(bolts, "n") * nominal_bearing(bolt, hole, t, Fu), 0.75, 2.0)


@dataclass(frozen=True)
class Ply:
    """What the bolts bear on from one side. `end` is None where no edge lies ahead of them."""

    t: Q
    Fu: Q
    end: Q | None


def _clear_distances(hole: Hole, ply: Ply, rows: int, pitch: Q) -> tuple[Q | None, Q | None]:
    end = None if ply.end is None else (ply.end - hole.along / 2).named("l_ce")
    return end, (pitch - hole.along).named("l_ci") if rows > 1 else None


def tearout(c: Calc, hole: Hole, ply: Ply, rows: int, pitch: Q, lines: float = 1) -> Q:
    """J3.10 for `lines` lines of `rows` bolts, each line running along the load to an edge."""
    end, inner = _clear_distances(hole, ply, rows, pitch)
    assert end is not None
    clear = end if inner is None else end + _times(rows - 1, "n_i") * inner
    return c.available(_times(lines, "n_l") * nominal_tearout(hole, clear, ply.t, ply.Fu), 0.75, 2.0)


def weakest_modes(
    c: Calc, bolt: Bolt, hole: Hole, plies: Sequence[Ply], rows: int, pitch: Q, bolt_shear: Q
) -> Q:
    """The nominal strength of a line of bolts, each at the least of its shear, bearing and tearout.

    This can be below all three totals (J3.6, user note). The two plies' edges are at opposite ends.
    """
    common = least(bolt_shear, min(nominal_bearing(bolt, hole, ply.t, ply.Fu) for ply in plies)).named("r_n")
    clear = [_clear_distances(hole, ply, rows, pitch) for ply in plies]

    def one(symbol: str, *at_end_of: int) -> Q:
        distances = [end if index in at_end_of else inner for index, (end, inner) in enumerate(clear)]
        pairs = zip(distances, plies, strict=True)
        torn = [nominal_tearout(hole, lc, ply.t, ply.Fu) for lc, ply in pairs if lc is not None]
        return least(common, *torn).named(symbol)

    if rows == 1:
        return one("r_n1", 0, 1)
    ends = one("r_n1", 0) + one("r_n2", 1)
    return ends + _times(rows - 2, "n_i") * one("r_ni") if rows > 2 else ends


def check_concentric(
    c: Calc,
    joint: Bolting,
    demand: Q,
    plies: Sequence[Ply],
    rows: int,
    lines: int,
    pitch: Q,
    planes: int = 1,
    *,
    end_loaded: bool = True,
) -> None:
    """Every limit state of a concentrically loaded rectangular group between one or two plies."""
    bolt, holes, count = joint.bolt, joint.holes(c), rows * lines
    reach, grip = (rows - 1) * pitch if end_loaded else 0, sum(ply.t for ply in plies)
    c.strength("bolt_shear", SHEAR, "J3.6", demand, shear(c, bolt, count, planes, reach, grip))
    joint.check_slip(c, demand, count, planes)
    c.strength(
        "bearing", BEARING, "J3.10", demand, min(bearing(c, bolt, holes, p.t, p.Fu, count) for p in plies)
    )
    if torn := [tearout(c, holes, ply, rows, pitch, lines) for ply in plies if ply.end is not None]:
        c.strength("tearout", TEAROUT, "J3.10", demand, min(torn))
    if rows > 1:
        line = weakest_modes(c, bolt, holes, plies, rows, pitch, nominal_shear(c, bolt, planes, reach, grip))
        together = c.available(_times(lines, "n_l") * line, 0.75, 2.0)
        c.strength("bolt_group", N_("Bolts, each in its weakest mode"), "J3.6, J3.10", demand, together)


def check_eccentric(
    c: Calc,
    joint: Bolting,
    demand: Q,
    C: Q,
    plies: Sequence[Ply],
    spacing: Q | None,
    planes: int = 1,
    *,
    slots_turn: bool = True,
) -> None:
    """A group worth C bolts. Its forces point every way, so each bolt is given the least clear distance."""
    bolt, holes = joint.bolt, joint.holes(c)
    grip, longest = sum(ply.t for ply in plies), max(holes.along, holes.across)
    c.strength("bolt_shear", SHEAR, "J3.6", demand, shear(c, bolt, C, planes, grip=grip))
    # However a slot is cut, it lies along the force on some bolt.
    turned = f"{joint.hole}_parallel" if joint.hole.endswith("slot") and slots_turn else joint.hole
    joint.model_copy(update={"hole": turned}).check_slip(c, demand, C, planes)
    if not plies:
        return
    c.strength("bearing", BEARING, "J3.10", demand, min(bearing(c, bolt, holes, p.t, p.Fu, C) for p in plies))
    torn = []
    for ply in plies:
        gaps = ([] if ply.end is None else [ply.end - longest / 2]) + ([spacing - longest] if spacing else [])
        if gaps:
            torn.append(
                c.available(C * nominal_tearout(holes, least(*gaps).named("l_c"), ply.t, ply.Fu), 0.75, 2.0)
            )
    if torn:
        c.strength("tearout", TEAROUT, "J3.10", demand, min(torn))


def prying(c: Calc, bolt: Bolt, B: Q, t: Q, Fu: Q, a: Q, b: Q, p: Q) -> Q:
    """The tension that one bolt of available strength B can take through a flange that bends.

    b runs from the bolt to the face of the stem, a to the edge, and p is the bolt's share of the length.
    """
    db = bolt.diameter
    b1, a1 = (b - db / 2).named("b′"), (least(a, 1.25 * b) + db / 2).named("a′")
    delta, rho = (1 - hole(c, bolt).across / p).named("δ"), (b1 / a1).named("ρ")
    tc = sqrt(4 * B * b1 / (p * c.available(Fu, 0.9, 1.67))).named("t_c")
    if tc <= t:
        return (B * least((t / tc) ** 2, 1).named("Q")).named("T_c") if tc else B
    alpha = least(((tc / t) ** 2 - 1) / (delta * (1 + rho)), 1).named("α′")
    return (B * ((t / tc) ** 2 * (1 + delta * alpha)).named("Q")).named("T_c")


def least_edge(c: Calc, bolt: Bolt, hole: str = "standard", edge: str = "rolled", *, along: bool = True) -> Q:
    """J3.4, to an edge that lies along the load from the bolt (an end), or else beside it."""
    if c.has("least_edge_diameters", edge):
        distance = c.data("least_edge_diameters", edge) * bolt.diameter
    else:
        distance = c.data("least_edge", bolt.size)
    if hole == "oversize":
        distance += c.data("oversize_edge", bolt.size)
    elif "slot" in hole and hole.endswith("_parallel") == along:
        distance += 0.75 * bolt.diameter if "long" in hole else c.data("short_slot_edge", bolt.size)
    return distance.named("L_e,min")


def check_layout(
    c: Calc, joint: Bolting, t: Q, spacings: Sequence[Q], ends: Sequence[Q], sides: Sequence[Q] = ()
) -> None:
    """Spacing and edge limits, J3.3 to J3.5. `t` is the thinner outer ply."""
    bolt, holes = joint.bolt, joint.holes(c)
    if spacings:
        closest = greatest(
            c.data("bolt_spacing", "least") * bolt.diameter, bolt.diameter + min(holes.along, holes.across)
        )
        widest = least(c.data("bolt_spacing", "most") * t, c.data("bolt_spacing_cap", "spacing"))
        c.at_least("least_spacing", N_("Least bolt spacing"), "J3.3", min(spacings), closest.named("s_min"))
        c.at_most(
            "greatest_spacing", N_("Greatest bolt spacing"), "J3.5", max(spacings), widest.named("s_max")
        )
    if ends:
        limit = least_edge(c, bolt, joint.hole, joint.edge)
        c.at_least("end_distance", N_("Least end distance"), "J3.4", min(ends), limit)
    if sides:
        limit = least_edge(c, bolt, joint.hole, joint.edge, along=False)
        c.at_least("edge_distance", N_("Least edge distance"), "J3.4", min(sides), limit)
    if ends or sides:
        farthest = least(c.data("bolt_spacing", "most_edge") * t, c.data("bolt_spacing_cap", "edge"))
        c.at_most("greatest_edge", N_("Greatest edge distance"), "J3.5", max([*ends, *sides]), farthest)


def require_spacing(count: int, spacing: Q | None, hole: Q, path: str) -> None:
    if count > 1:
        require(spacing is not None and spacing > hole + 2, path, HOLES_OVERLAP)


def require_edge(distance: Q, hole: Q, path: str) -> None:
    require(distance > hole / 2 + 1, path, HOLE_OUTSIDE)
