from tests.inspections.checklists.conftest import team  # noqa: F401
