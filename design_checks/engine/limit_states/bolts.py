"""Bolts and their holes. Strengths are available strengths, of one bolt unless a count is given."""

from collections.abc import Sequence
from dataclasses import dataclass

from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import Inputs, choice, flag, group, length, require
from design_checks.engine.limit_states.twin_units import INCH, SIXTEENTH, SLACK, upper_limit
from design_checks.engine.quantity import PI, Q, given, greatest, least, sqrt
from design_checks.engine.result import BoltGroup
from qa_project.kit.messages import N_, Text

GRADES = {grade: grade for grade in ("8.8", "10.9", "A325", "A490", "4.6", "A307")}
ORDINARY_GRADES = ("4.6", "A307")
INCH_GRADES = ("A325", "A490", "A307")
# J3.1: these may not be left snug where they carry tension.
STRONGEST_GRADES = ("10.9", "A490")
DIAMETERS = (16, 20, 22, 24, 27, 30, 36)
INCH_DIAMETERS = tuple(eighths / 8 for eighths in range(4, 13))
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
WEAKEST_MODES = N_("Bolts, each in its weakest mode")


class Bolt(Inputs):
    grade: str = choice(N_("Bolt grade"), GRADES)
    diameter: Q = length(
        N_("Diameter"), "d_b", help=N_("16, 20, 22, 24, 27, 30 or 36 mm; or 1/2 to 1-1/2 in., by eighths.")
    )
    threads_excluded: bool = flag(N_("Threads are outside the shear planes"))

    def refuse_impossible(self) -> None:
        listed = any(abs(self.diameter - size) < 0.01 for size in DIAMETERS)
        sizes = Text("Bolt diameters are {sizes} mm, or 1/2 to 1-1/2 in. by eighths.", sizes=list(DIAMETERS))
        require(listed or self.inches, "diameter", sizes)
        metric = Text("Grade {grade} bolts are made in metric sizes only.", grade=self.grade)
        require(listed or self.grade in INCH_GRADES, "grade", metric)

    @property
    def inches(self) -> float | None:
        """The size of an inch bolt, which may be typed to a tenth of a millimetre."""
        return next((size for size in INCH_DIAMETERS if abs(self.diameter - size * INCH) < 0.051), None)

    @property
    def size(self) -> str:
        return f"{self.inches:g}in" if self.inches else f"M{round(self.diameter)}"

    def tabulated(self, c: Calc, table: str) -> Q:
        """This size's row of a table of holes, edges or pretension."""
        return c.data(f"{table}_inch" if self.inches else table, self.size)

    def _stress(self, c: Calc, table: str) -> Q:
        return c.data(f"{table}_inch" if self.inches and c.code == AISC else table, self.grade)

    @property
    def area(self) -> Q:
        return (PI * self.diameter**2 / 4).named("A_b")

    def Fnv(self, c: Calc) -> Q:
        return self._stress(c, "bolt_Fnv_excluded" if self.threads_excluded else "bolt_Fnv")

    def Fnt(self, c: Calc) -> Q:
        return self._stress(c, "bolt_Fnt")

    def pretension(self, c: Calc) -> Q:
        if self.grade in ORDINARY_GRADES:
            raise OutOfRange(Text("Grade {grade} bolts cannot be pretensioned.", grade=self.grade))
        return self.tabulated(c, f"pretension_{self.grade.replace('.', '')}")


@dataclass(frozen=True)
class Hole:
    """Nominal sizes along and across the load."""

    type: str
    along: Q
    across: Q
    damage: float = 2  # B4.3b: added to each size in a net area

    @property
    def net_along(self) -> Q:
        return (self.along + self.damage).named("d_n" if self.along == self.across else "d_nv")

    @property
    def net_across(self) -> Q:
        return (self.across + self.damage).named("d_n")


