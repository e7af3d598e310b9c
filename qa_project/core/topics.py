"""Finds the modules that topics plug in by name, so that a new topic edits no shared list."""

import pkgutil
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

DOMAIN_APPS = ("design_checks", "inspections")
PLAIN_PACKAGES = {"engine", "rules", "migrations", "templatetags"}


def topic_packages(app: str) -> list[str]:
    return [
        f"{app}.{found.name}"
        for found in pkgutil.iter_modules(import_module(app).__path__)
        if found.ispkg and found.name not in PLAIN_PACKAGES
    ]


def modules_named(name: str, packages: list[str]) -> list[ModuleType]:
    return [import_module(f"{package}.{name}") for package in packages if find_spec(f"{package}.{name}")]


def topic_modules(name: str) -> list[ModuleType]:
    """Import `name` from each domain app and from each of its topic packages."""
    return modules_named(name, [package for app in DOMAIN_APPS for package in (app, *topic_packages(app))])
