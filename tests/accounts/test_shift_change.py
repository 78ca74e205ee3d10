"""Signing in on real web processes, with Redis dead."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests import cast
from tests.processes import Stack, Visitor

pytestmark = pytest.mark.processes


def hire_a_shift():
    staff = vars(cast.staffed_hospital(cast.staffed_agency("riverside").agency, "Pretend General"))
    return [person.email for role, person in staff.items() if role != "hospital"]


def page_after_signing_in(web, email, password):
    return Visitor(web.url).get("/accounts/").submit(login=email, password=password).text


def test_a_shift_signs_in_at_once_and_guesses_add_up_across_processes(tmp_path):
    with Stack(tmp_path) as stack:
        stack.run("setup")
        emails = stack.call(hire_a_shift)
        webs = [stack.web(), stack.web()]
        stack.redis.kill()

        with ThreadPoolExecutor(len(emails)) as pool:
            arrivals = [
                pool.submit(page_after_signing_in, webs[number % 2], email, cast.PASSWORD)
                for number, email in enumerate(emails)
            ]
        for email, arrival in zip(emails, arrivals, strict=True):
            assert f"Your details Email {email}" in arrival.result()

        for number in range(5):
            assert "do not match" in page_after_signing_in(webs[number % 2], emails[0], "guess")
        for web in webs:
            assert "Too many wrong tries" in page_after_signing_in(web, emails[0], cast.PASSWORD)
