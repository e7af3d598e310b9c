"""What the simple beam connections share: the beam's end, and the member that carries it."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput
from design_checks.engine.connections import drawing
from design_checks.engine.inputs import choice, group, length, load, require
from design_checks.engine.limit_states import forces, plates
from design_checks.engine.limit_states.bolts import Hole
from design_checks.engine.limit_states.copes import Cope
from design_checks.engine.limit_states.twin_units import SLACK
from design_checks.engine.materials import Material, Member
from design_checks.engine.quantity import Q
from design_checks.engine.sections import Section
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE
from qa_project.kit.messages import N_, Text

FACES = {"flange": N_("Flange, or wall of a box"), "web": N_("Web")}
TOO_DEEP = Text("This does not fit within the beam's web.")


def encroachment(p: Section) -> float:
    """How near the flange a plate can lie flat on the web: it may ride halfway up the root fillet."""
    return float(p.r) / 2


class Support(Member):
    face: str = choice(N_("Connected face"), FACES, "flange")

    @property
    def thickness(self) -> Q:
        return (self.section.props.tw if self.face == "web" else self.section.props.tf).named("t_sup")

    @property
    def flexible(self) -> bool:
        """Nothing stands behind the middle of the face."""
        return self.face == "web" or self.section.props.shape in ("box", "channel")

    @property
    def width(self) -> Q | None:
        """None for a web, which may be a girder's and run on."""
        return None if self.face == "web" else self.section.props.bf

    def has_room(self, width: float, height: float) -> bool:
        """A web is a column's, which limits the width, or a girder's, which limits the height."""
        p = self.section.props
        if self.face != "web":
            return width <= p.bf + SLACK
        return min(width, height) <= (p.d if p.shape == "box" else p.d - p.tf - p.tf_bottom) + SLACK


class BeamEnd(CheckInput):
    beam: Member = group(N_("Beam"))
    support: Support = group(N_("Supporting member"))
    setback: Q = length(N_("Gap at the beam's end"), "g_o", 15, least=0, most=500)
    Vu: Q = load(FORCE, N_("Shear"), "V_u")

    def check_members(self, c: Calc) -> None:
        self.beam.section.props.require_shape("I", "channel")
        self.support.section.props.require_shape("I", "box", "cruciform", "channel")
        c.out_of_scope(
            N_("Axial force in the beam, a beam on the other side of a web, and the members' own strength.")
        )

    def draw_members(self, reach: float, cope: Cope | None = None) -> Sketch:
        s, p, t = Sketch(), self.beam.section.props, self.support.thickness
        end = max(float(reach), float(self.setback + cope.length) if cope else 0) + 0.6 * p.d
        s.rect(-t, -p.d, t, 1.7 * p.d, "cut")
        drawing.beam(s, p, self.setback, end, cope)
        s.dim_y([-p.d / 2, p.d / 2], end)
        s.arrow(end - 0.25 * p.d, p.d / 2, -90, "Vu", push=True)
        return s


