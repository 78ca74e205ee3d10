import pytest

from diversion.policy.loader import SHIPPED, parse_policy, read_source, shipped_sources
from diversion.policy.outline import changes_between, outline
from diversion.policy.terms import Terms

EXAMPLES = {
    path.stem: read_source(path)
    for path in SHIPPED.with_name("examples").glob("*.toml")
    if ".scenarios" not in path.name
}
SOURCES = shipped_sources() | EXAMPLES


def terms(slug, old="", new=""):
    return Terms(parse_policy(SOURCES[slug].replace(old, new)))


@pytest.mark.parametrize("slug", sorted(EXAMPLES))
def test_an_example_is_marked_unverified(slug):
    assert terms(slug).policy.unverified


@pytest.mark.parametrize(
    ("slug", "words"),
    [
        ("los-angeles", "At least 3 must be over 60."),
        ("los-angeles", "Before it starts: administrator."),
        ("los-angeles", "Within 60 days after the diversion starts."),
        ("icema", "their diversions are suspended"),
        ("contra-costa", "Every 1 h (a portal setting) while the diversion runs."),
        ("contra-costa", "unless onset was over 4 h ago"),
        ("riverside", "Only the agency's duty officer."),
        ("alameda", "Void if the answer to “Is the building safe to enter?” is no."),
        ("ventura", "Within 5 business days"),
        ("marin", "At least 4 h between one and the next."),
        ("san-francisco", "None may divert for the next 4 h."),
        ("imaginary", "Also closes Trauma."),
    ],
)
def test_rules_are_put_in_words(slug, words):
    facts = (lines for topic in outline(terms(slug)).topics for lines in topic.facts.values())
    assert any(words in line.text for lines in facts for line in lines)


def test_a_change_shows_only_the_lines_that_differ():
    [change] = changes_between(terms("marin"), terms("marin", 'rest = "4h"', 'rest = "6h"'))
    [(label, [before], [after])] = change.differences
    assert (change.title, label) == ("ED saturation", "How long")
    assert before.text.replace("4 h", "6 h") == after.text


def test_a_new_id_is_a_removal_and_an_addition():
    changes = changes_between(terms("marin"), terms("marin", "ed_saturation", "ed"))
    assert [change.kind for change in changes] == ["removed", "added"]
