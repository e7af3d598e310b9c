from qa_project.core.models import Counter, Job
from qa_project.kit import clock
from qa_project.kit.bulk import insert_rows, update_rows


def test_replacing_keeps_the_id(project):
    names, unique = ["project", "series", "last"], ["project", "series"]
    insert_rows(Counter, names, [(project.pk, "a", 1)])
    first = Counter.objects.get()
    insert_rows(Counter, names, [(project.pk, "a", 2), (project.pk, "b';--", 3)], replacing=unique)
    assert list(Counter.objects.order_by("pk").values_list("series", "last")) == [("a", 2), ("b';--", 3)]
    assert Counter.objects.get(series="a") == first


def test_values_come_back_as_the_orm_would_store_them(project):
    job = Job.objects.create(project=project, kind="old", error={"a": 1})
    job.kind, job.payload, job.error, job.sent_at = "unsaved", {"fa": "جوش"}, None, clock.now()
    update_rows([job], ["payload", "error", "sent_at"])
    stored = Job.objects.get(error__isnull=True)
    assert (stored.kind, stored.payload, stored.sent_at) == ("old", job.payload, job.sent_at)
