from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate, pre_migrate

from qa_project.kit import lookups


class CoreConfig(AppConfig):
    name = "qa_project.core"

    def ready(self) -> None:
        from qa_project.core import evidence_guard, signers, wiring  # noqa: F401
        from qa_project.core.sealing import renewal, touches
        from qa_project.core.topics import topic_modules
        from qa_project.kit import turnstile

        connection_created.connect(turnstile.install)
        connection_created.connect(touches.listen)
        lookups.register()
        signers.install()
        topic_modules("wiring")
        pre_migrate.connect(evidence_guard.lift, sender=self)
        post_migrate.connect(evidence_guard.install, sender=self)
        pre_migrate.connect(touches.lift, sender=self)
        pre_migrate.connect(renewal.note_disputes, sender=self)
        post_migrate.connect(touches.install, sender=self)
        post_migrate.connect(renewal.renew, sender=self)
