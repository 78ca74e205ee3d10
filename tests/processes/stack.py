"""One portal's processes, started by the commands that deploy/ gives."""

import os
import pickle
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

import requests

from . import servers
from .process import Process, free_port

CHECKOUT = Path(__file__).resolve().parents[2]

COMMANDS = {
    "web": ["diversion-portal", "serve"],
    "worker": ["celery", "--app", "portal", "worker"],
    "beat": ["celery", "--app", "portal", "beat"],
}
# Through this interpreter and this checkout, whatever else is installed.
_PROGRAMS = {
    "diversion-portal": [sys.executable, CHECKOUT / "manage.py"],
    "celery": [sys.executable, "-m", "celery"],
}
# Anything more could be a setting of the caller's own portal.
_INHERITED = ("HOME", "LANG", "LD_LIBRARY_PATH", "PATH", "TMPDIR")


class Stack:
    """With `embedded`, SQLite and no Redis. Further keywords are environment variables."""

    def __init__(self, folder, *, embedded=False, **environment):
        self.folder = Path(folder)
        self.home = self.folder / "home"
        self.embedded = embedded
        self.processes = []
        self._port = free_port()
        self.url = f"http://127.0.0.1:{self._port}"
        self.smtp = servers.Smtp()
        self.environment = {
            **{name: os.environ[name] for name in _INHERITED if name in os.environ},
            "BASE_URL": self.url,
            "EMAIL_FROM": "portal@drill.example",
            "DIVERSION_HOME": str(self.home),
            "EMAIL_URL": f"smtp://127.0.0.1:{self.smtp.port}",
            "PYTHONPATH": str(CHECKOUT),
            **environment,
        }

    def __enter__(self):
        self.folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as cleanup:
            if not self.embedded:
                self.postgres = cleanup.enter_context(servers.postgres(self.folder))
                self.redis = cleanup.enter_context(servers.redis_server(self.folder))
                self.environment |= {"DATABASE_URL": self.postgres.url, "REDIS_URL": self.redis.url}
            cleanup.callback(self.smtp.start().stop)
            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, failure, *_):
        for process in self.processes:
            process.kill()
            if failure:
                print(f"--- {process.log_path}\n{process.log[-3000:]}", file=sys.stderr)
        self._cleanup.close()

    def run(self, *arguments, check=True, **environment):
        """A `diversion-portal` command, run to its end."""
        command = [*_PROGRAMS["diversion-portal"], *map(str, arguments)]
        done = subprocess.run(
            command, env=self.environment | environment, capture_output=True, text=True
        )
        assert not (check and done.returncode), f"{arguments[0]} failed:\n{done.stderr}"
        return done

    def call(self, function, *arguments, **keywords):
        """Run a module-level function against this portal's database, and return its result."""
        done = subprocess.run(
            [sys.executable, "-m", "tests.processes.inside"],
            env={"DJANGO_SETTINGS_MODULE": "portal.settings"} | self.environment,
            input=pickle.dumps((function, arguments, keywords)),
            capture_output=True,
        )
        assert not done.returncode, f"{function.__name__} failed:\n{done.stderr.decode()}"
        return pickle.loads(done.stdout)

    def web(self, *, wait=True):
        """The first listens at `url`; each has a `url` of its own."""
        port = free_port() if any(process.url for process in self.processes) else self._port
        url = f"http://127.0.0.1:{port}"

        def ready():
            with suppress(requests.RequestException):
                return requests.get(f"{url}/health/live", timeout=15).ok
            return False

        return self._start("web", "--port", port, ready=ready, url=url, wait=wait)

    def worker(self):
        return self._start("worker")

    def beat(self):
        return self._start("beat")

    def _start(self, role, *arguments, wait=True, **options):
        program, *rest = COMMANDS[role]
        log = self.folder / f"{len(self.processes)}-{role}.log"
        command = [*_PROGRAMS[program], *rest, *arguments]
        process = Process(command, log, env=self.environment, cwd=self.folder, **options)
        self.processes.append(process)
        return process.start(wait=wait)
