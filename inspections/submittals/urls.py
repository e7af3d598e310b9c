from django.urls import path

from inspections.submittals import review_views, views

urlpatterns = [
    path("submittals/", views.submittal_list, name="submittals"),
    path("submittals/new/", views.submit, name="submittal-new"),
    path("submittals/decide/", review_views.review_many, name="submittals-decide"),
    path("submittals/required/", views.required_list, name="required-documents"),
    path("submittals/required/exempt/", views.exempt, name="document-exempt"),
    path("submittals/required/restore/", views.end_exemption, name="document-restore"),
    path("submittals/packages/new/", views.upload_package, name="submittal-package-new"),
    path("submittals/packages/<int:package_id>/", views.confirm_package, name="submittal-package"),
    path("submittals/<int:submittal_id>/", views.submittal_detail, name="submittal"),
    path("submittals/<int:submittal_id>/withdraw/", views.withdraw, name="submittal-withdraw"),
    path("submittals/<int:submittal_id>/let-stand/", review_views.let_stand, name="submittal-let-stand"),
    path("submittals/revisions/<int:revision_id>/", review_views.revision_page, name="submittal-revision"),
    path("submittals/revisions/<int:revision_id>/page/", review_views.page_image, name="submittal-page"),
    path("submittals/revisions/<int:revision_id>/stamped/", review_views.stamped, name="submittal-stamped"),
]