def hole(c: Calc, bolt: Bolt, type: str = "standard") -> Hole:
    width = bolt.tabulated(c, "hole_oversize" if type == "oversize" else "hole_standard")
    slot = bolt.tabulated(c, f"hole_{type.removesuffix('_parallel')}") if "slot" in type else width
    along, across = (slot, width) if type.endswith("_parallel") else (width, slot)
    return Hole(type, along, across, SIXTEENTH if bolt.inches and c.code == AISC else 2)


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

    def specify_bolts(
        self, c: Calc, id: str, title: str, count: int, edge: Q | None, tight: object = False, **fields: str
    ) -> None:
        """`tight` bolts are pretensioned, although the joint need not be slip-critical."""
        tight = bool(tight) and self.bolt.grade not in ORDINARY_GRADES
        specify(c, id, title, self.bolt, count, edge, fields, self.hole, self.slip_class, pretensioned=tight)

    def check_seismic_use(self, c: Calc, *, brace: bool = False) -> None:
        """AISC 341 D2.2. A brace alone may have oversize holes, and `check_slip` then asks for a faying class."""
        strong = self.bolt.grade not in ORDINARY_GRADES
        c.rule("seismic_bolts", N_("Seismic bolts are high-strength bolts"), "341 D2.2", strong)
        allowed = self.hole in ("standard", "short_slot") or (brace and self.hole == "oversize")
        c.rule("seismic_holes", N_("The type of hole is allowed in a seismic joint"), "341 D2.2", allowed)
        if brace and self.hole == "oversize":
            c.note(N_("Oversize holes are cut in one ply only."))
        if not self.slip_class:
            c.confirm("faying_surfaces", N_("The faying surfaces are of class A or better."), "341 D2.2")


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
    if hole.startswith("long_slot"):
        c.note(N_("Long slots are cut in only one of the plies that meet at each faying surface."))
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
    if joint_length > (38 * INCH if bolt.inches else 950) + SLACK:  # Table J3.2, note b
        stress = 0.833 * stress
    if bolt.grade in ORDINARY_GRADES and grip > 5 * bolt.diameter:  # note c: 1% for each step of grip
        step = SIXTEENTH if bolt.inches else 2
        stress = greatest(1 - (grip - 5 * bolt.diameter).number_in("mm") / (100 * step), 0) * stress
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
    """What the bolts bear on from one side. `end` is None where no edge lies ahead of them.

    `side` is the distance to an edge beside the line, where a moment pushes the bolts towards it.
    """

    t: Q
    Fu: Q
    end: Q | None
    side: Q | None = None


def _clear_distances(hole: Hole, ply: Ply, rows: int, pitch: Q) -> tuple[Q | None, Q | None]:
    aside = [] if ply.side is None else [ply.side - hole.across / 2]
    ahead = aside if ply.end is None else [ply.end - hole.along / 2, *aside]
    end = least(*ahead).named("l_ce") if ahead else None
    return end, least(pitch - hole.along, *aside).named("l_ci") if rows > 1 else None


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
        c.strength("bolt_group", WEAKEST_MODES, "J3.6, J3.10", demand, together)


def _check_turning_bolts(
    c: Calc, joint: Bolting, demand: Q, C: Q, plies: Sequence[Ply], planes: int, slots_turn: bool
) -> None:
    bolt, holes, grip = joint.bolt, joint.holes(c), sum(ply.t for ply in plies)
    c.strength("bolt_shear", SHEAR, "J3.6", demand, shear(c, bolt, C, planes, grip=grip))
    # However a slot is cut, it lies along the force on some bolt.
    turned = f"{joint.hole}_parallel" if joint.hole.endswith("slot") and slots_turn else joint.hole
    joint.model_copy(update={"hole": turned}).check_slip(c, demand, C, planes)
    if plies:
        crushed = min(bearing(c, bolt, holes, ply.t, ply.Fu, C) for ply in plies)
        c.strength("bearing", BEARING, "J3.10", demand, crushed)


def check_eccentric_line(
    c: Calc,
    joint: Bolting,
    demand: Q,
    C: Q,
    plies: Sequence[Ply],
    rows: int,
    pitch: Q,
    planes: int = 1,
    *,
    slots_turn: bool = True,
) -> None:
    """One line along the load, worth C bolts: C/n times the sum of each bolt's own strength (Manual part 10)."""
    _check_turning_bolts(c, joint, demand, C, plies, planes, slots_turn)
    bolt, holes, share = joint.bolt, joint.holes(c), (C / given("n", rows)).named("C/n")
    edged = [ply for ply in plies if ply.end is not None or ply.side is not None]
    if torn := [tearout(c, holes, ply, rows, pitch, share) for ply in edged]:
        c.strength("tearout", TEAROUT, "J3.10", demand, min(torn))
    sheared = nominal_shear(c, bolt, planes, grip=sum(ply.t for ply in plies))
    line = weakest_modes(c, bolt, holes, plies, rows, pitch, sheared)
    c.strength("bolt_group", WEAKEST_MODES, "J3.6, J3.10", demand, c.available(share * line, 0.75, 2.0))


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
    _check_turning_bolts(c, joint, demand, C, plies, planes, slots_turn)
    holes = joint.holes(c)
    longest = max(holes.along, holes.across)
    torn = []
    for ply in plies:
        gaps = ([] if ply.end is None else [ply.end - longest / 2]) + ([spacing - longest] if spacing else [])
        if gaps:
            torn.append(
                c.available(C * nominal_tearout(holes, least(*gaps).named("l_c"), ply.t, ply.Fu), 0.75, 2.0)
            )
    if torn:
        c.strength("tearout", TEAROUT, "J3.10", demand, min(torn))


