"""A PAdES signature from the installation's certificate."""

from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path

from qa_project.kit.messages import InputError, Text


def sign(pdf: bytes, certificate: Path, password: str = "") -> bytes:
    """`certificate` is a PKCS#12 file. One that cannot sign is an error, never an unsigned document."""
    # Imported late: it is slow to load, and most installations have no certificate.
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    try:
        signer = signers.SimpleSigner.load_pkcs12_data(
            certificate.read_bytes(), (), password.encode() or None
        )
    except (OSError, ValueError, AttributeError) as error:  # the last: a file with no key in it
        raise InputError(
            Text(
                "The signing certificate cannot be read. Ask the administrator to check it and its password."
            )
        ) from error
    validity = signer.signing_cert
    if not validity.not_valid_before <= datetime.now(UTC) <= validity.not_valid_after:
        raise InputError(
            Text("The signing certificate is not valid today. Ask the administrator to renew it.")
        )
    about = signers.PdfSignatureMetadata(field_name="SteelQA", subfilter=fields.SigSeedSubFilter.PADES)
    signed = BytesIO()
    signers.sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf)), about, signer=signer, output=signed)
    return signed.getvalue()
