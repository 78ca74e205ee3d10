import runpy
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import ImproperlyConfigured

from portal.operations import secret_key
from portal.operations.overview import overview
from portal.settings.environment import env
from tests.processes import Stack, free_port

pytestmark = pytest.mark.filterwarnings("ignore:.*found in sys.modules")


def read(module):
    return runpy.run_module(f"portal.settings.{module}")


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [
        ("core", "TIME_ZONE", "Pacific"),
        ("core", "TIME_ZONE", "America"),
        ("database", "DATABASE_URL", "mysql://portal:hunter2@127.0.0.1/portal"),
        ("database", "DATABASE_URL", "postgres://portal:hunter2@127.0.0.1"),
        ("database", "DATABASE_URL", "postgres://portal:hunter2@127.0.0.1:port/portal"),
        ("database", "DATABASE_URL", "sqlite://:memory:"),
        ("environment", "BASE_URL", "diversion.example.org"),
        ("environment", "BASE_URL", "http://diversion.example.org"),
        ("environment", "BASE_URL", "https://example.org/diversion"),
        ("environment", "BASE_URL", "https://[oops"),
        ("environment", "REDIS_URL", "localhost:6379"),
        ("environment", "REDIS_URL", "redis://:hunter2@127.0.0.1/first"),
        ("monitoring", "LOG_LEVEL", "loud"),
        ("monitoring", "METRICS_TOKEN", "hunter2"),
        ("security", "SECRET_KEY", "hunter2"),
        ("security", "TRUSTED_PROXIES", "*"),
    ],
)
def test_a_wrong_setting_is_named_and_not_quoted(monkeypatch, module, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=f"^{name} must be") as refusal:
        read(module)
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize("reader", [env.bool, env.int])
def test_a_value_is_never_guessed_at(monkeypatch, reader):
    monkeypatch.setenv("SOME_SETTING", "ture")
    with pytest.raises(ImproperlyConfigured, match="SOME_SETTING"):
        reader("SOME_SETTING")
    monkeypatch.setenv("SOME_SETTING", " ")
    assert reader("SOME_SETTING", default=None) is None


def test_each_portal_makes_one_private_key_of_its_own(tmp_path):
    one, other = tmp_path / "one", tmp_path / "other"
    one.mkdir()
    other.mkdir()
    with ThreadPoolExecutor(8) as starting_together:
        (key,) = set(starting_together.map(secret_key.stored, [one] * 8))
    assert key != secret_key.stored(other)
    assert [path.stat().st_mode & 0o777 for path in one.iterdir()] == [0o600]


@pytest.mark.processes
def test_an_https_address_is_all_that_a_clean_deployment_check_needs(tmp_path):
    with Stack(tmp_path, embedded=True, BASE_URL="https://localhost", DEBUG="true") as stack:
        checked = stack.run("check", "--deploy", "--fail-level", "WARNING")
    assert "no issues (0 silenced)" in checked.stdout


@pytest.mark.processes
def test_start_up_refuses_in_one_line_that_says_what_to_do(tmp_path):
    nobody_there = f"postgres://portal:hunter2@127.0.0.1:{free_port()}/portal"
    with Stack(tmp_path, embedded=True) as stack:
        for arguments, environment, advice in [
            (["serve"], {"REDIS_URL": "6379"}, "REDIS_URL must be"),
            (["setup"], {"DIVERSION_HOME": __file__}, "DIVERSION_HOME must be a folder"),
            (["setup"], {"DATABASE_URL": nobody_there}, "Check DATABASE_URL"),
            (["serve", "--host", "0.0.0.0"], {}, "set BASE_URL"),
            (["serve"], {}, "Run `diversion-portal setup`"),
            (["export_hospitals"], {}, "Run `diversion-portal setup`"),
        ]:
            refused = stack.run(*arguments, check=False, **environment)
            (line,) = refused.stderr.splitlines()
            assert refused.returncode
            assert advice in line
            assert "hunter2" not in line
        for process in (stack.worker(), stack.beat()):
            assert process.wait() == 1
            assert "REDIS_URL must be set" in process.log


def test_help_lists_the_portals_own_commands_with_their_purposes():
    listed = dict(line.split(maxsplit=1) for line in overview().splitlines() if line[:1] == " ")
    assert listed.keys() >= {"backup", "createsuperuser", "demo", "import_hospitals", "serve"}
    assert "flush" not in listed
