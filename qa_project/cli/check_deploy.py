"""`steelqa check-deploy`: Django's deployment checks, and a file's round trip through the storage."""

import secrets
from argparse import ArgumentParser, Namespace

from qa_project.cli import start_django


def configure(parser: ArgumentParser) -> None:
    parser.epilog = "Exits 1 on a finding."


def run(options: Namespace) -> int:
    start_django()
    from django.core import checks

    messages = checks.run_checks(include_deployment_checks=True)
    findings = [str(one) for one in messages if one.is_serious(checks.WARNING) and not one.is_silenced()]
    findings += _storage_findings()
    print("\n".join(findings) or "The settings pass Django's checks, and the storage keeps files.")
    return 1 if findings else 0


def _storage_findings() -> list[str]:
    from django.core.files.base import ContentFile
    from django.core.files.storage import default_storage

    from qa_project.kit.storage.errors import StorageError

    word = secrets.token_hex(16)
    try:
        name = default_storage.save(f"check-{word}", ContentFile(word.encode()))
        with default_storage.open(name) as stored:
            is_same = stored.read() == word.encode()
        is_listed = name in default_storage.listdir("")[1]
        default_storage.delete(name)
    except (StorageError, FileNotFoundError) as error:
        return [f"Storage: {error}"]
    return [] if is_same and is_listed else ["Storage: a file did not come back as it was written."]
