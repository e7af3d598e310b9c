from django.urls import path

from inspections.calculations import views

urlpatterns = [
    path("design-checks/attached/new/", views.attach, name="design-check-attach"),
    path("design-checks/attached/<int:attachedcheck_id>/detach/", views.detach, name="design-check-detach"),
    path("design-checks/attached/<int:attachedcheck_id>/reaffirm/", views.reaffirm, name="document-reaffirm"),
    path("design-checks/reopened/", views.reopened_list, name="reopened-documents"),
]
