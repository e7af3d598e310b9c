"""Every topic's `urls.urlpatterns` is served under its project, and its `api.routes` likewise."""

from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from qa_project.core import urls as core_urls
from qa_project.core.api import projects as core_api
from qa_project.core.topics import topic_modules

project_api = SimpleRouter(use_regex_path=False)
for module in [core_api, *topic_modules("api")]:
    for prefix, viewset in module.routes.items():
        project_api.register(prefix, viewset, basename=f"api-{prefix}")

url_modules = [core_urls, *topic_modules("urls")]

urlpatterns = [
    path("", include("qa_project.accounts.urls")),
    path("", include("qa_project.core.oversight.urls")),
    *(pattern for module in url_modules for pattern in getattr(module, "site_urlpatterns", [])),
    path("p/<slug:code>/", include([pattern for module in url_modules for pattern in module.urlpatterns])),
    path("api/v1/schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path("api/v1/docs/", SpectacularSwaggerSplitView.as_view(url_name="api-schema"), name="api-docs"),
    path("api/v1/", include(core_api.site_urlpatterns)),
    path("api/v1/projects/<slug:code>/", include(project_api.urls)),
]
