from django.urls import path

from inspections.sampling import views

urlpatterns = [
    path("welders/", views.welder_list, name="welders"),
    path("welders/<int:welder_id>/", views.welder_detail, name="welder"),
    path("welders/<int:welder_id>/reduce/", views.approve_reduction, name="reduction-approve"),
    path("welders/<int:welder_id>/suspend/", views.suspend_reduction, name="reduction-suspend"),
    path("lots/", views.lot_list, name="lots"),
    path("lots/<int:lot_id>/", views.lot_detail, name="lot"),
    path("lots/<int:lot_id>/close/", views.close_lot, name="lot-close"),
]
