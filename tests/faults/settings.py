"""For the installation that gets killed: the product's own settings, and the traps."""

from qa_project.settings import *  # noqa: F403
from qa_project.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.faults.traps.Traps"]
