from django.urls import path

from inspections.rulebook import views

urlpatterns = [
    path("rules/", views.rules, name="rules"),
    path("rules/risk-category/", views.risk_category, name="rules-risk"),
    path("rules/reduction/", views.tighten_reduction, name="rules-reduction"),
    path("rules/consent/", views.consent, name="rules-consent"),
    path("rules/new/", views.add_rule, name="rule-new"),
    path("rules/ndt/<slug:rule_code>/", views.tighten_rule, name="rule-tighten"),
    path("rules/ndt/<slug:rule_code>/remove/", views.remove_rule, name="rule-remove"),
    path("rules/tables/<str:table_key>/", views.table, name="rule-table"),
]
