from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate, pre_migrate

from qa_project.kit import lookups


class CoreConfig(AppConfig):
    name = "qa_project.core"

    def ready(self) -> None:
        from qa_project.core import evidence_guard, signers, wiring  # noqa: F401
        from qa_project.core.topics import topic_modules
        from qa_project.kit import turnstile

        connection_created.connect(turnstile.install)
        lookups.register()
        signers.install()
        topic_modules("wiring")
        pre_migrate.connect(evidence_guard.lift, sender=self)
        post_migrate.connect(evidence_guard.install, sender=self)