class WebConnection(BeamEnd):
    cope: Cope | None = group(N_("Cope"), None)
    top: Q | None = length(
        N_("Top of the beam to the top of the plate or angles"),
        "d_t",
        None,
        help=N_("Leave empty to centre them on the web."),
    )

    @property
    def depth(self) -> Q:
        """Of the plate or the angles."""
        raise NotImplementedError

    @property
    def drop(self) -> Q:
        p, cope = self.beam.section.props, self.cope
        upper, lower = (cope.top, cope.bottom or p.k) if cope else (p.k, p.k)
        return self.top or ((p.d + upper - lower - self.depth) / 2).named("d_t")

    @property
    def level(self) -> float:
        """Of the connection's centre, above the beam's."""
        return float(self.beam.section.props.d / 2 - self.drop - self.depth / 2)

    def refuse_misfit(self, path: str, margin: float = 0) -> None:
        """`margin` is what a weld needs above and below."""
        p, cope = self.beam.section.props, self.cope
        if cope:
            cope.refuse_misfit(p)
        upper = cope.top if cope else p.tf + encroachment(p)
        lower = cope.bottom if cope and cope.bottom else p.tf_bottom + encroachment(p)
        room = min(self.drop - upper, p.d - lower - self.depth - self.drop)
        require(room >= margin - SLACK, "top" if self.top else path, TOO_DEEP)

    def check_beam(self, c: Calc) -> None:
        self.check_members(c)
        p, steel = self.beam.section.props, self.beam.material(c)
        c.at_least("depth", N_("Least depth for stability in erection"), "Manual 10", self.depth, p.h / 2)
        with c.part("beam", N_("Beam")):
            if not self.cope:
                c.strength("shear", plates.SHEAR_YIELDING, "G2.1", self.Vu, forces.web_shear(c, p, steel.Fy))
                return
            area = self.cope.remaining(p) * p.tw
            c.strength(
                "shear", plates.SHEAR_YIELDING, "J4.2", self.Vu, plates.shear_yielding(c, steel.Fy, area)
            )
            beyond = forces.web_shear(c, p, steel.Fy)
            c.strength("web_shear", N_("Shear beyond the cope"), "G2.1", self.Vu, beyond)
            moment = (self.Vu * (self.setback + self.cope.length)).named("M_u")
            c.strength(
                "cope",
                N_("Bending and buckling at the cope"),
                "Manual 9",
                moment,
                self.cope.flexure(c, p, steel),
            )

    def check_bolted_cope(self, c: Calc, hole: Hole, rows: int, pitch: Q, end: Q, side: Q) -> Q | None:
        """Returns the distance from the top bolt to the cope. `end` is that bolt's from the plate's top."""
        if not self.cope:
            return None
        p, steel = self.beam.section.props, self.beam.material(c)
        above = (self.drop + end - self.cope.top).named("L_ev")
        with c.part("beam", N_("Beam")):
            net = (self.cope.remaining(p) - rows * hole.net_along) * p.tw
            c.strength(
                "rupture", plates.SHEAR_RUPTURE, "J4.2", self.Vu, plates.shear_rupture(c, steel.Fu, net)
            )
            block = line_block_shear(c, steel, p.tw, hole, rows, pitch, above, side)
            c.strength("block_shear", plates.BLOCK_SHEAR, "J4.3", self.Vu, block)
        return above


def line_block_shear(c: Calc, steel: Material, t: Q, hole: Hole, rows: int, pitch: Q, end: Q, side: Q) -> Q:
    """Along one line of bolts, and across to the edge beside it."""
    gross, net = plates.bolted_shear_plane(end, rows, pitch, hole.net_along)
    return plates.block_shear(c, steel, gross * t, net * t, (side - hole.net_across / 2) * t)


def check_ply_bending(c: Calc, moment: Q, steel: Material, depth: Q, t: Q, reach: Q) -> Q:
    """A plate or an angle's leg that stands `reach` out from its support. Returns the available moment."""
    bending = plates.flexure(c, steel.Fy, depth, t, reach, 1.84)
    c.strength("flexure", plates.FLEXURE, "F11", moment, bending)
    return bending


def check_bolted_ply(
    c: Calc, shear: Q, steel: Material, t: Q, hole: Hole, rows: int, pitch: Q, end: Q, side: Q
) -> None:
    """A plate or angle legs in shear, with one line of bolts."""
    depth = (2 * end + (rows - 1) * pitch).named("l")
    c.strength(
        "yielding", plates.SHEAR_YIELDING, "J4.2", shear, plates.shear_yielding(c, steel.Fy, depth * t)
    )
    net = (depth - rows * hole.net_along) * t
    c.strength("rupture", plates.SHEAR_RUPTURE, "J4.2", shear, plates.shear_rupture(c, steel.Fu, net))
    c.strength(
        "block_shear",
        plates.BLOCK_SHEAR,
        "J4.3",
        shear,
        line_block_shear(c, steel, t, hole, rows, pitch, end, side),
    )
