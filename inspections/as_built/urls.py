from django.urls import path

from inspections.as_built import views

urlpatterns = [
    path("design-checks/plans/parts/<int:plannedpart_id>/measure/", views.measure, name="as-built-measure"),
    path("nonconformances/<int:nonconformance_id>/as-built/", views.sheet, name="as-built-sheet"),
]
