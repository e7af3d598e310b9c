"""`steelqa serve` on an empty folder, as a new user starts it."""

import signal
import socket
import subprocess
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.server import serving, wait_for
from tests.projects import PASSWORD


def descendants(pid):
    table = subprocess.run(
        ["ps", "-A", "-o", "pid=,ppid="], capture_output=True, text=True, check=True
    ).stdout
    parents = dict(map(int, line.split()) for line in table.splitlines())
    found = {pid}
    while more := {child for child, parent in parents.items() if parent in found} - found:
        found |= more
    return found - {pid}


def living(pids):
    listed = subprocess.run(
        ["ps", "-o", "stat=", "-p", ",".join(map(str, pids))], capture_output=True, text=True
    )
    return [state for state in listed.stdout.split() if not state.startswith("Z")]


def test_the_first_start_and_a_clean_stop(tmp_path, visit):
    with serving(tmp_path, embedded=True) as server:
        page = visit(server)
        expect(page.locator("h1")).to_have_text("Create the administrator")
        page.fill("[name=username]", "root")
        page.fill("[name=password]", PASSWORD)
        page.get_by_role("button", name="Save").click()
        page.fill("[name=code]", "T1")
        page.fill("[name=name]", "Tower")
        page.get_by_role("button", name="Save").click()
        expect(page.get_by_text("Getting started")).to_be_visible()

        token = server.command("token", "root").stdout.splitlines()[-1]
        jobs = "/api/v1/projects/T1/jobs/"

        def scan_is_done():
            listed = page.request.get(jobs, headers={"Authorization": f"Token {token}"}).json()["results"]
            return [job["state"] for job in listed] == ["done"]

        wait_for(scan_is_done)  # so the sweeper, the broker and the worker all run
        wait_for(lambda: page.request.get("/healthz?strict").ok)
        assert server.command("token", "nobody").returncode == 2
        second = server.command("serve", "--port", str(urlsplit(server.url).port))
        assert (second.returncode, "Cannot listen" in second.stderr) == (2, True)

        children = descendants(server.process.pid)
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(60) == 0
        assert len(children) >= 8
        wait_for(lambda: not living(children))
        with pytest.raises(ConnectionRefusedError):
            socket.create_connection(("127.0.0.1", urlsplit(server.url).port))
