"""The limits within which each type of moment connection is prequalified, and the check that chooses."""

from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.check import CheckInput, check
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import choice, flag, group, length, require
from design_checks.engine.limit_states import ductility
from design_checks.engine.materials import SeismicMember
from design_checks.engine.quantity import Q, greatest
from design_checks.engine.result import LimitState
from design_checks.engine.sections import Section, draw_section
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, Text

FRAMES = {
    "OMF": N_("Ordinary moment frame"),
    "IMF": N_("Intermediate moment frame"),
    "SMF": N_("Special moment frame"),
}
# Each type's name in `values`, the name it is shown by, and its chapter in AISC 358.
TYPES = {
    "RBS": ("rbs", "RBS", "358 5.3"),
    "WUF-W": ("wuf_w", "WUF-W", "358 8.3"),
    "BFP": ("bfp", "BFP", "358 7.3"),
    "WFP": ("wfp", "WFP", "Mabhas 10 (1401) 10-3-7-5"),
    "4E": ("bueep", "BUEEP", "358 6.3"),
    "4ES": ("bseep_4es", "BSEEP 4ES", "358 6.3"),
    "8ES": ("bseep_8es", "BSEEP 8ES", "358 6.3"),
}
END_PLATES = ("4E", "4ES", "8ES")
COLUMN_TREE = "tree"
SHORT_SPAN = Text("The span is too short for this beam.")
_CLAUSES = {type: about[2] for type, about in TYPES.items()} | {COLUMN_TREE: "Mabhas 10 (1401) 10-3-7-10-1"}


def _series_limit(c: Calc, p: Section, limit: Q, series: str) -> Q:
    """AISC limits depth by series, whose heavy shapes grow outwards from one depth between the flanges."""
    if p.d <= limit or p.shape == "box" or not c.has("series_web_depth", series):
        return limit
    return greatest(limit, c.data("series_web_depth", series) + 2 * p.tf).named("d_max")


class FramedBeam(CheckInput):
    frame: str = choice(N_("Frame"), FRAMES)
    beam: SeismicMember = group(N_("Beam"))
    column: SeismicMember = group(N_("Column"))
    clear_span: Q = length(N_("Clear span"), "L_cf", most=100_000)
    slab: bool | None = flag(
        N_("A structural slab is joined to the beam by shear connectors"),
        None,
        help=N_("Leave empty to be asked only where it matters."),
    )

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(not self.clear_span or self.clear_span > self.beam.section.props.d, "clear_span", SHORT_SPAN)

    @property
    def seismic(self) -> bool:
        return self.frame in FRAMES

    @property
    def ductile(self) -> bool:
        """The frame needs a prequalified connection."""
        return self.frame in ("IMF", "SMF")

    def check_steels(self, c: Calc) -> None:
        for id, title, member in (("beam", N_("Beam"), self.beam), ("column", N_("Column"), self.column)):
            with c.part(id, title):
                ductility.check_steel(c, member, self.frame, column=id == "column")
            member.confirm_low_Ry(c)

    def check_limits(self, c: Calc, type: str) -> None:
        """An ordinary frame needs no prequalified connection, so only the shapes matter there."""
        beam, column, clause = self.beam.section.props, self.column.section.props, _CLAUSES[type]
        symmetric_beam = beam.shape == "I" and beam.doubly_symmetric
        known_column = c.has("column_size_most", column.shape) and column.doubly_symmetric
        if not self.seismic:
            if not (symmetric_beam and known_column):
                raise OutOfRange(
                    Text("This check covers doubly symmetric I beams, on I, box or cruciform columns.")
                )
            return
        c.rule("beam_shape", N_("The beam is a doubly symmetric I shape"), clause, symmetric_beam)
        c.rule("column_shape", N_("The column is an I shape, a box or a cruciform"), clause, known_column)
        if not self.ductile:
            return
        listed = c.has(f"span_ratio_{self.frame}", type)
        c.rule("prequalified", N_("This code prequalifies the type for this frame"), clause, listed)
        if not listed:
            return
        self._check_beam_limits(c, type, clause)
        if known_column:
            self._check_column_limits(c, type, clause)
        if type in END_PLATES:
            self._check_end_plate_limits(c, type, clause)

    def _check_beam_limits(self, c: Calc, type: str, clause: str) -> None:
        beam, least_ratio = self.beam.section.props, c.data(f"span_ratio_{self.frame}", type)
        ratio = (self.clear_span / beam.d).named("L/d")
        c.at_least("span_to_depth", N_("Least clear span to depth"), clause, ratio, least_ratio)
        for table, value in (
            *(("beam_depth_most", beam.d), ("beam_depth_least", beam.d), ("beam_mass_most", beam.mass)),
            *(("beam_flange_most", beam.tf), ("beam_flange_least", beam.tf)),
        ):
            if not c.has(table, type):
                continue
            limit, title = c.data(table, type), c.edition.data[f"{table}.{type}"].title
            if table == "beam_depth_most" and type not in END_PLATES:
                limit = _series_limit(c, beam, limit, "W36")
            elif table == "beam_mass_most" and beam.rolled and c.code == AISC and value > limit:
                limit = limit * c.data("nominal_mass")
            (c.at_most if table.endswith("most") else c.at_least)(table, title, clause, value, limit)

    def _check_column_limits(self, c: Calc, type: str, clause: str) -> None:
        p = self.column.section.props
        box, own_row = p.shape == "box", f"{type}.{p.shape}"
        limit = c.data("column_size_most", own_row if c.has("column_size_most", own_row) else p.shape)
        size = max(p.d, p.bf) if box else p.d
        c.at_most("column_size", N_("Greatest column size"), clause, size, _series_limit(c, p, limit, "W36"))
        if type in END_PLATES:
            c.rule("open_column", N_("An end plate is bolted to an open column"), "358 6.5", not box)
        elif box and type != COLUMN_TREE:
            c.rule("built_up_box", N_("A box column is built up from plate"), clause, not p.rolled)
        if box or self.slab or not c.has("column_depth_without_slab", type):
            return
        limit = _series_limit(c, p, c.data("column_depth_without_slab", type), "W14")
        if self.slab is False:
            c.at_most("column_without_slab", N_("Greatest column depth with no slab"), clause, p.d, limit)
        elif p.d > limit:
            statement = N_(
                "A structural slab is joined to the beam by shear connectors, as so deep a column needs."
            )
            c.confirm("slab", statement, clause)

    def _check_end_plate_limits(self, c: Calc, type: str, clause: str) -> None:
        beam = self.beam.section.props
        check_end_plate_size(c, type, "bbf", "beam_width", N_("Beam flange width"), beam.bf)
        if c.has("beam_flange_advised", type, "least"):
            low, high = (c.data("beam_flange_advised", type, end) for end in ("least", "most"))
            if not low <= beam.tf <= high:
                outside = N_("The beam's flange is outside {least} to {most}, the range tested for BUEEP.")
                c.warn(Text(outside, least=low.shown, most=high.shown))
                statement = N_("The code's printed table allows this thickness of beam flange for BUEEP.")
                c.confirm("beam_flange", statement, "358 Table 6.1")
        if self.frame != "SMF" or self.slab is False:
            return
        shallowest = c.data("end_plate_beam_with_slab")
        if self.slab:
            c.at_least("beam_with_slab", N_("Least beam depth under a slab"), clause, beam.d, shallowest)
            gap = N_(
                "No shear connector is within 1.5 beam depths of the column, and the slab is 25 mm clear of it."
            )
            c.confirm("slab_gap", gap, clause)
        elif beam.d < shallowest:
            c.confirm(
                "no_slab", N_("No structural slab acts with the beam, which is too shallow for one."), clause
            )


