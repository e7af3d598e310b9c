from django.apps import apps
from django.db.models.signals import post_migrate

from inspections.tallies.counting import count_the_uncounted

post_migrate.connect(count_the_uncounted, sender=apps.get_app_config("inspections"))
