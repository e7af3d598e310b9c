"""Drawings approved before the welding starts. Those of the upper storeys are in every other state."""

from typing import Any

from django.utils import translation

from inspections.ndt.demo import welded_storeys
from inspections.rulebook.queries import project_book
from inspections.rules.documents import ERECTION, SHOP, required_documents
from inspections.submittals import demo_sheets, packages, services
from inspections.submittals.models import Revision, Standing
from inspections.submittals.services import Submission
from qa_project.core.audit import writing
from qa_project.core.demo import Demo
from qa_project.core.models import Role

ORDER = 35
SUBMITTED, APPROVED = 174, 166  # days ago
SHEETS = {
    "SD-C": ("Columns, storey {}", "ستون‌های طبقهٔ {}", "C{0}01 TO C{0}16"),
    "SD-B": ("Beams, storey {}", "تیرهای طبقهٔ {}", "B{0}01 TO B{0}18"),
    "SD-V": ("Braces, storey {}", "مهاربندهای طبقهٔ {}", "V{0}01, V{0}02"),
    "ED-": ("Erection plan, storey {}", "پلان نصب طبقهٔ {}", "ALL OF STOREY {0}"),
}


def prepare(demo: Demo) -> None:
    lower = [_drawing(demo, sheet, storey) for storey in range(1, demo.storeys) for sheet in SHEETS]
    top_braces = [_drawing(demo, "SD-V", demo.storeys)]
    with demo.on(SUBMITTED), writing(demo.contractor, demo.project, Role.CONTRACTOR) as write:
        documents = lower + top_braces + _documents(demo, Role.CONTRACTOR)
        revisions = [services.add_revision(write, document) for document in documents]
    with demo.on(SUBMITTED), writing(demo.inspector, demo.project, Role.QA) as write:
        revisions += [services.add_revision(write, document) for document in _documents(demo, Role.QA)]
    with demo.on(APPROVED):
        services.review_many(demo.engineer, demo.project, revisions=revisions, decision=Standing.APPROVED)
        reason = demo.words("The frame has no shear studs.", "این اسکلت گل‌میخ ندارد.")
        services.exempt(demo.engineer, demo.project, kind="stud-tests", reason=reason)


def load(demo: Demo) -> None:
    top, last_welded = demo.storeys, welded_storeys(demo)
    columns, beams = (_submit(demo, 40, _drawing(demo, sheet, top)) for sheet in ("SD-C", "SD-B"))
    stiffener = demo.words(
        "The design has a 20 mm stiffener, 1320 mm above the splice.",
        "در نقشهٔ طراحی، سخت‌کننده 20 میلی‌متر است و 1320 میلی‌متر بالاتر از وصله قرار دارد.",
    )
    _review(demo, 31, columns, Standing.RETURNED, (0.285, 0.535, stiffener))
    tab = demo.words("The shear tab is 150×12 in the design.", "ورق برشی جان در نقشهٔ طراحی PL 150x12 است.")
    _review(demo, 9, beams, Standing.RETURNED, (0.152, 0.335, tab))
    _submit(demo, 19, _drawing(demo, "SD-C", top, "B"))
    _submit(demo, 4, _drawing(demo, "ED-", top))

    revised = _drawing(demo, "SD-C" if last_welded < top else "SD-V", last_welded, "B")
    revised.note = demo.words("Plates revised at the designer's request.", "ورق‌ها به درخواست طراح اصلاح شد.")
    check = demo.words(
        "Check the pieces already made against this plate.", "قطعات ساخته‌شده با این ورق مطابقت داده شود."
    )
    _review(demo, 1, _submit(demo, 5, revised), Standing.AS_NOTED, (0.285, 0.49, check))
    with demo.on(1):
        files = [_drawing(demo, sheet, top, "B").file for sheet in ("SD-B", "SD-V")]
        packages.upload(demo.contractor, demo.project, kind=SHOP, files=files)  # type: ignore[arg-type]


def _drawing(demo: Demo, sheet: str, storey: int, revision: str = "A") -> Submission:
    english, persian, marks = (text.format(storey) for text in SHEETS[sheet])
    number, is_plan = f"{sheet}{storey}", sheet == "ED-"
    return Submission(
        demo_sheets.drawing(number, revision, english, storey, marks),
        number,
        revision,
        kind=ERECTION if is_plan else SHOP,
        title=demo.words(english, persian),
        storeys=[str(storey)] if is_plan else [],
    )


def _documents(demo: Demo, party: str) -> list[Submission]:
    elsewhere = (SHOP, ERECTION, "wps", "stud-tests", "inspection-reports", "nonconformance-reports")
    required = required_documents(project_book(demo.project))
    wanted = [document for document in required if document.party == party and document.kind not in elsewhere]
    documents = []
    for index, document in enumerate(wanted, 1):
        number = f"{'QA' if party == Role.QA else 'QC'}-{index:02}"
        with translation.override(demo.project.language):
            title = translation.gettext(document.title)
        documents.append(
            Submission(demo_sheets.letter(number, document.title), number, "0", document.kind, title)
        )
    return documents


def _submit(demo: Demo, days_ago: int, submission: Submission) -> Revision:
    with demo.on(days_ago):
        return services.submit(demo.contractor, demo.project, **vars(submission))


def _review(demo: Demo, days_ago: int, revision: Revision, decision: str, pin: tuple[Any, Any, str]) -> None:
    with demo.on(days_ago):
        services.pin_comment(demo.engineer, revision, page=1, x=pin[0], y=pin[1], text=pin[2])
        services.review(demo.engineer, revision, decision=decision)
