"""Projects and their people, for tests."""

from types import SimpleNamespace

from qa_project.core import services
from qa_project.core.models import Role, User

PASSWORD = "a long test phrase"


def make_project(code="P", rulebook="ir-seismic", language="en"):
    admin = User.objects.create(username=f"{code}-admin", is_superuser=True)
    return services.create_project(admin, code=code, name="Test frame", rulebook=rulebook, language=language)


def make_member(project, name, *roles):
    admin = User.objects.get(username=f"{project.code}-admin")
    return services.add_member(admin, project, username=name, roles=roles, password=PASSWORD).user


def make_team(project):
    people = {
        role.value: make_member(project, f"{project.code}-{role}", role)
        for role in Role
        if role != Role.ADMIN
    }
    return SimpleNamespace(admin=User.objects.get(username=f"{project.code}-admin"), **people)
