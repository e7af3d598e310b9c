"""Real threads, each with a connection of its own. The test needs `transactional_db`."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection

from qa_project.kit.messages import InputError


def race(*actions):
    """Start all at once, and return what each answered, or the refusal that it raised."""
    start = Barrier(len(actions))

    def run(action):
        try:
            connection.ensure_connection()  # first, or connecting would spread them out
            start.wait(60)
            return action()
        except InputError as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(run, actions))
