"""Ids that no form field looks up: inside JSON, inside a word, or in a field's name.

Each case takes `pick`, which is given the id of one of the project's own records. The request must succeed
when `pick` returns that id, and be refused when it returns the twin's.
"""

from dataclasses import replace

from inspections.bolting.models import BoltedJoint
from inspections.credentials.models import Equipment
from inspections.maps.models import MapPin
from inspections.release.models import Release
from inspections.submittals.models import Revision
from inspections.welds.models import Piece
from tests.routes import samples
from tests.routes.addresses import first, first_id
from tests.routes.samples import Sample, due

# Fields that could hold an id unknown to their form, and that a case below tries.
TRIED = {
    "AssignmentForm.frames",
    "AssignmentForm.sections",
    "AfterWeldingForm.exceptions",
    "BeforeWeldingForm.exceptions",
    "OfflineEntryForm.values",
    "PackageConfirmationForm.rows",
    "PackageRowForm.file",
    "PrintForm.ids",
    "ReportRequestForm.parameters",  # each kind's own form is tried
    "ReportRequestForm.subject",
}
# Fields, and kinds of field, that hold none. The twins have the same marks and stamps as the demo's records,
# so a search by those that forgets the project fetches a twin.
HOLD_NO_ID = {
    *("FingerprintsField", "IndicationsField", "MarksField", "PairsField", "StampsField", "TensionsField"),
    *("VisualReadingsField", "CalculationForm.inputs", "CorrectedCellsForm.cells", "ValuesForm.values"),
    *("OfflineEntryForm.downloaded_at", "OfflineEntryForm.made_at", "OfflineEntryForm.sent_at"),
    "FrameColumnsForm.columns",
    *("PinnedCommentForm.page", "ReviewForm.revision", "SeenForm.revision", "UnrecordedDecisionForm.count"),
    "ReaffirmForm.revision",
}


def offline_weld(pick):
    entry = samples.offline_entry().body
    return Sample(body=entry | {"values": entry["values"] | {"weld": str(pick(due("VT").weld_id))}})


def offline_equipment(pick):
    entry, gauge = samples.offline_entry().body, first_id(Equipment, kind=Equipment.Kind.GAUGE)
    return Sample(body=entry | {"values": entry["values"] | {"equipment": str(pick(gauge))}})


def offline_joint(pick):
    entry, joint = samples.offline_entry().body, BoltedJoint.objects.get(pk=due("after-bolting").subject_id)
    values = {
        "client_id": entry["values"]["client_id"],
        "joint": str(pick(joint.pk)),
        "stage": "after-bolting",
        "tightening": "1",
        "day": entry["values"]["inspected_on"],
        "task-joint-verdict": "passed",
    }
    return Sample(body=entry | {"kind": "bolts", "seen": "1-0", "values": values})


def assigned(name, key):
    def case(pick):
        sample = samples.assignment()
        (check_id,) = sample.body["sections"].values()
        return replace(sample, body=sample.body | {"sections": {}} | {name: {key: pick(check_id)}})

    return case


def assigned_on_the_page(pick):
    sample = samples.assignment()
    (check_id,) = sample.body["sections"].values()
    body = {"combinations": sample.body["combinations"], "section-0": pick(check_id)}
    return Sample(path={"checkbatch_id": sample.path["pk"]}, body=body)


def package_row(pick):
    (row,) = samples.package_rows().body["rows"]
    return Sample(body={"rows": [row | {"file": pick(row["file"])}]})


def package_row_on_the_page(pick):
    (row,) = samples.package_rows().body["rows"]
    typed = row | {"file": pick(row["file"]), "take": "on"}
    return Sample(body={f"{row['file']}-{name}": value for name, value in typed.items()})


def exception(code, **fault):
    def case(pick):
        weld_id = due(code).weld_id
        return Sample(body={"welds": [weld_id], "exceptions": {pick(weld_id): fault | {"note": "Too wide."}}})

    return case


def exception_on_the_page(pick):
    row = due("before-welding")
    typed = {"note": "Too wide.", "failed": "groove-fit-up"}
    body = {"welds": [row.weld_id]} | {f"{name}-{pick(row.weld_id)}": value for name, value in typed.items()}
    return Sample(path={"piece_id": row.piece_id}, body=body)


def report_subject(pick):
    return Sample(body={"kind": "release-note", "subject": pick(first_id(Release))})


def report_subject_on_the_page(pick):
    return Sample(query={"kind": "weld-map", "subject": pick(_pin().revision_id)})


def pinned(pick):
    pin = _pin()
    body = {"item": f"weld:{pick(pin.weld_id)}", "x": "0.5", "y": "0.5"}
    return Sample(path={"revision_id": pin.revision_id}, body=body)


def _pin():
    return first(MapPin, weld__isnull=False)


def accepted_with_one_tap(pick):
    return Sample(body={"accept": pick(due("UT").pk)})


def compared_revision(pick):
    later = first(Revision, sequence=2)
    earlier = later.submittal.revisions.earliest("pk")
    return Sample(path={"revision_id": later.pk}, query={"against": pick(earlier.pk)})


def printed_tags(pick):
    return Sample(query={"ids": pick(first_id(Piece)), "q": ""})


CASES = [
    ("POST", "api offline/entries/", offline_weld),
    ("POST", "api offline/entries/", offline_equipment),
    ("POST", "api offline/entries/", offline_joint),
    ("POST", "api design-checks/batches/*/assign/", assigned("sections", "IPE300")),
    ("POST", "api design-checks/batches/*/assign/", assigned("frames", "B1")),
    ("POST", "page design-checks/batches/*/assign/", assigned_on_the_page),
    ("POST", "api submittal-packages/*/confirm/", package_row),
    ("POST", "page submittals/packages/*/", package_row_on_the_page),
    ("POST", "api checklist-records/before-welding/", exception("before-welding", failed=["groove-fit-up"])),
    ("POST", "api checklist-records/after-welding/", exception("VT", failed=["size"])),
    ("POST", "page checklists/pieces/*/before-welding/", exception_on_the_page),
    ("POST", "api reports/", report_subject),
    ("POST", "page reports/new/", report_subject_on_the_page),
    ("POST", "page maps/*/place/", pinned),
    ("POST", "page work/", accepted_with_one_tap),
    ("GET", "page submittals/revisions/*/", compared_revision),
    ("GET", "api tags/pieces/", printed_tags),
]
