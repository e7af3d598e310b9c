from concurrent.futures import ThreadPoolExecutor
from threading import Event

from django.db import connection

from inspections.welds.models import Piece
from qa_project.core import busy
from qa_project.core.audit import system_writing


def test_a_request_gives_way_to_a_long_write(transactional_db, project, team, api_as, client_as, monkeypatch):
    monkeypatch.setattr(busy, "WAIT_SECONDS", 0.05)
    api, client, is_writing, may_end = api_as(team.contractor), client_as(team.contractor), Event(), Event()

    def write_at_length():
        with system_writing(project):
            is_writing.set()
            may_end.wait(60)
        connection.close()

    with ThreadPoolExecutor() as pool:
        pool.submit(write_at_length)
        is_writing.wait(60)
        try:
            refused = api.post("/api/v1/projects/P/pieces/", {"mark": "C1"})
            page = client.post("/p/P/pieces/new/", {"mark": "C1"})
            read = client.get("/p/P/pieces/")
        finally:
            may_end.set()
    assert (refused.status_code, refused["Retry-After"], read.status_code) == (503, "60", 200)
    assert (page.status_code, "Yours was not saved" in page.text) == (503, True)
    assert api.post("/api/v1/projects/P/pieces/", {"mark": "C1"}).status_code == 201
    assert Piece.objects.count() == 1
