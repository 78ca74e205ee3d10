import re
import shutil
import socket
from contextlib import suppress

import pytest
import requests
import yaml

from tests import cast
from tests.needs import missing
from tests.operations.test_serve import hire_a_duty_officer
from tests.processes import COMMANDS, Process, Stack, Visitor, eventually, free_port
from tests.processes.stack import CHECKOUT

DEPLOY = CHECKOUT / "deploy"
# Keeps Caddy on loopback, off port 80, and out of the machine's trusted certificates.
CONFINED = "admin off\nauto_https disable_redirects\ndefault_bind 127.0.0.1\nskip_install_trust"


@pytest.mark.parametrize(
    ("role", "service", "unit"),
    [("web", "web-1", "web@"), ("worker", "worker", "worker"), ("beat", "beat", "beat")],
)
def test_deployments_start_what_the_drills_start(role, service, unit):
    compose = yaml.safe_load((DEPLOY / "compose.yaml").read_text())
    systemd = (DEPLOY / "systemd" / f"diversion-{unit}.service").read_text()
    for command in (
        compose["services"][service]["command"],
        re.search(r"^ExecStart=/opt/diversion-portal/bin/(.*)", systemd, re.MULTILINE)[1],
    ):
        assert re.sub(r" --(host|port) \S+", "", command).split() == COMMANDS[role]


def start_proxy(stack, port, upstreams):
    caddy = shutil.which("caddy") or missing("Caddy")
    config = stack.folder / "Caddyfile"
    config.write_text((DEPLOY / "Caddyfile").read_text().replace("admin off", CONFINED))
    environment = {
        "BASE_URL": stack.environment["BASE_URL"],
        "HOME": str(stack.folder),
        "WEB_PROCESSES": " ".join(web.url.removeprefix("http://") for web in upstreams),
    }

    def ready():
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return any(stack.folder.rglob("localhost.crt"))
        return False

    log = stack.folder / "proxy.log"
    proxy = Process([caddy, "run", "--config", config], log, ready=ready, env=environment)
    stack.processes.append(proxy)
    return proxy.start()


@pytest.mark.processes
def test_behind_the_proxy_cookies_are_secure_and_streams_flow(tmp_path):
    port = free_port()
    url = f"https://localhost:{port}"
    with Stack(tmp_path, embedded=True, BASE_URL=url) as stack:
        stack.run("setup")
        email = stack.call(hire_a_duty_officer)
        one, other = stack.web(), stack.web()
        proxy = start_proxy(stack, port, [one, other])
        officer = Visitor(url)
        officer.session.trust_env = False
        officer.session.verify = str(next(tmp_path.rglob("root.crt")))
        officer.session.headers["Origin"] = url

        officer.sign_in(email, cast.PASSWORD)
        assert "max-age=31536000" in officer.response.headers["Strict-Transport-Security"]
        cookies = {cookie.name: cookie.secure for cookie in officer.session.cookies}
        assert cookies["__Host-sessionid"]
        assert all(cookies.values())
        plain = requests.get(f"{one.url}/accounts/login/", allow_redirects=False)
        assert plain.headers["Location"] == f"{url}/accounts/login/"

        with officer.session.get(f"{url}/stream", stream=True, timeout=30) as stream:
            assert b"event: hello" in next(stream.iter_content(None))

        assert one.stop() == 0
        for _ in range(3):
            assert officer.get("/health/live").text == "ok"

        other.kill()
        assert officer.session.get(f"{url}/display/?key=a-displays-key").status_code == 502
        eventually(lambda: '"status":502' in proxy.log, "the proxy to log its failure")
        assert "a-displays-key" not in proxy.log
