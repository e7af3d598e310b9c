"""The product's settings, in a scratch folder. With DATABASE_URL, the tests run on that server."""

import atexit
import os
import shutil
import tempfile

_scratch = tempfile.mkdtemp(prefix="steelqa-tests-")
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)
os.environ["STEELQA_DATA_DIR"] = _scratch
for _name in [name for name in os.environ if name.startswith("STEELQA_S3_")]:
    del os.environ[_name]  # a developer's own bucket is no place for the tests' files

from qa_project.settings import *  # noqa: E402, F403
from qa_project.settings import CACHES, DATABASES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, since threads cannot wait for each other on an in-memory database.
    DATABASES["default"]["TEST"] = {"NAME": f"{_scratch}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
CACHES["default"]["KEY_PREFIX"] = _scratch
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
# Unit tests run jobs with the `run_jobs` fixture; browser tests have a real broker and worker.
CELERY_BROKER_URL = ""
