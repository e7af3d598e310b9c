from django.urls import path

from inspections.materials import views

urlpatterns = [
    path("materials/", views.material_list, name="materials"),
    path("materials/new/", views.new_material, name="material-new"),
    path("materials/use/", views.choose_material, name="material-use"),
    path("materials/<int:material_id>/", views.material_detail, name="material"),
    path("materials/<int:material_id>/correct/", views.correct_material, name="material-correct"),
    path("materials/<int:material_id>/withdraw/", views.withdraw_material, name="material-withdraw"),
    path("materials/<int:material_id>/assign/", views.assign, name="material-assign"),
    path("materials/<int:material_id>/unassign/", views.unassign, name="material-unassign"),
]
