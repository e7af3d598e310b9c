"""Chapter D of AISC 341: ductile sections, the bracing of beams, and columns."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.edition import MABHAS_1392
from design_checks.engine.inputs import choice, flag, length, load, quantity
from design_checks.engine.limit_states import ductility, plates
from design_checks.engine.members.compression import Buckling
from design_checks.engine.members.modes import uncovered
from design_checks.engine.quantity import Q
from design_checks.engine.result import ProtectedZone
from design_checks.engine.sections import draw_section
from design_checks.engine.seismic import systems
from design_checks.engine.seismic.systems import FRAMES, LEVELS, WITH_1392, Ductile, require_strength
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, LINE_LOAD
from qa_project.kit.messages import N_, Text

_COLUMN_LEVELS = {"IMF": "moderate", "SMF": "high", "SCBF": "high", "EBF": "high"}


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

    def calculate(self, c: Calc) -> None:
        self.check_ductility(c, self.ductility, self.role, self.Pu)
        for state in c.found.limit_states:
            if state.capacity:
                c.report(**{state.id.replace("_compact", "_limit"): state.capacity.value})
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
        self.check_ductility(c, self.ductility, "beam")
        if p.shape != "I" or not p.doubly_symmetric:
            raise uncovered(c, clause, p)
        self.check_brace_spacing(c, self.ductility, self.Lb)
        flange = self.flange_force(c)
        force = (c.data("beam_brace_force", "span") * flange).named("P_br")
        require_strength(c, "brace", N_("Strength of a lateral brace"), clause, force, self.brace_strength)
        ideal = 10 * flange / self.Lb
        stiffness = (ideal / 0.75 if c.lrfd else 2 * ideal).named("β_br")
        title = N_("Stiffness of a lateral brace")
        require_strength(c, "brace_stiffness", title, "App. 6.3.1b", stiffness, self.brace_stiffness)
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
    frame: str = choice(N_("Frame"), FRAMES)
    Pu: Q = load(FORCE, N_("Compression"), "P_u")
    Pu_amplified: Q = load(FORCE, N_("Compression with overstrength"), "P_uΩ")
    Tu_amplified: Q = load(FORCE, N_("Tension with overstrength"), "T_uΩ", 0)

    def calculate(self, c: Calc) -> None:
        p, Fy = self.section.props, self.yield_stress(c)
        if self.frame in _COLUMN_LEVELS:
            self.check_ductility(c, _COLUMN_LEVELS[self.frame], "column", self.Pu)
        elif c.code == MABHAS_1392:
            self.check_compact(c)
        self.check_compression(c, p, Fy, max(self.Pu, self.Pu_amplified))
        c.strength(
            "yielding", plates.YIELDING, "341 D1.4a", self.Tu_amplified, plates.tension_yielding(c, Fy, p.A)
        )
        if self.frame in ("SCBF", "EBF"):
            statement = N_(
                "The forces with overstrength follow from the expected strengths of the braces or links above."
            )
            c.confirm("capacity_limited", statement, "341 F2.3" if self.frame == "SCBF" else "341 F3.3")
        c.out_of_scope(
            N_("Axial force with bending, the column-to-beam strength ratio, splices and the base.")
        )
