import pytest

from inspections.requirements.services import recompute
from tests.certifying import certify


@pytest.fixture
def team(team, project):
    """With certified inspectors. Whatever a test does, the stored rows must agree with the records."""
    team.certificate = certify(project, team.qa)
    certify(project, team.qc)
    yield team
    assert recompute(project) == 0
