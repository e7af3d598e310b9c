from django.urls import path

from inspections.release import views

urlpatterns = [
    path("release/", views.overview, name="release-overview"),
    path("release/pieces/", views.piece_list, name="release-pieces"),
    path("release/pieces/<int:piece_id>/waive/", views.waive, name="waiver-new"),
    path("release/check/", views.check, name="release-check"),
    path("release/notes/", views.release_list, name="releases"),
    path("release/notes/<int:release_id>/", views.release_page, name="release"),
    path("release/waivers/", views.waiver_list, name="waivers"),
    path("release/waivers/<int:waiver_id>/withdraw/", views.withdraw_waiver, name="waiver-withdraw"),
]
