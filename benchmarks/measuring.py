"""What the benchmarks of large projects share: installations of their own, and percentiles."""

import os
import shutil
import statistics
from argparse import ArgumentParser
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import psycopg


def add_place(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="where the installations are made, and found again")
    parser.add_argument(
        "--postgres", metavar="URL", help="a server on which to create databases; else SQLite"
    )


@dataclass(frozen=True)
class Installation:
    """Each size has its own database, so that a small project is not slowed by a large one's tables."""

    name: str
    folder: Path
    postgres: str | None

    @property
    def database(self) -> str:
        return f"steelqa_benchmark_{self.name}"

    @property
    def data_dir(self) -> Path:
        return self.folder / f"{'postgres' if self.postgres else 'sqlite'}-{self.name}"

    def remove(self) -> None:
        shutil.rmtree(self.data_dir, ignore_errors=True)
        if self.postgres:
            with psycopg.connect(self.postgres, autocommit=True) as server:
                server.execute(f"DROP DATABASE IF EXISTS {self.database} WITH (FORCE)")

    def environment(self) -> dict[str, str]:
        kept = {
            name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "REDIS_URL")
        }
        kept["STEELQA_DATA_DIR"] = str(self.data_dir)
        if self.postgres:
            with psycopg.connect(self.postgres, autocommit=True) as server:
                if not server.execute(
                    "SELECT 1 FROM pg_database WHERE datname = %s", [self.database]
                ).rowcount:
                    server.execute(f"CREATE DATABASE {self.database}")
            kept["DATABASE_URL"] = urlsplit(self.postgres)._replace(path=f"/{self.database}").geturl()
        return kept

    def enter(self) -> None:
        """Make this process the installation's, and migrate it."""
        environment = self.environment()
        os.environ.clear()
        os.environ.update(environment)

        from django.core.management import call_command

        from qa_project.cli import start_django
        from qa_project.kit.memory import collect_rarely

        start_django()
        call_command("migrate", verbosity=0)
        collect_rarely()


def p95(seconds: Sequence[float]) -> float:
    return statistics.quantiles(seconds, n=20, method="inclusive")[-1]
