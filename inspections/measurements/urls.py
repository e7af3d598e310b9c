from django.urls import path

from inspections.measurements import views

urlpatterns = [
    path("welds/<int:weld_id>/computed-verdict/", views.computed_verdict, name="computed-verdict"),
    path("results/<int:inspection_id>/decide/", views.decide, name="verdict-decide"),
]