def check_end_plate_size(c: Calc, type: str, key: str, id: str, title: str, size: Q) -> None:
    low, high = c.data("end_plate_least", type, key), c.data("end_plate_most", type, key)
    c.at_least(f"{id}_least", Text("{size}, least", size=Text(title)), "358 Table 6.1", size, low)
    c.at_most(f"{id}_most", Text("{size}, greatest", size=Text(title)), "358 Table 6.1", size, high)


def _reason(state: LimitState) -> Text:
    if not (state.demand and state.capacity):
        return Text("not met: {rule}", rule=state.title)
    value, limit = (
        (state.demand, state.capacity) if state.kind == "maximum" else (state.capacity, state.demand)
    )
    return Text(
        "{title} is {limit}, against {value}", title=state.title, limit=limit.text(), value=value.text()
    )


@check(
    "prequalification",
    N_("Which prequalified connections are allowed"),
    "moment_connection",
    example={
        "beam": {"section": {"shape": "I", "d": 800, "bf": 250, "tf": 25, "tw": 15}, "grade": "ST37"},
        "column": {"section": {"shape": "I", "d": 400, "bf": 400, "tf": 40, "tw": 25}, "grade": "ST37"},
        **{"frame": "SMF", "clear_span": 7000},
    },
)
class Prequalification(FramedBeam):
    def calculate(self, c: Calc) -> None:
        self.check_steels(c)
        allowed, conditions = {}, []
        for type, (key, name, _) in TYPES.items():
            states, asked = len(c.found.limit_states), len(c.found.confirmations)
            self.check_limits(c, type)
            # A type that is ruled out is an answer, not a failure of the design.
            reasons = [_reason(state) for state in c.found.limit_states[states:] if not state.ok]
            waiting = [item for item in c.found.confirmations[asked:] if not item.confirmed]
            del c.found.limit_states[states:], c.found.confirmations[asked:]
            allowed[key] = not reasons
            if reasons:
                c.note(Text("{type} is not allowed: {reasons}.", type=name, reasons=reasons))
                continue
            conditions.append(waiting)
            for item in waiting:
                c.note(
                    Text("{type} is allowed only if this holds: {condition}", type=name, condition=item.text)
                )
            if not waiting:
                c.note(Text("{type} is allowed.", type=name))
        c.report(**allowed)
        c.rule("any_type", N_("At least one type is allowed"), "358 2.1", any(allowed.values()))
        if conditions:
            # The answer waits only if every allowed type has a condition.
            fewest = min(conditions, key=len)
            c.found.confirmations.extend(fewest)
        c.out_of_scope(
            N_(
                "The members' compactness and bracing, and the connection itself: run the check of the chosen type."
            )
        )

    def sketch(self) -> Sketch:
        beam, column = self.beam.section.props, self.column.section.props
        return draw_section(
            column, draw_section(beam), (beam.bf + column.bf) / 2 + 0.5 * max(beam.d, column.d)
        )
