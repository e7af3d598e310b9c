from django.urls import path

from inspections.submittals import review_views

urlpatterns = [
    path("submittals/revisions/<int:revision_id>/page/", review_views.page_image, name="submittal-page"),
]
