"""Everyone who tries the routes."""

from contextlib import contextmanager
from dataclasses import dataclass

import pytest
from django.conf import settings
from django.test import Client

from design_checks.models import CheckRevision
from design_checks.printing import request_sheet
from design_checks.services import decide_values
from qa_project.core import demo, jobs
from qa_project.core.models import Membership, Project, Role, User
from tests.pdfs import print_blank_pages
from tests.routes import twin
from tests.routes.addresses import first
from tests.routes.samples import DESIGN_VALUES

ROLES = Role.values


@dataclass(frozen=True)
class Person:
    username: str = ""
    session: str = ""


STRANGER = Person()


@contextmanager
def in_the_demo(stored_demo):
    """Yields the people by name, signed in, with the demo and its twin in the database."""
    with stored_demo.in_test_database(), pytest.MonkeyPatch.context() as patch:
        print_blank_pages(patch)
        _let_one_person_use_every_route(patch)
        _add_what_the_demo_lacks()
        twin.make_twins()
        yield _sign_in_everyone()


def _let_one_person_use_every_route(patch):
    """`all roles` tries ids and odd values everywhere, which no real member can: a contractor is never QA."""
    as_built = Membership.suspended_roles.fget
    suspended = property(lambda member: [] if member.roles == ROLES else as_built(member))
    patch.setattr(Membership, "suspended_roles", suspended)


def _add_what_the_demo_lacks():
    engineer, revision = User.objects.get(username="engineer"), first(CheckRevision)
    decide_values(engineer, revision.project, **DESIGN_VALUES, source="The standard")
    jobs.run_job(request_sheet(engineer, revision, language="fa", units="si").job_id)


def _sign_in_everyone():
    """Each role, `all roles`, a `neighbour` who has them all in the twin, and a `superuser` with none."""
    users = {role.value: User.objects.get(username=name) for name, role in demo.LOGINS.items()}
    for name in ("admin", "all roles", "neighbour", "superuser"):
        users[name] = User.objects.create(username=name.replace(" ", "-"), is_superuser=name == "superuser")
    roles = {role: [role] for role in ROLES} | {"all roles": ROLES}
    for project in Project.objects.filter(code__in=["DEMO", "DEMO-AISC"]):
        for name, held in roles.items():
            Membership.objects.update_or_create(project=project, user=users[name], defaults={"roles": held})
    Membership.objects.create(
        project=Project.objects.get(code=twin.CODE), user=users["neighbour"], roles=ROLES
    )
    return {name: _signed_in(user) for name, user in users.items()}


def _signed_in(user):
    client = Client()
    client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
    return Person(user.username, client.cookies[settings.SESSION_COOKIE_NAME].value)
