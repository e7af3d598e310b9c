import random

from design_checks import demo, queries
from design_checks.engine.registry import checks
from qa_project.core.demo import Demo


def test_the_demo_holds_an_approved_check_of_each_family(team, project):
    demo.load(
        Demo(project, team.qa, team.qc, team.engineer, team.contractor, project.today(), 2, random.Random(1))
    )
    records = list(queries.listed_checks())
    approved = {record.kind for record in records if not queries.objections_to_relying_on(record, {})}
    assert {checks()[kind].family for kind in approved} == {check.family for check in checks().values()}
    assert "rbs" in approved
    others = {(record.status, record.current.verdict) for record in records if record.status != "approved"}
    assert others == {("returned", "fail"), ("in_review", "pass")}
