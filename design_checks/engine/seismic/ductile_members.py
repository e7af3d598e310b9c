"""Chapter D of AISC 341: ductile sections, the bracing of beams, and columns."""

from collections.abc import Callable
from typing import Any

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.edition import AISC, MABHAS_1392, MABHAS_1401
from design_checks.engine.inputs import choice, flag, group, length, load, quantity, require
from design_checks.engine.limit_states import ductility, plates
from design_checks.engine.members.compression import Buckling
from design_checks.engine.members.elements import pieces
from design_checks.engine.members.shear import check_shear, check_weak_shear
from design_checks.engine.quantity import Q, least
from design_checks.engine.result import ProtectedZone
from design_checks.engine.sections import Section, draw_section
from design_checks.engine.sections.built_up import BuiltUp, ColumnSection
from design_checks.engine.seismic import systems
from design_checks.engine.seismic.systems import FRAMES, LEVELS, WITH_1392, Ductile, outside, require_strength
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, LINE_LOAD
from qa_project.kit.messages import N_, Text

_COLUMN_LEVELS = {"IMF": "moderate", "SMF": "high", "SCBF": "high", "EBF": "high"}


def _both_axes() -> Any:
    return flag(
        N_("Frames bend the column about both axes"),
        None,
        help=N_("Every wall of a box is then held to the flange limit."),
    )


class DuctileCheck(Ductile, CheckInput):
    def sketch(self) -> Sketch:
        return draw_section(self.section.props)


@check(
    "ductile_section",
    N_("Seismically compact section"),
    "seismic",
    codes=WITH_1392,
    example={"section": "IPB300", "grade": "ST37", "role": "column", "ductility": "moderate", "Pu": 1200},
)
class DuctileSection(DuctileCheck):
    role: str = choice(N_("Used as"), {"beam": N_("Beam"), "column": N_("Column"), "brace": N_("Brace")})
    ductility: str = choice(N_("Ductility"), LEVELS)
    Pu: Q | None = load(FORCE, N_("Compression"), "P_u", None)
    both_axes: bool | None = _both_axes()

    def calculate(self, c: Calc) -> None:
        self.check_ductility(c, self.ductility, self.role, self.Pu, both_axes=bool(self.both_axes))
        for state in c.found.limit_states:
            if state.capacity:
                c.report(**{state.id.replace("_compact", "_limit"): state.capacity.value})
        moderate = "OCBF" if self.role == "brace" else "IMF"
        self.check_steel(c, "SMF" if self.ductility == "high" else moderate, column=self.role == "column")
        if self.Pu:
            c.report(Ca=ductility.axial_ratio(c, self.section.props, self.limiting_stress(c), self.Pu))
        elif self.Pu is None and self.role == "column":
            c.not_checked(N_("A column's web limit falls with its compression: give the force."))
        c.out_of_scope(N_("The member's strength."))


