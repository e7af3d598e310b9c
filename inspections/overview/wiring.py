from django.utils.translation import gettext_lazy as _

from qa_project.core.navigation import MENU, MenuItem

MENU += [MenuItem("work", 10, _("Home"), "home"), MenuItem("work", 30, _("Dashboard"), "dashboard")]
