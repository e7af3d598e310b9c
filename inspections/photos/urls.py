from django.urls import path

from inspections.photos import views

urlpatterns = [
    path("welds/<int:weld_id>/photos/", views.weld_photos, name="weld-photos"),
    path("bolted-joints/<int:boltedjoint_id>/photos/", views.joint_photos, name="joint-photos"),
]