@check(
    "seismic_beam",
    N_("Ductile beam and its lateral bracing"),
    "seismic",
    codes=WITH_1392,
    example={
        **{"section": {"shape": "I", "d": 490, "bf": 300, "tf": 20, "tw": 12}, "grade": "ST37"},
        **{"ductility": "high", "Lb": 2500, "brace_strength": 60, "hinge_brace_strength": 150},
        **{"brace_stiffness": 15_000, "confirmed": ["both_flanges", "protected_zone"]},
    },
)
class SeismicBeam(DuctileCheck):
    ductility: str = choice(
        N_("Ductility"), LEVELS, help=N_("Moderate in an intermediate moment frame, high in a special one.")
    )
    Lb: Q = length(N_("Spacing of the lateral braces"), "L_b", least=100)
    brace_strength: Q | None = quantity(FORCE, N_("Strength of a lateral brace"), "P_c", None)
    brace_stiffness: Q | None = quantity(LINE_LOAD, N_("Stiffness of a lateral brace"), "β", None)
    hinge_brace_strength: Q | None = quantity(FORCE, N_("Strength of the brace at the hinge"), "P_ch", None)
    slab_braces_hinge: bool = flag(N_("A structural slab braces the hinge"))
    hinge_distance: Q | None = length(
        N_("Column face to the plastic hinge"),
        "S_h",
        None,
        least=0,
        help=N_("For the protected zone of the 1392 edition."),
    )

    def calculate(self, c: Calc) -> None:
        p, clause = self.section.props, "341 D1.2a"
        self.check_steel(c, "SMF" if self.ductility == "high" else "IMF")
        self.check_ductility(c, self.ductility, "beam")
        if p.shape != "I" or not p.doubly_symmetric:
            raise outside(c, clause, p)
        self.check_brace_spacing(c, self.ductility, self.Lb)
        flange = self.flange_force(c)
        force = (c.data("beam_brace_force", "span") * flange).named("P_br")
        require_strength(c, "brace", N_("Strength of a lateral brace"), clause, force, self.brace_strength)
        stiffness = systems.brace_stiffness(c, flange, self.Lb)
        title = N_("Stiffness of a lateral brace")
        require_strength(c, "brace_stiffness", title, clause, stiffness, self.brace_stiffness)
        if self.ductility == "high" and self.slab_braces_hinge:
            c.confirm(
                "slab",
                N_("The connection's prequalification lets this slab replace the brace at the hinge."),
                "341 E3.4b",
            )
        elif self.ductility == "high":
            force = (c.data("beam_brace_force", "hinge") * flange).named("P_bh")
            title = N_("Strength of the brace at the hinge")
            require_strength(c, "hinge_brace", title, "341 D1.2c", force, self.hinge_brace_strength)
        statement = N_("Both flanges are braced, and also near point loads and changes of section.")
        c.confirm("both_flanges", statement, clause)
        self._protect(c)
        c.out_of_scope(N_("The member's strength."))

    def _protect(self, c: Calc) -> None:
        systems.confirm_protected_zone(c)
        if c.code != MABHAS_1392:
            c.out_of_scope(N_("The length of the protected zone, which the moment connection's check gives."))
        elif self.hinge_distance is None:
            c.not_checked(N_("The length of the protected zone: give the place of the hinge."))
        else:
            end, title = (
                (self.hinge_distance + self.section.props.d / 2).named("L_pz"),
                Text("Protected zone of the beam"),
            )
            c.step(title, "341 D1.3", end)
            c.report(protected_zone=end)
            c.found.protected_zones.append(ProtectedZone(id="hinge", title=title, end=end))


