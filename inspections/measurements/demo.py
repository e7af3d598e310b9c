"""Results with readings, on the last storey that was welded: one for each way in which they can end."""

from typing import Any

from inspections.credentials.demo import equipment
from inspections.credentials.models import KIND_FOR_METHOD
from inspections.measurements import services
from inspections.ndt.demo import Story
from inspections.ndt.models import Inspection
from inspections.ndt.services import record_result
from inspections.rules.owed import State
from inspections.welds.models import Weld
from qa_project.core.demo import Demo

ORDER = 62


def load(demo: Demo) -> None:
    def due(code: str, weld_type: str) -> list[Weld]:
        rows = Story(demo).rows(State.DUE, code=code, weld__type=weld_type, weld__inspections=None)
        return [row.weld for row in rows.reverse()[:8] if row.weld]

    def record(weld: Weld, method: str, verdict: str = "accepted", **values: Any) -> Inspection:
        used = equipment(demo, KIND_FOR_METHOD[method])
        return record_result(
            demo.inspector,
            weld,
            method=method,
            verdict=verdict,
            inspected_on=demo.day(1),
            equipment=used,
            **values,
        )

    def indication(gain: int, angle: int = 70) -> list[dict[str, Any]]:
        place = {"start": 110, "length": 15, "depth": 8, "rejectable": False}
        return [place | {"angle": angle, "gain": gain, "reference_gain": 44, "sound_path": 64}]

    fillets, grooves = due("VT", "fillet"), due("UT", "CJP")
    if len(fillets) < 3 or len(grooves) < 3:
        return
    with demo.on(1):
        record(fillets[0], "VT", readings={"leg_specified": 8, "leg_measured": 7, "undersize_length": 25})
        record(fillets[1], "VT", "rejected", defect="undercut", readings={"undercut_depth": 2.5})
        record(grooves[0], "UT", indications=indication(62))
        record(grooves[1], "UT", indications=indication(62, angle=45))
        echo = demo.words("The echo comes from the edge of the backing bar.", "پژواک از لبهٔ تسمهٔ پشت‌بند است.")
        record(grooves[2], "UT", indications=indication(48), leniency_reason=echo)
        lenient = record(
            fillets[2],
            "VT",
            readings={"leg_specified": 8, "leg_measured": 7.5, "undersize_length": 60},
            leniency_reason=demo.words(
                "It is only half a millimetre short.", "کسری بعد فقط نیم میلی‌متر است."
            ),
        )
        reason = demo.words("The design needs only 6 mm here.", "طرح در این محل فقط ۶ میلی‌متر لازم دارد.")
        services.decide(demo.engineer, lenient, approved=True, reason=reason)