def prying(c: Calc, bolt: Bolt, B: Q, t: Q, Fu: Q, a: Q, b: Q, p: Q, holes: Hole | None = None) -> Q:
    """The tension that one bolt of available strength B can take through a flange that bends.

    b runs from the bolt to the face of the stem, a to the edge, and p is the bolt's share of the length.
    `holes` are measured `along` the stem, and are standard unless given.
    """
    db = bolt.diameter
    b1, a1 = (b - db / 2).named("b′"), (least(a, 1.25 * b) + db / 2).named("a′")
    delta, rho = greatest(1 - (holes or hole(c, bolt)).along / p, 0).named("δ"), (b1 / a1).named("ρ")
    tc = sqrt(4 * B * b1 / (p * c.available(Fu, 0.9, 1.67))).named("t_c")
    if tc <= t:
        return (B * least((t / tc) ** 2, 1).named("Q")).named("T_c") if tc else B
    if not delta:
        return (B * ((t / tc) ** 2).named("Q")).named("T_c")
    alpha = least(((tc / t) ** 2 - 1) / (delta * (1 + rho)), 1).named("α′")
    return (B * ((t / tc) ** 2 * (1 + delta * alpha)).named("Q")).named("T_c")


def least_edge(c: Calc, bolt: Bolt, hole: str = "standard", edge: str = "rolled", *, along: bool = True) -> Q:
    """J3.4, to an edge that lies along the load from the bolt (an end), or else beside it."""
    if c.has("least_edge_diameters", edge):
        distance = c.data("least_edge_diameters", edge) * bolt.diameter
    else:
        distance = bolt.tabulated(c, "least_edge")
    if hole == "oversize":
        distance += bolt.tabulated(c, "oversize_edge")
    elif "slot" in hole and hole.endswith("_parallel") == along:
        distance += 0.75 * bolt.diameter if "long" in hole else bolt.tabulated(c, "short_slot_edge")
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
        largest = max([*ends, *sides])
        cap = upper_limit(c, largest, c.data("bolt_spacing_cap", "edge"), 6)
        farthest = least(c.data("bolt_spacing", "most_edge") * t, cap)
        c.at_most("greatest_edge", N_("Greatest edge distance"), "J3.5", largest, farthest)


def check_slot_spacing(c: Calc, joint: Bolting, pitch: Q | None, gauge: Q | None = None) -> None:
    """J3.3: slots that lie end to end keep a diameter clear. A spacing is None if no bolts lie that way."""
    holes, spacing = joint.holes(c), pitch if joint.hole.endswith("_parallel") else gauge
    if "slot" in joint.hole and spacing is not None:
        clear = (spacing - max(holes.along, holes.across)).named("l_c")
        c.at_least("slot_spacing", N_("Clear distance between slots"), "J3.3", clear, joint.bolt.diameter)


def require_spacing(count: int, spacing: Q | None, hole: Q, path: str) -> None:
    if count > 1:
        require(spacing is not None and spacing > hole + 2, path, HOLES_OVERLAP)


def require_edge(distance: Q, hole: Q, path: str) -> None:
    require(distance > hole / 2 + 1, path, HOLE_OUTSIDE)


def require_head_room(distance: Q, bolt: Bolt, path: str) -> None:
    """`distance` runs from the bolt to a stem or a leg. A structural nut is about 1.6 diameters across."""
    require(distance >= 0.8 * bolt.diameter, path, Text("There is no room for the bolt's head or nut."))
