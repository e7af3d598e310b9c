from django.urls import path

from qa_project.core.views import projects, shared

site_urlpatterns = [
    path("", projects.start, name="start"),
    path("healthz", shared.health_check, name="health"),
    path("projects/", projects.projects, name="projects"),
    path("projects/new/", projects.new_project, name="project-new"),
]

urlpatterns = [
    path("members/", projects.members, name="members"),
    path("members/new/", projects.add_member, name="member-new"),
    path("members/<int:membership_id>/", projects.change_roles, name="member-roles"),
    path("members/<int:membership_id>/remove/", projects.remove_member, name="member-remove"),
    path("settings/", projects.project_settings, name="project-settings"),
    path("audit/", projects.audit_trail, name="audit-trail"),
    path("files/<int:attachment_id>/", shared.attachment, name="attachment"),
    path("jobs/<int:job_id>/", shared.job_progress, name="job"),
    path("jobs/<int:job_id>/retry/", shared.retry_job, name="job-retry"),
    path("notices/", shared.notice_list, name="notices"),
    path("notices/read/", shared.read_notices, name="notices-read"),
]
