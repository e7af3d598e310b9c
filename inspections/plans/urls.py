from django.urls import path

from inspections.plans import views

urlpatterns = [
    path("design-checks/plans/", views.plan_list, name="plans"),
    path("design-checks/plans/<int:plannedconnection_id>/", views.plan_page, name="plan"),
    path("design-checks/plans/<int:plannedconnection_id>/remove/", views.remove_plan, name="plan-remove"),
    path("design-checks/<int:designcheck_id>/apply/", views.apply_check, name="plan-apply"),
]
