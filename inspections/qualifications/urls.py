from django.urls import path

from inspections.qualifications import views

urlpatterns = [
    path("wps/qualifications/", views.qualification_list, name="qualifications"),
    path("wps/qualifications/new/", views.new_qualification, name="qualification-new"),
    path("wps/qualifications/matrix/", views.matrix, name="qualification-matrix"),
    path("wps/qualifications/who/", views.who_may_weld, name="who-may-weld"),
    path("wps/qualifications/confirm/", views.confirm_continuity, name="continuity-confirm"),
    path(
        "wps/qualifications/confirmations/<int:continuityconfirmation_id>/withdraw/",
        views.withdraw_confirmation,
        name="continuity-withdraw",
    ),
    path("wps/qualifications/<int:qualification_id>/", views.qualification_detail, name="qualification"),
    path("wps/qualifications/<int:qualification_id>/pdf/", views.certificate, name="qualification-pdf"),
    path(
        "wps/qualifications/<int:qualification_id>/correct/",
        views.correct_qualification,
        name="qualification-correct",
    ),
    path(
        "wps/qualifications/<int:qualification_id>/revoke/",
        views.revoke_qualification,
        name="qualification-revoke",
    ),
]
