import atexit
import os
import shutil
import tempfile

# Of the caller's own portal, tests use only the database server, and there a database of their own.
_home = tempfile.mkdtemp(prefix="diversion-tests-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
os.environ.update(DIVERSION_HOME=_home, BASE_URL="", REDIS_URL="", LOG_LEVEL="warning")
os.environ["SECRET_KEY"] = "only-for-tests-" + "0123456789" * 4

from portal.settings import *

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

# A file, not memory, so that threads and live servers meet SQLite's real locking. The process id
# keeps simultaneous runs on one PostgreSQL server apart.
_on_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
DATABASES["default"]["TEST"] = {
    "NAME": str(DIVERSION_HOME / "test.sqlite3") if _on_sqlite else f"test_diversion_{os.getpid()}"
}
