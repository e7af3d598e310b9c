from django.urls import path

from inspections.nonconformances import views
from inspections.nonconformances.moves import MOVES

urlpatterns = [
    path("nonconformances/", views.nonconformance_list, name="nonconformances"),
    path("nonconformances/new/", views.new_nonconformance, name="nonconformance-new"),
    path("nonconformances/<int:nonconformance_id>/", views.nonconformance_page, name="nonconformance"),
    *(
        path(
            f"nonconformances/<int:nonconformance_id>/{move.name}/",
            views.make_move,
            {"move": move},
            name=f"nonconformance-{move.name}",
        )
        for move in MOVES
    ),
]
