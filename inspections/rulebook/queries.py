from collections.abc import Iterable

from django.http import Http404

from inspections.rulebook.models import ProjectRules
from inspections.rules.amend import Amendments, amend
from inspections.rules.book import NdtRule, RuleBook, Table, load_book
from qa_project.core.models import Project


def settings_of(project: Project) -> ProjectRules:
    """Unsaved where the engineer has changed nothing."""
    rules = ProjectRules.objects.filter(project=project).first() or ProjectRules()
    rules.project = project
    return rules


def published_book(rules: ProjectRules) -> RuleBook:
    return load_book(rules.project.rulebook, rules.risk_category)


def project_book(project: Project) -> RuleBook:
    """The rule book as this project follows it."""
    rules = settings_of(project)
    amendments = Amendments(rules.tightened, rules.reduction, rules.own_rules, rules.tables, rules.left_to_qc)
    return amend(published_book(rules), amendments)


def unconfirmed_tables(book: RuleBook, keys: Iterable[str] | None = None) -> list[Table]:
    wanted = book.tables if keys is None else keys
    return [book.tables[key] for key in wanted if key in book.tables and not book.tables[key].confirmed]


def rule_pair(project: Project, code: str) -> tuple[NdtRule, NdtRule]:
    """A published rule as the project follows it, and as published."""
    rule, published = project_book(project).rule(code), published_book(settings_of(project)).rule(code)
    if rule is None or published is None:
        raise Http404
    return rule, published


def reduction_settings(book: RuleBook) -> dict[str, float]:
    rule = book.reduction
    return {
        "least_pieces": rule.least_pieces,
        "percent": float(rule.percent),
        "lowest_rate": rule.lowest_rate,
    }