@check(
    "seismic_column",
    N_("Column of a seismic frame"),
    "seismic",
    codes=WITH_1392,
    example={
        **{"section": {"shape": "box", "d": 400, "b": 400, "t": 25}, "grade": "ST37", "frame": "SCBF"},
        **{"KLx": 3500, "KLy": 3500, "Pu": 3000, "Pu_amplified": 6200, "Tu_amplified": 2400},
        "confirmed": ["capacity_limited"],
    },
)
class SeismicColumn(Buckling, DuctileCheck):
    section: ColumnSection = group(N_("Section"))
    frame: str = choice(N_("Frame"), FRAMES)
    Pu: Q = load(FORCE, N_("Compression"), "P_u")
    Pu_amplified: Q = load(FORCE, N_("Compression with overstrength"), "P_uΩ")
    Tu_amplified: Q = load(FORCE, N_("Tension with overstrength"), "T_uΩ", 0)
    height: Q | None = length(
        N_("Storey height"), "H", None, least=1000, help=N_("For the least shear strength of Mabhas 10.")
    )
    both_axes: bool | None = _both_axes()

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        both = self.connectors and self.section.cover_width
        require(not both, "connectors", Text("Give either battens or cover plates."))

    def calculate(self, c: Calc) -> None:
        p, Fy = self.section.props, self.yield_stress(c)
        compression = max(self.Pu, self.Pu_amplified)
        self.check_steel(c, self.frame, column=True)
        if pieces(p) == 2:
            self._check_pair(c, p)
        if self.frame in _COLUMN_LEVELS:
            level = _COLUMN_LEVELS[self.frame]
            self.check_ductility(c, level, "column", compression, both_axes=bool(self.both_axes))
        elif c.code == MABHAS_1392:
            self.check_compact(c)
        elif c.code == MABHAS_1401 and self.frame == "OMF":
            ductility.check_compact_flanges(c, p, Fy, both_axes=bool(self.both_axes))
        self.check_compression(c, p, Fy, compression)
        c.strength(
            "yielding", plates.YIELDING, "341 D1.4a", self.Tu_amplified, plates.tension_yielding(c, Fy, p.A)
        )
        if c.code == MABHAS_1401:
            self._check_plastic_shear(c, p, Fy)
        if self.height and max(self.KLx, self.KLy) < self.height / 2:
            statement = N_("The column is braced within the storey, as these effective lengths need.")
            c.confirm("effective_length", statement, "App. 7.2")
        if self.Pu_amplified < self.Pu:
            statement = N_("The compression with overstrength is indeed below that of another combination.")
            c.confirm("amplified_is_lower", statement, "341 D1.4a")
        if self.frame in ("SCBF", "EBF"):
            statement = N_(
                "The forces with overstrength follow from the expected strengths of the braces or links above."
            )
            c.confirm("capacity_limited", statement, "341 F2.3" if self.frame == "SCBF" else "341 F3.3")
        c.out_of_scope(
            N_("Axial force with bending, the column-to-beam strength ratio, splices and the base.")
        )

    def _check_pair(self, c: Calc, p: Section) -> None:
        covered = isinstance(p, BuiltUp) and p.cover
        if c.code == MABHAS_1401 and self.frame in ("IMF", "SMF"):
            whole = isinstance(p, BuiltUp) and not (self.connectors or (p.gap and not covered))
            c.rule("one_piece", N_("The column is not battened from several sections"), "341 E2.5a", whole)
            if covered:
                c.confirm("continuous_welds", N_("The cover plates' welds are continuous."), "341 E2.5a")
        if not isinstance(p, BuiltUp):
            return
        if p.gap and not covered and c.code == AISC:
            c.not_checked(
                N_("AISC covers open sides with lacing or perforated plates, not with battens alone.")
            )
        if p.gap and not covered and self.both_axes:
            c.not_checked(N_("A battened column that a frame bends about its open axis."))
        statement = N_(
            "What joins the two sections passes the check of a built-up member, under the forces with overstrength."
        )
        c.confirm("pair_plates", statement, "E6.2")

    def _check_plastic_shear(self, c: Calc, p: Section, Fy: Q) -> None:
        """With a hinge at each end, the column must not yield in shear first."""
        height = self.height or least(self.KLx, self.KLy).named("H")
        axes: list[tuple[str, str, Q, Callable[[Calc, Section, Q, Q], tuple[Q, Q]]]]
        axes = [("plastic", N_("With hinges at both ends"), p.Zx, check_shear)]
        if self.both_axes:
            axes.append(("plastic_weak", N_("With hinges about the weak axis"), p.Zy, check_weak_shear))
        for id, title, Z, check_axis in axes:
            shear = (2 * Fy * Z / (c.alpha_s * height)).named("V_r")
            if not self.height and shear > check_axis(Calc(c.edition, c.method, E=c.E), p, Fy, shear)[1]:
                # The shorter effective length is only a cautious stand-in, so it cannot fail the column.
                c.not_checked(N_("The column's shear with hinges at both ends: give the storey height."))
                continue
            with c.part(id, title):
                c.step(N_("Required strengths"), "Mabhas 10 (1401) 10-3-2-9-2", shear)
                check_axis(c, p, Fy, shear)
