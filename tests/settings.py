import os
import tempfile

os.environ.setdefault("DIVERSION_HOME", tempfile.mkdtemp(prefix="diversion-tests-"))
os.environ.setdefault("SECRET_KEY", "only-for-tests-" + "0123456789" * 4)

from portal.settings import *

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

# A file, not memory, so that threads and live servers meet SQLite's real locking. The process id
# keeps simultaneous runs on one PostgreSQL server apart.
_on_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
DATABASES["default"]["TEST"] = {
    "NAME": str(DIVERSION_HOME / "test.sqlite3") if _on_sqlite else f"test_diversion_{os.getpid()}"
}
