from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError

from qa_project.kit.fields import MomentField


def test_any_offset_becomes_utc():
    moment = MomentField().clean("2025-03-20T23:30:00+23:00")
    assert (moment.hour, moment.minute, moment.utcoffset()) == (0, 30, timedelta(0))


@pytest.mark.parametrize("typed", ["0001-01-01T00:00:00+05:00", "9999-12-31T23:00:00-05:00"])
def test_the_ends_of_the_calendar_are_refused(typed):
    with pytest.raises(ValidationError):
        MomentField().clean(typed)
