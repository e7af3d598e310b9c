from types import SimpleNamespace

import pytest

from qa_project.accounts import two_step
from tests.signing_in import KEY, code_at


@pytest.fixture
def enrolled(team, settings):
    """team.qa with two-step sign-in on. The present code is spent, and `code_at(1)` is the next."""
    settings.OTP_TOTP_SYNC = False  # else a step that ends just now would count as the phone's drift
    codes = two_step.switch_on(team.qa, KEY, code_at(0), session_key=None)
    return SimpleNamespace(user=team.qa, recovery_codes=codes)
