import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from qa_project.kit.memory import collect_rarely

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "qa_project.settings")
application = get_wsgi_application()
# Load every view now, so that no request waits for that, or for the collector to look through it again.
get_resolver().url_patterns  # noqa: B018
collect_rarely()
