import pytest

from tests.false_releases.yard import Yard


@pytest.fixture
def yard(project, team, run_jobs):
    return Yard(project, team, run_jobs)
