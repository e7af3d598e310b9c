from django.urls import path

from inspections.imports import views

urlpatterns = [
    path("imports/", views.import_list, name="imports"),
    path("imports/new/", views.upload, name="import-new"),
    path("imports/template/", views.template, name="import-template"),
    path("imports/<int:import_id>/", views.import_page, name="import"),
    path("imports/<int:import_id>/mapping/", views.mapping, name="import-mapping"),
    path("imports/<int:import_id>/findings/", views.findings, name="import-findings"),
    path("imports/<int:import_id>/findings/download/", views.findings_file, name="import-findings-file"),
    path("imports/<int:import_id>/faulty-rows/", views.faulty_rows, name="import-faulty-rows"),
    path("imports/<int:import_id>/refresh/", views.refresh, name="import-refresh"),
    path("imports/<int:import_id>/commit/", views.commit, name="import-commit"),
    path("imports/<int:import_id>/discard/", views.discard, name="import-discard"),
]
