from django.urls import path

from inspections.tags import views
from inspections.tags.sheets import PIECES, WELDERS

urlpatterns = [
    path("maps/labels/", views.tag_list, {"kind": PIECES}, name="piece-tags"),
    path("maps/cards/", views.tag_list, {"kind": WELDERS}, name="welder-tags"),
    # Printed on tags that stay on the steel for years: never change these two.
    path("t/p/<int:piece_id>/", views.scanned_piece, name="piece-tag"),
    path("t/w/<int:welder_id>/", views.scanned_welder, name="welder-tag"),
]
