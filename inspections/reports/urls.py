from django.urls import path

from inspections.reports import views

site_urlpatterns = [path("verify/<slug:token>/", views.verify, name="report-verify")]

urlpatterns = [
    path("reports/", views.report_list, name="reports"),
    path("reports/new/", views.new_report, name="report-new"),
    path("reports/<int:report_id>/", views.report_page, name="report"),
    path("reports/<int:report_id>/download/", views.download, name="report-download"),
    path("reports/<int:report_id>/revise/", views.revise, name="report-revise"),
    path("reports/<int:report_id>/withdraw/", views.withdraw, name="report-withdraw"),
]
