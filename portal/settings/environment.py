"""Where the settings come from."""

from pathlib import Path

import environ

env = environ.Env()

DIVERSION_HOME = Path(env.str("DIVERSION_HOME", default="~/.diversion-portal")).expanduser()
DEMO = env.bool("DIVERSION_DEMO", default=False)
BASE_URL = env.str("BASE_URL", default="http://127.0.0.1:8000").rstrip("/")
REDIS_URL = env.str("REDIS_URL", default="")
