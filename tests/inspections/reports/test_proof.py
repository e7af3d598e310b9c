import io
from datetime import UTC, datetime, timedelta

import pytest
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from django.test import Client
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from inspections.reports import queries, services
from qa_project.core.errors import Conflict, Forbidden

pytestmark = pytest.mark.usefixtures("add_kind")


def public_page(report):
    return Client().get(f"/verify/{report.token}/")


def test_the_public_page_confirms_and_reveals_nothing_else(project, team, issue):
    report = issue()
    page = public_page(report)
    for shown in ("Genuine and current.", "MEM-0001", "Memo", report.snapshot.attachment.sha256):
        assert shown in page.text
    for hidden in (project.name, team.qa.username, "/p/"):
        assert hidden not in page.text
    assert "no-store" in page["Cache-Control"]


def test_an_unknown_or_unissued_link_confirms_nothing(project, team):
    waiting = services.request_report(team.qa, project, "memo")
    for page in (public_page(waiting), Client().get("/verify/unknown/")):
        assert page.status_code == 404
        assert "No document was issued" in page.text
        assert "MEM-" not in page.text


def test_a_kind_decides_whether_it_is_still_current(add_kind, issue):
    report = issue()
    add_kind(still_current=lambda snapshot: snapshot.report != report)
    assert "no longer current" in public_page(report).text
    assert "Genuine and current." in public_page(issue()).text


def test_a_revision_supersedes_only_once_it_is_issued(project, team, issue, run_jobs):
    report = issue()
    revision = services.revise_report(team.engineer, report)
    assert "Genuine and current." in public_page(report).text
    with pytest.raises(Conflict, match="MEM-0002"):
        services.revise_report(team.qa, report)
    run_jobs()
    assert "A later revision supersedes it." in public_page(report).text
    assert list(queries.issued_reports(project)) == [revision]


def test_withdrawal_is_public_but_its_reason_is_not(project, team, issue, api_as):
    report = issue(by=team.qc)
    for action in (services.revise_report, lambda *given: services.withdraw_report(*given, "Unwelcome")):
        with pytest.raises(Forbidden):
            action(team.contractor, report)
    address, api = f"/api/v1/projects/P/reports/{report.pk}/withdraw/", api_as(team.qc)
    assert api.post(address, {}).status_code == 400
    assert api.post(address, {"reason": "Wrong storey"}).data["standing"] == "withdrawn"
    assert api.post(address, {"reason": "Again"}).status_code == 409
    assert "Withdrawn by its issuer" in public_page(report).text
    assert "Wrong storey" not in public_page(report).text
    assert not queries.issued_reports(project)


@pytest.fixture
def install_certificate(settings, tmp_path):
    def install(days_left=1):
        key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
        name = x509.Name.from_rfc4514_string("CN=Test installation")
        usage = x509.KeyUsage(True, True, False, False, False, True, False, False, False)
        certificate = (
            x509.CertificateBuilder(name, name, key.public_key(), 1)
            .not_valid_before(now - timedelta(days=5))
            .not_valid_after(now + timedelta(days=days_left))
            .add_extension(usage, critical=True)
            .sign(key, hashes.SHA256())
        )
        lock = serialization.BestAvailableEncryption(b"phrase")
        (path := tmp_path / "signer.p12").write_bytes(
            pkcs12.serialize_key_and_certificates(b"signer", key, certificate, None, lock)
        )
        settings.SIGNING_CERTIFICATE, settings.SIGNING_PASSWORD = str(path), "phrase"
        return Certificate.load(certificate.public_bytes(serialization.Encoding.DER))

    return install


def test_with_a_certificate_the_whole_file_is_signed(issue, install_certificate):
    assert not issue().snapshot.is_signed
    trusted = ValidationContext(trust_roots=[install_certificate()], allow_fetching=False)
    snapshot = issue().snapshot

    (signature,) = PdfFileReader(io.BytesIO(snapshot.attachment.read())).embedded_signatures
    status = validate_pdf_signature(signature, trusted)
    assert snapshot.is_signed
    assert (status.intact, status.trusted, status.coverage) == (
        True,
        True,
        SignatureCoverageLevel.ENTIRE_FILE,
    )


@pytest.mark.parametrize(
    ("days_left", "change", "reason"),
    [
        (-1, {}, "not valid today"),
        (1, {"SIGNING_PASSWORD": "wrong"}, "cannot be read"),
        (1, {"SIGNING_CERTIFICATE": "missing.p12"}, "cannot be read"),
    ],
)
def test_a_certificate_that_cannot_sign_fails_the_report(
    issue, install_certificate, settings, days_left, change, reason
):
    install_certificate(days_left)
    for name, value in change.items():
        setattr(settings, name, value)
    report = issue()
    assert queries.snapshot_of(report) is None
    assert reason in report.job.error["text"]
