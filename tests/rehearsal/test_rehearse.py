import subprocess
import sys
from pathlib import Path

import pytest

from diversion.policy.loader import SHIPPED
from portal.rehearsal.runner import rehearse
from tests.needs import shared_path

# The command always rehearses on SQLite.
pytestmark = pytest.mark.sqlite

OWN = [
    path
    for path in sorted(SHIPPED.parent.glob("*/*.toml"))
    if "scenarios" in str(path.relative_to(SHIPPED.parent))
]
REFERENCE = ["alameda", "authorization", "contra-costa", "icema", "los-angeles", "riverside"]


@pytest.fixture(autouse=True)
def _send_inline(settings):
    settings.NOTIFICATIONS_INLINE = True


def failures_in(path):
    outcomes = list(rehearse(path))
    assert outcomes
    return [f"{each.scenario}: {each.failure}" for each in outcomes if each.failure]


def scenario(tmp_path, *steps, head='policy = "riverside"'):
    path = tmp_path / "trial.toml"
    path.write_text(f'[[scenario]]\nname = "Trial"\n{head}\nsteps = [{", ".join(steps)}]\n')
    return path


@pytest.mark.parametrize("path", OWN, ids=lambda path: path.name)
def test_the_scenarios_beside_the_policies_pass(db, path):
    assert failures_in(path) == []


@pytest.mark.parametrize("name", REFERENCE)
def test_the_reference_scenarios_pass(db, name):
    assert failures_in(shared_path(f"scenarios/{name}.toml")) == []


DISASTER = '{ request = "internal_disaster", reason = "unforeseen_event" }'


@pytest.mark.parametrize(
    ("step", "failure"),
    [
        ('{ status = "internal_disaster", is = "open" }', "expected open, found diverting"),
        ('{ needs = "internal_disaster", roles = ["agency"] }', "expected [agency], found []"),
        ('{ duty = "post_status", is = "open", due_in = "6m" }', "found open, due in 5 min"),
        ('{ duty = "call_duty_officer", is = "open", phone = "1" }', "(951) 712-3342"),
        ('{ reminded = "post_status", role = "reviewer", is = true }', "found false"),
        ('{ patient = {}, is = "accepted" }', "found diverted"),
        ('{ end = "internal_disaster", refused = "closed" }', "found success"),
        ('{ end = "stroke" }', "expected success, found refusal closed"),
        ('{ end = "stroke", refused = "not_allowed" }', "found refusal closed"),
        ('{ status = "strok", is = "open" }', 'unknown category "strok"; did you mean "stroke"?'),
        ('{ duty = "call_mom", is = "none" }', 'unknown duty "call_mom"'),
        ('{ request = "stroke", reason = "zzz", refused = "not_designated" }', "unknown reason"),
        ('{ status = "stroke", is = "open", at = "z" }', 'unknown hospital "z"'),
        ('{ end = "stroke", by = "janitor" }', 'unknown role or person "janitor"'),
        ('{ end = "stroke", refused = "nope" }', "error: refused:"),
        ('{ status = "stroke", is = "open", colour = "red" }', "colour: unknown key"),
        ('{ patient = { need = "nap" }, is = "accepted" }', "error: patient.need:"),
        ('{ wait = "soon" }', "not a length of time"),
        ('{ dance = "stroke" }', "exactly one of these keys"),
    ],
)
def test_a_wrong_step_fails_and_says_why(db, tmp_path, step, failure):
    (line,) = failures_in(scenario(tmp_path, DISASTER, step))
    assert line.startswith("trial.toml: Trial: step 2")
    assert failure in line


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no [[scenario]]"),
        (b"[[scenario", "not valid TOML"),
        (b"\xff\xfe", "not UTF-8"),
        (b"[[scenarios]]", "scenarios: unknown key"),
        (b"[[scenario]]\nname='x'", "policy:"),
    ],
)
def test_a_broken_file_is_a_failure(db, tmp_path, content, cause):
    (tmp_path / "broken.toml").write_bytes(content)
    assert cause in failures_in(tmp_path / "broken.toml")[0]


@pytest.mark.processes
def test_the_command_needs_no_set_up_and_leaves_nothing(tmp_path):
    path = scenario(tmp_path, DISASTER)
    path.write_text(path.read_text() + path.read_text().replace("unforeseen_event", "fire"))
    home = tmp_path / "home"
    done = subprocess.run(
        [sys.executable, Path(__file__).parents[2] / "manage.py", "rehearse", path],
        env={"DIVERSION_HOME": str(home), "DATABASE_URL": "postgres://127.0.0.1:1/untouched"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, "1 passed, 1 failed")
    assert not home.exists()


def test_the_example_in_the_docs_passes(db, tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "rehearsing.md").read_text("utf-8")
    (tmp_path / "example.toml").write_text(page.split("```toml")[1].split("```")[0])
    assert failures_in(tmp_path / "example.toml") == []
