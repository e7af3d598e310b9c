import pytest
from django.db import connection
from django.forms import model_to_dict
from django.test.utils import CaptureQueriesContext

from qa_project.core.models import Counter, Job
from qa_project.kit import clock
from qa_project.kit.bulk import MANY, insert_records, insert_rows, update_rows
from qa_project.kit.lookups import LONG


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


def test_adding_sums_the_numbers(project):
    names, unique = ["project", "series", "last"], ["project", "series"]
    for last in (2, 5):
        insert_rows(Counter, names, [(project.pk, "a", last)], replacing=unique, adding=True)
    assert Counter.objects.get().last == 7


def test_many_records_get_their_ids_and_come_back_whole(project):
    before = Job.objects.create(project=project, kind="before")
    awkward = ["tab\tand\nline", "\\N", "back\\slash", "جوش", '"', ""]
    jobs = [
        Job(
            project=project,
            kind=awkward[n % 6],
            payload={"n": n, "text": awkward[n % 5]},
            sent_at=clock.now(),
        )
        for n in range(MANY)
    ]
    insert_records(jobs)
    after = Job.objects.create(project=project, kind="after")
    assert [model_to_dict(job) for job in Job.objects.order_by("pk")] == [
        model_to_dict(job) for job in (before, *jobs, after)
    ]


def test_a_long_list_of_ids_finds_the_same_as_a_short_one(project):
    job = Job.objects.create(project=project, kind="one")
    others = list(range(-LONG, 0))
    assert list(Job.objects.filter(pk__in=[*others, job.pk], project__in={*others, project.pk})) == [job]
    assert not Job.objects.filter(pk__in=others).exists()
    for more in ([], others):
        assert list(Job.objects.filter(pk__in=[*more, 10**30, job.pk])) == [job]
    with pytest.raises(ValueError, match="expected a number"):
        Job.objects.filter(pk__in=[*others, "1) OR (1=1"])


def test_a_table_is_analysed_once_it_has_outgrown_its_statistics(project):
    def analyses(start, rows):
        with CaptureQueriesContext(connection) as queries:
            series = [(project.pk, str(number), 0) for number in range(start, start + rows)]
            insert_rows(Counter, ["project", "series", "last"], series)
        return sum(query["sql"].startswith("ANALYZE") and "counter" in query["sql"] for query in queries)

    assert (analyses(0, 10_000), analyses(10_000, 200)) == (1, 0)


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL counts nulls apart by itself")
def test_analysing_keeps_the_index_of_a_column_that_is_seldom_set(project):
    insert_records([Job(project=project, kind="whole") for _ in range(1500)])
    assert "SCAN" not in Job.objects.filter(parent=1).explain()
