from django.urls import path

from design_checks import editor, views

_CHECK = "design-checks/<int:designcheck_id>/"
_REVISION = "design-checks/revisions/<int:checkrevision_id>/"

urlpatterns = [
    path("design-checks/", views.check_list, name="design-checks"),
    path("design-checks/new/", editor.catalogue, name="design-check-catalogue"),
    path("design-checks/new/<slug:kind>/", editor.new, name="design-check-new"),
    path("design-checks/new/<slug:kind>/preview/", editor.preview, name="design-check-preview"),
    path(_CHECK, views.check_detail, name="design-check"),
    path(f"{_CHECK}revise/", editor.revise, name="design-check-revise"),
    path(f"{_CHECK}submit/", views.submit, name="design-check-submit"),
    path(f"{_CHECK}review/", views.review, name="design-check-review"),
    path(f"{_CHECK}withdraw/", views.withdraw, name="design-check-withdraw"),
    path(_REVISION, views.revision_detail, name="design-check-revision"),
    path(f"{_REVISION}inputs/", views.revision_inputs, name="design-check-inputs"),
    path(f"{_REVISION}print/", views.print_sheet, name="design-check-print"),
    path("design-checks/sheets/<int:checksheet_id>/", views.sheet_detail, name="design-check-sheet"),
    path("design-checks/values/", views.value_list, name="design-values"),
    path("design-checks/values/<slug:table>/", views.value_table, name="design-value-table"),
]
