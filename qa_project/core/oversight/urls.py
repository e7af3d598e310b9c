from django.urls import path

from qa_project.core.oversight import views
from qa_project.core.oversight.api import AllJobs

urlpatterns = [
    path("jobs/", views.job_list, name="all-jobs"),
    path("jobs/<int:job_id>/retry/", views.retry_job, name="all-jobs-retry"),
    path("api/v1/jobs/", AllJobs.as_view({"get": "list"})),
    path("api/v1/jobs/health/", AllJobs.as_view({"get": "health"})),
    path("api/v1/jobs/<int:pk>/", AllJobs.as_view({"get": "retrieve"})),
    path("api/v1/jobs/<int:pk>/retry/", AllJobs.as_view({"post": "retry"})),
]
