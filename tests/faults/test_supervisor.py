"""The supervisor and its guards, with a service that starts at once, has a child, and is slow to stop."""

import os
import subprocess
import sys

import pytest

from qa_project.cli import folder_lock
from tests.browser.server import wait_for
from tests.faults.processes import alive, descendants, kill

LAUNCHER = """
import pathlib, sys
from qa_project.cli import folder_lock
from qa_project.cli.supervisor import Service, Supervisor

with Supervisor([Service("trial", ["sh", "-c", sys.argv[1]])], folder_lock.take(pathlib.Path())) as supervisor:
    while supervisor.keep_going(0.02):
        pass
sys.exit(supervisor.failed or 0)
"""
SERVICE = "trap 'sleep 0.5; touch signed-off; exit' TERM; sleep 600 & echo $$ $! >> started; wait"


@pytest.fixture
def launch(tmp_path, request):
    launchers = []

    def start(service=SERVICE):
        env = os.environ | {"PYTHONPATH": str(request.config.rootpath)}
        (tmp_path / "started").touch()
        launchers.append(subprocess.Popen([sys.executable, "-c", LAUNCHER, service], cwd=tmp_path, env=env))
        return launchers[-1]

    yield start
    for launcher in launchers:
        launcher.terminate()
        launcher.wait(60)


def lives(folder, count):
    """The ids of the service and its child at each start, once there have been `count`."""
    wait_for(lambda: (folder / "started").read_text().count("\n") >= count)
    return [set(map(int, line.split())) for line in (folder / "started").read_text().splitlines()]


@pytest.mark.parametrize("depth", [0, 1], ids=["guard", "service"])
def test_what_is_killed_starts_again_and_leaves_no_orphan(tmp_path, launch, depth):
    launcher = launch()
    lives(tmp_path, 1)
    kill(list(descendants(launcher.pid))[depth])
    first, second = lives(tmp_path, 2)
    wait_for(lambda: not alive(first), 20)
    assert alive(second) == second


def test_the_next_launcher_waits_for_the_services_of_a_killed_one(tmp_path, launch):
    launcher = launch()
    [started] = lives(tmp_path, 1)
    assert folder_lock.take(tmp_path) is None
    kill(launcher.pid)
    assert folder_lock.take(tmp_path) is not None
    assert (tmp_path / "signed-off").exists()
    wait_for(lambda: not alive(started), 20)


def test_a_service_that_keeps_stopping_ends_the_launcher(tmp_path, launch):
    assert launch("echo $$ >> started").wait(60) == 1
    assert len(lives(tmp_path, 5)) == 5
