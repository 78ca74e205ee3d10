import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from diversion.policy.loader import PolicyError, decode, parse_policy, shipped_sources

ALAMEDA = shipped_sources()["alameda"]


def mistakes_in(source):
    with pytest.raises(PolicyError) as caught:
        parse_policy(source)
    return caught.value.mistakes


@pytest.mark.parametrize("slug", shipped_sources())
def test_a_shipped_file_is_named_for_its_agency(slug):
    assert parse_policy(shipped_sources()[slug]).id == slug


@pytest.mark.parametrize(
    ("right", "wrong", "key", "advice"),
    [
        (
            'signers = ["trauma_director"]',
            'signers = ["truama_director"]',
            "categories.trauma.signers[1]",
            'mean "trauma_director"',
        ),
        (
            "signers_clause =",
            "signer_clause =",
            "categories.trauma.signer_clause",
            'mean "signers_clause"',
        ),
        (
            '{ name = "Fire" }',
            '{ name = "Fire", waver = true }',
            "categories.internal_disaster.reasons.fire.waver",
            'mean "waiver"',
        ),
        (
            'categories = ["trauma"]',
            'categories = ["truama"]',
            "limits[1].categories[1]",
            'mean "trauma"',
        ),
        (
            'fallback = "duty_officer"',
            'fallback = "duty"',
            "status_of_record.fallback",
            "duty_officer",
        ),
        (
            'recipients = ["agency"]',
            'recipients = ["agencey"]',
            "duties[4].recipients[1]",
            'mean "agency"',
        ),
        ('due = "60m"', 'due = "60 minutes"', "duties[2].due", "90m, 2h"),
        ('due = "60m"', "due = 60", "duties[2].due", "in quotes"),
        ('due = "summary_within"', 'due = "summary_in"', "duties[4].due", 'mean "summary_within"'),
        ('value = "7d"', 'value = "at_once"', "defaults.summary_within.value", "length of time"),
        (
            'reasons = ["power", "internet"]',
            'reasons = ["powr"]',
            "duties[2].reasons",
            'mean "power"',
        ),
        (
            'confirms = "safe_to_enter"',
            'confirms = "safe_enter"',
            "duties[3].confirms",
            'mean "safe_to_enter"',
        ),
        ("at = 2", "at = 1", "limits[1].at", "includes the newcomer"),
        ('due = "60m"', "recurring = true", "duties[2].recurring", "how often"),
        ('due = "60m"', "holidays = []", "duties[2].holidays", "top of the file"),
        (
            'due = "summary_within"',
            'confirms = "safe_to_enter"',
            "duties[4].confirms",
            "closes by being sent",
        ),
        (
            'only_if = "safe_to_enter"',
            'only_if = "x"',
            "patients.exceptions[1].only_if",
            "walk_ins",
        ),
        ("format = 1", 'format = "1"', "format", "Write 1"),
        ("at = 2", "at = 0", "limits[1].at", "2 or more"),
        ("at = 2", 'hold = "1h"\nat = 2', "limits[1].hold", "reopen_all"),
        ('action = "refuse"', 'action = "refused"', "limits[1].action", 'mean "refuse"'),
        ('service = "ct"', 'lasts = "2bd"', "categories.ct.lasts", "business days"),
        ('service = "ct"', 'lasts = "0h"', "categories.ct.lasts", "longer than zero"),
        ('service = "ct"', 'closes = ["ct"]', "categories.ct.closes", "another"),
        (
            'service = "ct"',
            'renewal_signers = ["agency"]',
            "categories.ct.renewal_signers",
            "lasts",
        ),
        (
            "signers_before = []",
            'signers_before = ["agency"]',
            "categories.internal_disaster.signers_before",
            "`signers`",
        ),
        (
            "must_be = false",
            "over = 3",
            "categories.internal_disaster.questions.walk_ins.over",
            "yes_no",
        ),
        ('id = "activate_downtime_plan"', 'id = "call_duty_officer"', "duties[2].id", "already"),
        ('id = "activate_downtime_plan"', 'id = "countersign"', "duties[2].id", "built in"),
        ('opens = "asked"', 'opens = "prolonged"', "duties[4].opens", "longer_than"),
        ('due = "60m"', 'due_from = "end"', "duties[2].due_from", "goes only with"),
        ('id = "alameda"', 'id = "Alameda County"', "id", "hyphens"),
        ("format = 1", 'time_zone = "Pacific"', "time_zone", "IANA"),
        ("format = 1", "expires = 2020-01-01", "expires", "before"),
        ("effective = 2023-07-17", "effective = 0001-01-01", "effective", "1970"),
        ('title = "Ambulance Rerouting"', r'title = "A\u0000"', "title", "control character"),
        ('id = "alameda"', "id = \u201calameda\u201d", "", "straight quotes"),
    ],
)
def test_a_mistake_gets_its_line_its_key_and_advice(right, wrong, key, advice):
    [mistake] = mistakes_in(ALAMEDA.replace(right, wrong, 1))
    assert mistake.line == ALAMEDA[: ALAMEDA.index(right)].count("\n") + 1
    assert mistake.key == key
    assert advice in mistake.cause


def test_mistakes_of_different_kinds_are_listed_together_in_file_order():
    source = ALAMEDA.replace('due = "60m"', 'due = "soon"').replace("counties", "countys")
    source = source.replace('categories = ["trauma"]', 'categories = ["x"]')
    keys = [mistake.key for mistake in mistakes_in(source)]
    assert keys == ["countys", "limits[1].categories[1]", "duties[2].due"]


def test_a_missing_key_points_to_its_table():
    [mistake] = mistakes_in(ALAMEDA.replace('clause = "Section II.a"\n', "", 1))
    assert ALAMEDA.split("\n")[mistake.line - 1] == "[categories.ct]"
    assert str(mistake).endswith("categories.ct.clause: This key is required.")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_saved_on_windows_read_the_same(encoding):
    source = ALAMEDA.replace("Rerouting", "Desvío § 2")
    assert decode(source.replace("\n", "\r\n").encode(encoding)) == source


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"PK\x03\x04\x00", "not a text file"),
        (b"%PDF-1.7", "not a text file"),
        ("a = 1\n# Desvío".encode("cp1252"), "line 2: .* UTF-8"),
        (b"#" * 300_000, "256 KB"),
        (b"a = " + b"[" * 5000, "not valid TOML"),
        (b"a = " + b"9" * 5000, "not valid TOML"),
    ],
    ids=["empty", "zip", "pdf", "code page", "huge", "deep", "long number"],
)
def test_other_files_are_refused_with_the_cause(content, cause):
    with pytest.raises(PolicyError, match=cause):
        parse_policy(decode(content))


ASSIGNMENTS = list(re.finditer(r"^(\w+) = (.+[^\[\n])$", ALAMEDA, re.MULTILINE))


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sampled_from(ASSIGNMENTS), st.sampled_from(ASSIGNMENTS), st.sampled_from([1, 2]))
def test_a_misplaced_key_or_value_is_accepted_or_explained(target, donor, part):
    source = ALAMEDA[: target.start(part)] + donor[part] + ALAMEDA[target.end(part) :]
    try:
        outcome = parse_policy(source).categories
    except PolicyError as error:
        outcome = all(mistake.line or mistake.key for mistake in error.mistakes)
    assert outcome
