from django.urls import path

from inspections.offline import views

site_urlpatterns = [
    path("offline/", views.offline_page, name="offline"),
    path("sw.js", views.service_worker, name="service-worker"),
    path("manifest.webmanifest", views.manifest, name="manifest"),
]

urlpatterns = [path("offline/", views.download_page, name="offline-download")]
