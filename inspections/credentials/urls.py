from django.urls import path

from inspections.credentials import views

CERTIFICATE = "inspectors/certificates/<int:inspector_certificate_id>/"
EQUIPMENT = "inspectors/equipment/<int:equipment_id>/"
CALIBRATION = "inspectors/calibrations/<int:calibration_id>/"

urlpatterns = [
    path("inspectors/", views.inspector_list, name="inspectors"),
    path("inspectors/certificates/new/", views.new_certificate, name="inspector-certificate-new"),
    path(CERTIFICATE, views.certificate_detail, name="inspector-certificate"),
    path(f"{CERTIFICATE}correct/", views.correct_certificate, name="inspector-certificate-correct"),
    path(f"{CERTIFICATE}revoke/", views.revoke_certificate, name="inspector-certificate-revoke"),
    path("inspectors/equipment/", views.equipment_list, name="equipment-list"),
    path("inspectors/equipment/new/", views.new_equipment, name="equipment-new"),
    path(EQUIPMENT, views.equipment_detail, name="equipment"),
    path(f"{EQUIPMENT}edit/", views.edit_equipment, name="equipment-edit"),
    path(f"{EQUIPMENT}calibrate/", views.new_calibration, name="calibration-new"),
    path(f"{CALIBRATION}correct/", views.correct_calibration, name="calibration-correct"),
    path(f"{CALIBRATION}revoke/", views.revoke_calibration, name="calibration-revoke"),
]
