"""The sweeper: resends jobs that are stale or whose message is lost, and queues the daily scans."""

import logging
import time
from argparse import ArgumentParser, Namespace

from qa_project.cli import start_with_database

logger = logging.getLogger(__name__)
PAUSE_SECONDS = 3


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--once", action="store_true", help="sweep once and stop")


def run(options: Namespace) -> int:
    start_with_database()
    from django.db import DatabaseError, close_old_connections

    from qa_project.core import daily, jobs

    while True:
        try:
            daily.queue_due_scans()
            jobs.sweep()
        except DatabaseError:
            logger.exception("The sweep failed")
            if options.once:
                return 1
        if options.once:
            return 0
        close_old_connections()
        time.sleep(min(PAUSE_SECONDS, jobs.HEARTBEAT_EVERY.total_seconds()))
