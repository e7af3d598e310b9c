from zipfile import ZipFile

from django.db import transaction

from qa_project.accounts import two_step
from qa_project.core import archives
from qa_project.core.models import User
from tests.projects import make_project
from tests.signing_in import KEY, code_at
from tests.storing import as_if_migrated


def test_the_second_step_survives_a_restore_and_stays_out_of_an_export(db, settings, tmp_path):
    as_if_migrated(settings)
    settings.OTP_TOTP_SYNC = False
    with transaction.atomic():
        project = make_project()
        recovery_codes = two_step.switch_on(User.objects.get(), KEY, code_at(0), session_key=None)
        archives.write_backup(tmp_path / "backup.zip")
        archives.write_export(tmp_path / "export.zip", project)
        transaction.set_rollback(True)
    with ZipFile(tmp_path / "export.zip") as export:
        assert [name for name in export.namelist() if "accounts" in name or "otp" in name] == []
        assert not any(KEY.encode() in export.read(name) for name in export.namelist())
    archives.restore(tmp_path / "backup.zip")
    assert two_step.verify(User.objects.get(), code_at(1)) is False
    assert two_step.verify(User.objects.get(), recovery_codes[0]) is True
