import pytest
from django.template.loader import render_to_string
from playwright.sync_api import expect

from diversion.directory.models import Person
from tests.browser.checks import assert_sound, assert_sound_at_both_widths


@pytest.fixture
def not_found(visit):
    page = visit(Person.objects.create_user("nobody@example.org", "Noor Nobody"), "/nowhere/")
    assert ["404" in problem for problem in page.problems] == [True]
    page.problems.clear()
    return page


def test_a_missing_page_says_what_to_do(not_found):
    expect(not_found.get_by_role("link", name="Go to your first page")).to_be_visible()
    assert_sound_at_both_widths(not_found, "not-found")


@pytest.mark.parametrize(
    ("markup", "complaint"),
    [("<input>", "label"), ('<p style="color: red">Red</p>', "Content Security Policy")],
)
def test_the_soundness_check_catches_a_fault(not_found, markup, complaint):
    not_found.locator("main").evaluate("(main, markup) => main.innerHTML += markup", markup)
    with pytest.raises(AssertionError, match=complaint):
        assert_sound(not_found)


def test_each_error_page_is_sound_and_offers_the_phone(not_found):
    def draw(route):
        # Django draws the 500 page with no request, so each is drawn that way here.
        markup = render_to_string(route.request.url.rpartition("/")[2])
        route.fulfill(body=markup, content_type="text/html")

    not_found.route("**/error/*", draw)
    for name in ("400", "403", "403_csrf", "429", "500"):
        not_found.goto(f"/error/{name}.html")
        expect(not_found.locator("body")).to_contain_text("phone your EMS agency")
        assert_sound(not_found, f"error-{name}")
