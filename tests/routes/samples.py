"""What a route needs beyond the demo's first records and a made-up body, to get as far as its service."""

from dataclasses import dataclass, field, replace

from django.core.files.base import ContentFile
from django.test import Client

from design_checks.editor import check_named, example_for
from design_checks.engine.edition import MABHAS_1401
from design_checks.models import CheckBatch
from inspections.as_built.models import AsBuiltMeasurement
from inspections.bolting.models import JointCheck
from inspections.ndt.models import Inspection
from inspections.requirements.models import Requirement
from inspections.submittals.models import Package
from inspections.welds.models import Piece, Weld
from qa_project.core.models import User
from tests.design_checks.browsing import typed_on
from tests.routes.addresses import PAGES, address, first, first_id, models_of, short_name
from tests.routes.watching import SENDER
from tests.spreadsheets import as_csv


@dataclass(frozen=True)
class Sample:
    path: dict = field(default_factory=dict)
    query: dict = field(default_factory=dict)
    body: dict = field(default_factory=dict)

    def url(self, route, **changes):
        return address(route, **self.path | changes)


def sample_of(route):
    sample = SAMPLES.get(short_name(route), Sample)()
    ids = {name: first_id(model) for name, model in models_of(route).items()}
    # Short lists are quicker. This one route refuses a parameter that it does not know.
    short = {} if route.endswith("/offline/work/") else {"page_size": 3}
    return replace(sample, path=ids | sample.path, query=short | sample.query)


def body(**values):
    return lambda: Sample(
        body={name: value() if callable(value) else value for name, value in values.items()}
    )


def due(code):
    return first(Requirement, state="due", code=code)


def rbs_inputs():
    return example_for(check_named("rbs"), "ir-seismic")


def typed_check():
    client = Client()
    client.force_login(User.objects.get(username="viewer"), "django.contrib.auth.backends.ModelBackend")
    page = client.get(address(f"{PAGES}design-checks/new/rbs/"))
    return Sample(body=typed_on(page) | {"do": "save", "title": "A joint"})


def weld_log():
    return ContentFile(as_csv([["Piece mark", "Weld #"], ["C101", "90"]]), "log.csv")


def as_built():
    measured = first(AsBuiltMeasurement)
    return Sample(path={"nonconformance_id": measured.nonconformance_id})


def assignment():
    batch = first(CheckBatch, kind="forces")
    assigned = {name: batch.assignment[name] for name in ("sections", "combinations")}
    return Sample(path={"pk": batch.pk}, body=assigned)


def package_rows():
    file = first(Package).files.earliest("pk")
    return Sample(body={"rows": [{"file": file.pk, "number": "SD-NEW", "revision": "A"}]})


def offline_entry():
    repairs = due("VT").weld.repairs.count()
    values = {"weld": str(due("VT").weld_id), "code": "VT", "method": "VT", "repair": str(repairs)}
    values |= {"verdict": "rejected", "defect": "undercut", "client_id": "7" * 32}
    values |= {"inspected_on": str(due("VT").project.today())}
    return Sample(body={"kind": "weld", "seen": f"{repairs}-0", "made_by": SENDER, "values": values})


def in_the_aisc_project():
    """Only its rule book has risk categories, and it has fewer welds to judge again."""
    return Sample(path={"code": "DEMO-AISC"})


DESIGN_VALUES = {"code": MABHAS_1401, "values": {"bolt_Fnv.A490": 400}}
PIECES = body(pieces=lambda: [first_id(Piece)])
SAMPLES = {
    "page design-checks/values/*/": lambda: Sample(query={"edition": MABHAS_1401}),
    "page design-checks/new/*/": typed_check,
    "page design-checks/batches/*/columns/": lambda: Sample(path={"checkbatch_id": assignment().path["pk"]}),
    "page design-checks/batches/*/assign/": lambda: Sample(path={"checkbatch_id": assignment().path["pk"]}),
    "page nonconformances/*/as-built/": as_built,
    "page imports/new/": body(file=weld_log),
    "page inspectors/certificates/new/": body(inspector="qc"),
    "page maps/labels/": lambda: Sample(query={"q": "B101"}),
    "page materials/use/": lambda: Sample(query={"pieces": first_id(Piece)}),
    "page welds/*/photos/": lambda: Sample(path={"weld_id": first(Inspection, capacity="qa").weld_id}),
    "page bolted-joints/*/photos/": lambda: Sample(path={"boltedjoint_id": first(JointCheck).joint_id}),
    "page release/check/": lambda: Sample(query={"pieces": first_id(Piece)}),
    "page reports/new/": lambda: Sample(query={"kind": "ndt"}),
    "page rules/risk-category/": in_the_aisc_project,
    "page welds/export/": lambda: Sample(query={"q": "B101"}),
    "api bolt-verifications/": body(tensions=[200, 200, 200]),
    "api continuity-confirmations/": body(welder="W01"),
    "api design-checks/": body(inputs=rbs_inputs),
    "api design-checks/*/revise/": body(inputs=rbs_inputs),
    "api design-checks/batches/*/assign/": assignment,
    "api design-checks/batches/*/columns/": lambda: Sample(path=assignment().path, body={"force_unit": "kN"}),
    "api design-checks/calculate/": body(inputs=rbs_inputs),
    "api design-checks/values/": body(**DESIGN_VALUES),
    "api imports/": body(file=weld_log),
    "api inspections/compute/": body(method="VT", readings={"leg_specified": 6, "leg_measured": 6}),
    "api inspector-certificates/": body(inspector="qc"),
    "api map-pins/": body(weld=lambda: first_id(Weld)),
    "api materials/*/assign/": PIECES,
    "api materials/*/unassign/": PIECES,
    "api offline/entries/": offline_entry,
    "api photos/": body(inspection=lambda: first_id(Inspection)),
    "api plans/preview/": PIECES,
    "api plans/apply/": PIECES,
    "api qualifications/": body(welder="W01"),
    "api qualifications/who-may-weld/": lambda: Sample(
        query={"type": "fillet", "joint": "lap", "position": "H", "thickness": 10}
    ),
    "api releases/": PIECES,
    "api reports/": body(kind="ndt"),
    "api rulebook/risk-category/": in_the_aisc_project,
    "api submittal-packages/*/confirm/": package_rows,
    "api tags/pieces/": lambda: Sample(query={"q": "B101"}),
    "api welds/export/": lambda: Sample(query={"q": "B101"}),
}
