"""The limits within which each type of moment connection is prequalified, and the check that chooses."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import choice, group, length, require
from design_checks.engine.materials import SeismicMember
from design_checks.engine.quantity import Q
from design_checks.engine.result import LimitState
from design_checks.engine.sections import draw_section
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
    "WFP": ("wfp", "WFP", "Mabhas 10 (1401) 10-3-7"),
    "4E": ("bueep", "BUEEP", "358 6.3"),
    "4ES": ("bseep_4es", "BSEEP 4ES", "358 6.3"),
    "8ES": ("bseep_8es", "BSEEP 8ES", "358 6.3"),
}
END_PLATES = ("4E", "4ES", "8ES")


class FramedBeam(CheckInput):
    frame: str = choice(N_("Frame"), FRAMES)
    beam: SeismicMember = group(N_("Beam"))
    column: SeismicMember = group(N_("Column"))
    clear_span: Q = length(N_("Clear span"), "L_cf", most=100_000)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(
            self.clear_span > self.beam.section.props.d,
            "clear_span",
            Text("The span is too short for this beam."),
        )

    def check_limits(self, c: Calc, type: str) -> None:
        """An ordinary frame needs no prequalified connection, so only the shapes matter there."""
        beam, column, clause = self.beam.section.props, self.column.section.props, TYPES[type][2]
        c.rule(
            "beam_shape",
            N_("The beam is a doubly symmetric I shape"),
            clause,
            beam.shape == "I" and beam.doubly_symmetric,
        )
        c.rule(
            "column_shape",
            N_("The column is an I shape, a box or a cruciform"),
            clause,
            c.has("column_size_most", column.shape),
        )
        if self.frame == "OMF":
            return
        listed = c.has(f"span_ratio_{self.frame}", type)
        c.rule("prequalified", N_("This code prequalifies the type for this frame"), clause, listed)
        if not listed:
            return
        ratio = (self.clear_span / beam.d).named("L/d")
        c.at_least(
            "span_to_depth",
            N_("Least clear span to depth"),
            clause,
            ratio,
            c.data(f"span_ratio_{self.frame}", type),
        )
        for table, value in (
            *(("beam_depth_most", beam.d), ("beam_depth_least", beam.d), ("beam_mass_most", beam.mass)),
            *(("beam_flange_most", beam.tf), ("beam_flange_least", beam.tf)),
        ):
            if c.has(table, type):
                limit = c.at_most if table.endswith("most") else c.at_least
                limit(table, c.edition.data[f"{table}.{type}"].title, clause, value, c.data(table, type))
        if c.has("beam_flange_advised", type, "least"):
            low, high = (c.data("beam_flange_advised", type, end) for end in ("least", "most"))
            if not low <= beam.tf <= high:
                c.warn(
                    Text(
                        "The beam's flange is outside {least} to {most}, the range tested for BUEEP.",
                        least=low.shown,
                        most=high.shown,
                    )
                )
        if type in END_PLATES:
            check_end_plate_size(c, type, "bbf", "beam_width", N_("Beam flange width"), beam.bf)
            if c.code == AISC:
                c.rule(
                    "open_column",
                    N_("An end plate is bolted to an open column"),
                    "358 6.5",
                    column.shape != "box",
                )
        if c.has("column_size_most", column.shape):
            size = max(column.d, column.bf) if column.shape == "box" else column.d
            c.at_most(
                "column_size",
                N_("Greatest column size"),
                clause,
                size,
                c.data("column_size_most", column.shape),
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
        "column": {"section": {"shape": "box", "d": 600, "b": 600, "t": 40}, "grade": "ST37"},
        **{"frame": "SMF", "clear_span": 7000},
    },
)
class Prequalification(FramedBeam):
    def calculate(self, c: Calc) -> None:
        allowed = {}
        for type, (key, name, _) in TYPES.items():
            first = len(c.found.limit_states)
            self.check_limits(c, type)
            # A type that is ruled out is an answer, not a failure of the design.
            reasons = [_reason(state) for state in c.found.limit_states[first:] if not state.ok]
            del c.found.limit_states[first:]
            allowed[key] = not reasons
            c.note(
                Text("{type} is not allowed: {reasons}.", type=name, reasons=reasons)
                if reasons
                else Text("{type} is allowed.", type=name)
            )
        c.report(**allowed)
        c.rule("any_type", N_("At least one type is allowed"), "358 2.1", any(allowed.values()))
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
