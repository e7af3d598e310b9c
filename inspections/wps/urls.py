from django.urls import path

from inspections.rules.owed import State
from inspections.wps import views

urlpatterns = [
    path("wps/", views.wps_list, name="wps-list"),
    path("wps/new/", views.new_wps, name="wps-new"),
    path("wps/<int:wps_id>/", views.wps_detail, name="wps"),
    path("wps/<int:wps_id>/pdf/", views.wps_sheet, name="wps-pdf"),
    path("wps/<int:wps_id>/edit/", views.edit_wps, name="wps-edit"),
    path("wps/<int:wps_id>/revise/", views.revise_wps, name="wps-revise"),
    path("wps/<int:wps_id>/submit/", views.submit_wps, name="wps-submit"),
    path("wps/<int:wps_id>/approve/", views.approve_wps, name="wps-approve"),
    path("wps/<int:wps_id>/return/", views.return_wps, name="wps-return"),
    path("wps/<int:wps_id>/revoke/", views.revoke_wps, name="wps-revoke"),
    path("wps/pqrs/", views.pqr_list, name="pqrs"),
    path("wps/pqrs/new/", views.new_pqr, name="pqr-new"),
    path("wps/pqrs/<int:pqr_id>/", views.pqr_detail, name="pqr"),
    path("wps/pqrs/<int:pqr_id>/edit/", views.edit_pqr, name="pqr-edit"),
    path("wps/flagged/", views.gate_findings, {"state": State.FLAGGED}, name="misfits"),
    path("wps/unverified/", views.gate_findings, {"state": State.UNPLANNED}, name="unverified"),
    path("wps/unverified/settle/", views.settle_unverified, name="unverified-settle"),
    path("welds/welding/checked/", views.tell_misfits, name="welding-checked"),
]
