from django.urls import path

from inspections.ndt import views

urlpatterns = [
    path("results/", views.inspection_list, name="results"),
    path("results/imported/", views.proposal_list, name="proposals"),
    path("results/<int:inspection_id>/correct/", views.correct_result, name="result-correct"),
    path("welds/request/", views.request_inspection, name="inspection-request"),
    path("welds/<int:weld_id>/result/", views.record_result, name="result-new"),
    path("welds/<int:weld_id>/repair/", views.record_repair, name="repair-new"),
    path("repairs/<int:repair_id>/correct/", views.correct_repair, name="repair-correct"),
    path("repairs/<int:repair_id>/withdraw/", views.withdraw_repair, name="repair-withdraw"),
]
