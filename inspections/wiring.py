from django.apps import apps
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy

from inspections import sealed
from inspections.rules.book import book_names, load_book
from qa_project.core.sealing import layout, renewal
from qa_project.core.services import RULEBOOKS
from qa_project.core.upgrade_steps import upgrade_projects

post_migrate.connect(upgrade_projects, sender=apps.get_app_config("inspections"))
layout.UNSEALED |= sealed.UNSEALED
renewal.CONTRADICTED += sealed.CONTRADICTED
for _book in map(load_book, book_names()):
    RULEBOOKS[_book.name] = (gettext_lazy(_book.title), _book.version)
