"""Pages that keep themselves current, and say so when they can't."""

import re

import pytest
from playwright.sync_api import expect

from diversion.board import keys, stream
from diversion.directory.acts.people import deactivate
from diversion.policy.vocabulary import Slot
from diversion.workflow import acts
from tests.board.scenes import ask, divert

BOARD = "/board/riverside/"
# Counts the notes that really reach the browser's audio.
COUNT_NOTES = """() => {
  window.notes = 0;
  const start = OscillatorNode.prototype.start;
  OscillatorNode.prototype.start = function (when) { window.notes++; start.call(this, when); };
}"""


def expect_connection(page, state):
    expect(page.locator("html")).to_have_attribute("data-connection", re.compile(state))


def stroke_cell(page):
    return page.locator(".matrix tr", has_text="Imaginary Mercy").locator("[data-label=Stroke]")


@pytest.fixture
def wall(visit, mercy, riverside):
    manager = mercy.hospital_manager
    display, secret = keys.issue_display(mercy.hospital, "Wall", riverside.agency, actor=manager)
    page = visit(None, f"/display/?key={secret}")
    page.revoke = lambda: keys.revoke(display, actor=manager)
    expect_connection(page, "live")
    return page


def test_a_change_in_one_browser_appears_in_another(visit, mercy, valley):
    diversion = divert(mercy)
    board = visit(valley.viewer, BOARD)
    expect_connection(board, "live")
    expect(stroke_cell(board)).to_have_text("On diversion")
    board.get_by_label("Hospital or city").fill("half-typed")

    nurse = visit(mercy.charge_nurse, diversion.get_absolute_url())
    nurse.get_by_role("link", name="Re-open").click()
    nurse.get_by_role("button", name="Re-open now").click()

    expect(stroke_cell(board)).to_have_text("Open")
    expect(board.get_by_label("Hospital or city")).to_have_value("half-typed")
    assert board.problems == []


def test_a_request_appears_on_a_signers_to_do_page(visit, mercy):
    page = visit(mercy.ed_physician, "/to-do/")
    expect_connection(page, "live")
    request = ask(mercy, "stroke", "equipment_failure")
    expect(page.locator(f'main a[href^="{request.get_absolute_url()}"]').first).to_be_visible()


def test_a_signature_appears_on_a_colleagues_screen_and_keeps_what_they_typed(visit, mercy):
    request = ask(mercy, "stroke", "equipment_failure")
    page = visit(mercy.ed_physician, request.get_absolute_url())
    expect_connection(page, "live")
    initials = page.get_by_label("initials").first
    initials.fill("P")
    acts.sign(request, Slot.HOUSE_SUPERVISOR, actor=mercy.house_supervisor, initials="HH")
    expect(page.locator("#diversion")).to_contain_text("HH")
    expect(initials).to_have_value("P")
    expect(initials).to_be_focused()


def test_without_the_stream_the_board_polls(visit, mercy):
    page = visit(mercy.viewer, "/api/v1/docs")
    page.clock.install()
    page.route("**/stream", lambda route: route.abort())
    page.goto(BOARD)
    expect_connection(page, "polling")
    divert(mercy)
    page.clock.run_for(6000)
    expect(stroke_cell(page)).to_have_text("On diversion")


def test_a_lost_connection_shows_within_15_seconds_with_its_age_and_mends(visit, mercy):
    page = visit(mercy.viewer, "/api/v1/docs")
    page.clock.install()
    page.goto(BOARD)
    expect_connection(page, "live")
    page.context.set_offline(True)
    stream.shutdown()
    expect_connection(page, "polling")
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 1)
    page.clock.run_for(13_000)
    notice = page.get_by_role("alert").get_by_text("Connection lost")
    assert notice.is_visible()
    expect(page.locator("[data-when=lost] [data-age]")).to_have_text(re.compile(r"\d\d seconds"))

    divert(mercy)
    page.clock.resume()
    page.context.set_offline(False)
    expect(stroke_cell(page)).to_have_text("On diversion")
    expect(notice).to_be_hidden()


def test_tabs_share_one_stream_and_hand_it_on(visit, mercy):
    first = visit(mercy.viewer, BOARD)
    expect_connection(first, "live")
    second = first.context.new_page()
    second.goto(BOARD)
    diversion = divert(mercy)
    expect(stroke_cell(second)).to_have_text("On diversion")
    assert stream.open_streams() == 1

    with second.expect_request("**/stream"):
        first.close()
    acts.end(diversion, actor=mercy.charge_nurse)
    expect(stroke_cell(second)).to_have_text("Open")


def test_a_board_whose_viewer_is_deactivated_says_that_it_has_stopped(visit, mercy):
    page = visit(mercy.viewer, BOARD)
    expect_connection(page, "live")
    deactivate(mercy.viewer, actor=mercy.hospital_manager)
    divert(mercy)
    expect(page.get_by_text("This page has stopped updating")).to_be_visible()
    expect(stroke_cell(page)).to_have_text("Open")


def test_advice_follows_the_board(visit, mercy):
    page = visit(mercy.viewer, "/destinations/")
    page.get_by_label("Need").select_option("stroke")
    page.get_by_role("button", name="Show hospitals").click()
    expect_connection(page, "live")
    divert(mercy)
    expect(page.get_by_text("Diverts this patient")).to_be_visible()


def test_the_chime_sounds_once_for_a_change_and_not_on_reconnecting(wall, mercy):
    wall.get_by_role("button", name="Turn the chime on").click()
    expect(wall.get_by_role("button", name="Turn the chime off")).to_be_visible()
    wall.evaluate(COUNT_NOTES)

    diversion = divert(mercy)
    expect(wall.get_by_text("not confirmed in ReddiNet")).to_be_visible()
    assert wall.evaluate("notes") == 2

    stream.shutdown()
    expect_connection(wall, "polling")
    acts.complete(diversion.duties.get(rule="post_status"), actor=mercy.charge_nurse)
    expect_connection(wall, "live")
    expect(wall.get_by_text("not confirmed in ReddiNet")).to_be_hidden()
    assert wall.evaluate("notes") == 2


def test_a_revoked_display_goes_blank(wall):
    wall.revoke()
    stream.shutdown()
    expect(wall.get_by_text("This display's link was revoked")).to_be_visible()
    expect(wall.locator("#wall")).to_be_hidden()
