from django.urls import path

from design_checks.batches import views

_BATCH = "design-checks/batches/<int:checkbatch_id>/"

urlpatterns = [
    path("design-checks/batches/", views.batch_list, name="design-check-batches"),
    path("design-checks/templates/<slug:kind>/", views.template, name="design-check-template"),
    path(_BATCH, views.batch_detail, name="design-check-batch"),
    path(f"{_BATCH}assign/", views.assign, name="design-check-batch-assign"),
    path(f"{_BATCH}columns/", views.columns, name="design-check-batch-columns"),
    path(f"{_BATCH}save/", views.save_rows, name="design-check-batch-save"),
    path(f"{_BATCH}results/", views.results, name="design-check-batch-results"),
]
