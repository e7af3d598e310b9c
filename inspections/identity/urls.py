from django.urls import path

from inspections.identity import views

urlpatterns = [path("release/identities/", views.question_list, name="identity-questions")]
