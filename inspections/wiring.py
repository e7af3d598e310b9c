from django.utils.translation import gettext_lazy

from inspections.rules.book import book_names, load_book
from qa_project.core.services import RULEBOOKS

for _book in map(load_book, book_names()):
    RULEBOOKS[_book.name] = (gettext_lazy(_book.title), _book.version)
