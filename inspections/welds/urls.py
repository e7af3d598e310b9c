from django.urls import path

from inspections.welds import views

urlpatterns = [
    path("welds/", views.weld_list, name="welds"),
    path("welds/new/", views.new_weld, name="weld-new"),
    path("welds/export/", views.export_welds, name="welds-export"),
    path("welds/welding/", views.log_welding, name="welding"),
    path("welds/<int:weld_id>/", views.weld_detail, name="weld"),
    path("welds/<int:weld_id>/edit/", views.edit_weld, name="weld-edit"),
    path("welds/<int:weld_id>/remove/", views.remove_weld, name="weld-remove"),
    path("pieces/", views.piece_list, name="pieces"),
    path("pieces/new/", views.new_piece, name="piece-new"),
    path("pieces/<int:piece_id>/", views.piece_detail, name="piece"),
    path("pieces/<int:piece_id>/edit/", views.edit_piece, name="piece-edit"),
    path("welders/new/", views.new_welder, name="welder-new"),
    path("welders/<int:welder_id>/edit/", views.edit_welder, name="welder-edit"),
]
