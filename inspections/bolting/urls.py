from django.urls import path

from inspections.bolting import views

JOINT = "bolted-joints/<int:boltedjoint_id>"
VERIFICATIONS = "bolted-joints/verifications"

urlpatterns = [
    path("bolted-joints/", views.joint_list, name="bolted-joints"),
    path("bolted-joints/new/", views.new_joint, name="bolted-joint-new"),
    path("bolted-joints/tighten/", views.tighten, name="bolted-joints-tighten"),
    path("bolted-joints/accept/", views.accept, name="bolted-joints-accept"),
    path(f"{JOINT}/", views.joint_detail, name="bolted-joint"),
    path(f"{JOINT}/edit/", views.edit_joint, name="bolted-joint-edit"),
    path(f"{JOINT}/remove/", views.remove_joint, name="bolted-joint-remove"),
    path(f"{JOINT}/inspect/", views.inspect, name="bolted-joint-inspect"),
    path(
        "bolted-joints/checks/<int:jointcheck_id>/correct/", views.correct_check, name="joint-check-correct"
    ),
    path(
        "bolted-joints/tightenings/<int:tightening_id>/correct/",
        views.correct_tightening,
        name="tightening-correct",
    ),
    path(f"{VERIFICATIONS}/", views.verification_list, name="lot-verifications"),
    path(f"{VERIFICATIONS}/new/", views.verify_lot, name="lot-verification-new"),
    path(
        f"{VERIFICATIONS}/<int:lotverification_id>/correct/",
        views.correct_verification,
        name="lot-verification-correct",
    ),
]
