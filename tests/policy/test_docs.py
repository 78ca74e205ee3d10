import re
from pathlib import Path

import pytest

from diversion.policy import schema, vocabulary
from diversion.policy.loader import parse_policy, shipped_sources
from diversion.policy.spans import span_in_words
from diversion.policy.terms import Terms

DOCS = Path(__file__).parents[2] / "docs"
FORMAT = (DOCS / "policy-format.md").read_text("utf-8")
POLICIES = (DOCS / "policies.md").read_text("utf-8")

HEADINGS = {
    schema.Policy: "The top of the file",
    schema.StatusOfRecord: "`[status_of_record]`",
    schema.Contact: "`[contacts.ID]`",
    schema.Default: "`[defaults.ID]`",
    schema.Category: "`[categories.ID]`",
    schema.Reason: "`[categories.ID.reasons.ID]`",
    schema.Question: "`[categories.ID.questions.ID]`",
    schema.Diverts: "`[[categories.ID.diverts]]`",
    schema.Limit: "`[[limits]]`",
    schema.DutyRule: "`[[duties]]`",
    schema.Patients: "`[patients]`",
    schema.Exemption: "`[[patients.exceptions]]`",
    schema.Destination: "`[[patients.destinations]]`",
}


@pytest.mark.parametrize("section", schema.Section.__subclasses__())
def test_the_format_page_describes_exactly_the_schemas_keys(section):
    text = FORMAT.split(f"# {HEADINGS[section]}\n")[1].split("\n#")[0]
    rows = dict(re.findall(r"^\| `(\w+)` \| (.+) \|$", text, re.MULTILINE))
    assert set(rows) <= set(section.model_fields)
    for key, field in section.model_fields.items():
        if key not in rows:
            assert re.search(rf"^#+ `\[.*\b{key}(\.ID)?\]+`$", FORMAT, re.MULTILINE), key
            continue
        assert rows[key].startswith("Required.") == field.is_required(), key
        if "Literal" in str(field.annotation):
            for choice in re.findall(r"'(\w+)'", str(field.annotation)):
                assert choice in rows[key], key


@pytest.mark.parametrize(
    "kind",
    [each for each in vocabulary.Term.__subclasses__() if each.__module__ == vocabulary.__name__],
)
def test_the_format_page_lists_every_id(kind):
    values = FORMAT.split("## Values")[1].split("\n#")[0]
    assert [term for term in kind if f"`{term}`" not in values] == []


def test_the_format_pages_sample_is_valid():
    [sample] = re.findall(r"```toml\n(.+?)```", FORMAT, re.DOTALL)
    assert parse_policy(sample).id == "sample"


@pytest.mark.parametrize("slug", shipped_sources())
def test_the_clause_map_has_every_category_duty_and_default(slug):
    policy = parse_policy(shipped_sources()[slug])
    for rule_id in (*policy.categories, *(duty.id for duty in policy.duties)):
        assert f"`{rule_id}`" in POLICIES
    for default_id, default in Terms(policy).defaults.items():
        assert re.search(rf"\| `{default_id}` .* {span_in_words(default.value)} \|", POLICIES)
