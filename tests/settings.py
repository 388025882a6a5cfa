"""The application's settings, on a temporary data folder and never on a real installation."""

import atexit
import os
import shutil
import tempfile

for _name in [name for name in os.environ if name.startswith("FLANKWISE_")]:
    if not _name.startswith("FLANKWISE_TEST_"):
        del os.environ[_name]
os.environ["FLANKWISE_DATA"] = tempfile.mkdtemp(prefix="flankwise-test-")
os.environ["FLANKWISE_TIME_ZONE"] = "UTC"
atexit.register(shutil.rmtree, os.environ["FLANKWISE_DATA"], ignore_errors=True)
# Playwright's synchronous interface keeps an event loop running in the tests' thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"

import dj_database_url  # noqa: E402

from acoustics.settings import *  # noqa: E402, F403
from acoustics.settings import DATA_DIR, DATABASES, STATIC_ROOT  # noqa: E402

if os.environ.get("FLANKWISE_TEST_DATABASE") == "postgresql":
    DATABASES["default"] = dj_database_url.parse(os.environ["FLANKWISE_TEST_POSTGRESQL_URL"])
else:
    # A file, as in real use: the threads of a live server then have a connection each.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["CONN_MAX_AGE"] = 0
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
PRINT_IN_PROCESS = True
STATIC_ROOT.mkdir()
WHITENOISE_USE_FINDERS = WHITENOISE_AUTOREFRESH = True
