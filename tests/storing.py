"""Storage of a test's own: a folder, or a bucket on a moto server on loopback."""

import resource
from contextlib import contextmanager
from uuid import uuid4

from django.core.files.storage import default_storage
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from qa_project import storage


@contextmanager
def s3_server():
    from moto.server import ThreadedMotoServer

    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    try:
        yield f"http://127.0.0.1:{server.get_host_and_port()[1]}"
    finally:
        server.stop()


def s3_variables(endpoint, **more):
    given = {"ENDPOINT": endpoint, "BUCKET": uuid4().hex, "ACCESS_KEY": "test", "SECRET_KEY": "test", **more}
    return {f"STEELQA_S3_{name}": value for name, value in given.items()}


def use_new_bucket(settings, endpoint, **more):
    settings.STORAGES = storage.from_environment(s3_variables(endpoint, **more))
    default_storage.bucket.create()
    return default_storage.bucket


def use_folder(settings, folder):
    settings.STORAGES, settings.MEDIA_ROOT = storage.from_environment({}), folder


def stored_names(folder=""):
    folders, files = default_storage.listdir(folder)
    return {folder + name for name in files}.union(*(stored_names(f"{folder}{name}/") for name in folders))


@contextmanager
def no_file_beyond(size):
    """The kernel refuses longer writes, to root too. It holds for the whole process, so keep it brief."""
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, usual[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)


def as_if_migrated(settings):
    """The tests make their tables from the models, and a backup asks the migrations what the tables are."""
    settings.MIGRATION_MODULES = {}
    recorder = MigrationRecorder(connection)
    with (
        connection.cursor() as cursor
    ):  # SQLite's schema editor cannot be entered inside a test's transaction
        cursor.execute(connection.schema_editor().table_sql(recorder.Migration)[0])
    recorder.migration_qs.bulk_create(
        recorder.Migration(app=app, name=name) for app, name in MigrationLoader(None).graph.nodes
    )
