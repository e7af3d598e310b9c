from django.urls import path

from inspections.checklists import sheet_views, views

PIECE = "checklists/pieces/<int:piece_id>"

urlpatterns = [
    path("checklists/", views.open_pieces, name="checklists"),
    path(f"{PIECE}/before-welding/", sheet_views.before_welding, name="checklist-before-welding"),
    path(f"{PIECE}/after-welding/", sheet_views.after_welding, name="checklist-after-welding"),
    path(f"{PIECE}/other/", sheet_views.other_inspections, name="checklist-other-inspections"),
    path(f"{PIECE}/ready/", sheet_views.ready, name="checklist-ready"),
    path("checklists/records/", views.record_list, name="checklist-records"),
    path(
        "checklists/records/<int:checklistrecord_id>/correct/", views.correct_record, name="checklist-correct"
    ),
    path("checklists/rounds/", views.round_list, name="rounds"),
    path("checklists/rounds/new/", views.new_round, name="round-new"),
    path("checklists/welds/<int:weld_id>/reading/", views.new_reading, name="reading-new"),
    path(
        "checklists/readings/<int:weldingreading_id>/correct/", views.correct_reading, name="reading-correct"
    ),
    path("checklists/declared/new/", views.declare, name="tasks-declare"),
    path("checklists/declared/<int:declaredtask_id>/withdraw/", views.withdraw_task, name="task-withdraw"),
    path("checklists/fit-up/", views.relaxation_list, name="relaxations"),
    path("checklists/fit-up/<int:welder_id>/relax/", views.relax, name="fit-up-relax"),
    path("checklists/fit-up/<int:welder_id>/restore/", views.restore, name="fit-up-restore"),
    path("checklists/unrecorded/", views.unrecorded_list, name="checklists-unrecorded"),
]
