from django.apps import AppConfig


class CoreConfig(AppConfig):
    name = "qa_project.core"

    def ready(self) -> None:
        from qa_project.core import wiring  # noqa: F401
        from qa_project.core.topics import topic_modules

        topic_modules("wiring")
