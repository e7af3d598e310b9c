"""The engineer's rule settings. Each one judges the whole project again before it commits."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from inspections.requirements.refresh import refresh_project
from inspections.rulebook.models import ProjectRules
from inspections.rulebook.queries import project_book, published_book, settings_of
from inspections.rules import amend
from inspections.rules.book import load_book
from inspections.rules.tables import changed_cells, with_cells
from qa_project.core.audit import Write, writing
from qa_project.core.models import Project, Role, User
from qa_project.kit import clock
from qa_project.kit.messages import InputError, Text


@contextmanager
def _amending(user: User, project: Project) -> Iterator[tuple[Write, ProjectRules]]:
    with writing(user, project, Role.ENGINEER) as write:
        rules = settings_of(project)
        rules.save()
        before = project_book(project)
        yield write, rules
        if project_book(project) != before:
            refresh_project(write)


def set_risk_category(user: User, project: Project, *, risk_category: str, reason: str) -> None:
    with _amending(user, project) as (write, rules):
        load_book(project.rulebook, risk_category)
        write.change("rules.changed", rules, {"risk_category": risk_category}, reason=reason)


def tighten_rule(user: User, project: Project, code: str, **changes: Any) -> None:
    with _amending(user, project) as (write, rules):
        rule = published_book(rules).rule(code)
        if rule is None:
            raise InputError(Text("The rule book has no rule {code}.", code=code))
        amend.refuse_looser_rule(rule, changes)
        write.change("rules.changed", rules, {"tightened": rules.tightened | {code: _storable(changes)}})


def tighten_reduction(user: User, project: Project, **changes: Any) -> None:
    with _amending(user, project) as (write, rules):
        amend.refuse_looser_reduction(published_book(rules).reduction, changes)
        write.change("rules.changed", rules, {"reduction": _storable(changes)})


def add_rule(
    user: User, project: Project, *, method: str, rate: int, clause: str, type: str = "", connection: str = ""
) -> str:
    with _amending(user, project) as (write, rules):
        code = f"{method}-P{write.next_number('own-rule')}"
        rule = {
            "code": code,
            "method": method,
            "rate": rate,
            "clause": clause,
            "type": type,
            "connection": connection,
        }
        rules.own_rules = [*rules.own_rules, rule]
        rules.save()
        write.log("rules.added", rules, after=rule)
    return code


def remove_rule(user: User, project: Project, code: str, *, reason: str) -> None:
    with _amending(user, project) as (write, rules):
        rule = next((rule for rule in rules.own_rules if rule["code"] == code), None)
        if rule is None:
            raise InputError(Text("The rule book has no rule {code}.", code=code))
        rules.own_rules.remove(rule)
        rules.save()
        write.log("rules.removed", rules, before=rule, after={"reason": reason})


def confirm_table(
    user: User, project: Project, key: str, *, source: str, cells: dict[str, Any] | None = None
) -> None:
    """Confirm an unchecked table against `source`, with any `cells` corrected."""
    with _amending(user, project) as (write, rules):
        published = published_book(rules).tables.get(key)
        if published is None or published.confirmed:
            raise InputError(Text("There is no table {name} to confirm.", name=key))
        current = project_book(project).tables[key].values
        values = with_cells(current, cells or {})
        entry = {"values": values, "source": source, "by": user.username, "at": clock.now().isoformat()}
        rules.tables = rules.tables | {key: entry}
        rules.save()
        before, after = changed_cells(current, values)
        write.log("rules.confirmed", rules, before=before, after={"table": key, "source": source, **after})


def leave_to_qc(user: User, project: Project, *, tasks: list[str], reason: str) -> None:
    """The engineer's consent that QC alone does these shared tasks, and no others."""
    with _amending(user, project) as (write, rules):
        write.change("rules.consent", rules, {"left_to_qc": sorted(tasks)}, reason=reason)


def _storable(changes: dict[str, Any]) -> dict[str, Any]:
    return {name: value if isinstance(value, int) else float(value) for name, value in changes.items()}
