from django.urls import path

from inspections.changes import views

urlpatterns = [
    path("changes/", views.change_list, name="changes"),
    path("changes/new/", views.propose, name="change-new"),
    path("changes/<int:change_id>/", views.change_detail, name="change"),
    path("changes/<int:change_id>/decide/", views.record_decision, name="change-decide"),
    path("changes/<int:change_id>/withdraw/", views.withdraw, name="change-withdraw"),
]
