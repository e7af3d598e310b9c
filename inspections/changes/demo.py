"""One change approved, one refused although it adds strength, and one that waits."""

from typing import Any

from inspections.changes import services
from inspections.changes.models import Change
from inspections.submittals.demo_sheets import letter
from inspections.welds.models import Piece
from qa_project.core.demo import Demo

ORDER = 36


def load(demo: Demo) -> None:
    words = demo.words
    base_plates = _propose(
        demo,
        164,
        ["C101", "C104"],
        kind=Change.Kind.SIZE,
        title=words("Thicker base plates", "افزایش ضخامت کف‌ستون"),
        as_designed=words("Base plate 45 mm thick.", "کف‌ستون به ضخامت 45 میلی‌متر."),
        as_proposed=words("Base plate 50 mm thick.", "کف‌ستون به ضخامت 50 میلی‌متر."),
        reason=words("The mill has no 45 mm plate.", "ورق 45 میلی‌متری در بازار موجود نیست."),
    )
    _decide(demo, 158, base_plates, "approved", words("Keep the top level.", "تراز روی ورق تغییر نکند."))
    flanges = _propose(
        demo,
        120,
        ["B201", "B202", "B203"],
        kind=Change.Kind.SIZE,
        title=words("Wider beam flanges", "افزایش عرض بال تیر"),
        as_designed=words("Flanges 250 mm wide.", "بال به عرض 250 میلی‌متر."),
        as_proposed=words("Flanges 300 mm wide.", "بال به عرض 300 میلی‌متر."),
        reason=words("Flats of that width are in stock.", "تسمه با این عرض در انبار موجود است."),
    )
    refusal = words(
        "A stronger beam would move the hinge into the column.",
        "تیر قوی‌تر، مفصل پلاستیک را به ستون منتقل می‌کند.",
    )
    _decide(demo, 112, flanges, "rejected", refusal)
    _propose(
        demo,
        6,
        [f"B{demo.storeys}05"],
        kind=Change.Kind.DETAIL,
        title=words("Web opening for a duct", "بازشو در جان تیر برای عبور کانال"),
        as_designed=words("No opening in the web.", "جان تیر بدون بازشو."),
        as_proposed=words(
            "A 200 mm round opening at midspan.", "بازشوی گرد به قطر 200 میلی‌متر در وسط دهانه."
        ),
        reason=words("The duct does not fit under the beam.", "کانال از زیر تیر عبور نمی‌کند."),
    )


def _propose(demo: Demo, days_ago: int, marks: list[str], **texts: str) -> Change:
    pieces = list(Piece.objects.filter(project=demo.project, mark__in=marks))
    values: dict[str, Any] = {"design_drawing": "S-12", **texts}
    with demo.on(days_ago):
        return services.propose(demo.contractor, demo.project, pieces=pieces, **values)


def _decide(demo: Demo, days_ago: int, change: Change, decision: str, comment: str) -> None:
    reference = f"D-{300 - days_ago}"
    with demo.on(days_ago) as day:
        services.record_decision(
            demo.engineer,
            change,
            decision=decision,
            designer=demo.words("Sample Design Office", "مهندسان مشاور نمونه"),
            reference=reference,
            letter=letter(reference, "The designer's answer", [f"Change {change.number} is {decision}."]),
            decided_on=day,
            comment=comment,
        )
