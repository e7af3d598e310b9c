from django.urls import path

from inspections.requirements import views

urlpatterns = [
    path("work/", views.work_list, name="work"),
    path("work/<int:requirement_id>/decide/", views.dispose, name="dispose"),
]
