from django.urls import path

from inspections.maps import progress_views, views

urlpatterns = [
    path("maps/", views.map_list, name="weld-maps"),
    path("maps/progress/", progress_views.building, name="building-progress"),
    path("maps/progress/pieces/", progress_views.cell, name="building-progress-cell"),
    path("maps/pins/<int:mappin_id>/remove/", views.remove_pin, name="map-pin-remove"),
    path("maps/<int:revision_id>/", views.weld_map, name="weld-map"),
    path("maps/<int:revision_id>/place/", views.place_pin, name="map-pin-place"),
    path("maps/<int:revision_id>/repeat/", views.repeat_pins, name="map-pins-repeat"),
    path("maps/<int:revision_id>/carry-over/", views.carry_pins_over, name="map-pins-carry-over"),
    path("maps/<int:revision_id>/confirm/", views.confirm_pins, name="map-pins-confirm"),
]
