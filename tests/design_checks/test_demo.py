import random

import pytest

from design_checks import demo, queries
from design_checks.engine.registry import checks, run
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


@pytest.mark.parametrize("rulebook", ["aisc-360", "ir-seismic"])
def test_the_local_details_are_sound(rulebook):
    for inputs in demo.local_details(rulebook):
        ticked = [item.id for item in run(inputs).confirmations]
        result = run(inputs | {"confirmed": ticked})
        assert result.verdict == "pass", (inputs["check"], result.governing.id, result.not_checked)
