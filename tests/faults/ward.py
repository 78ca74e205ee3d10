"""A hospital whose staff go on and off diversion, over and over, whatever the servers do."""

import itertools
import threading
import time
from collections import Counter
from urllib.parse import urlsplit

import requests
from bs4 import BeautifulSoup

from tests import cast
from tests.processes import Visitor, eventually

SIGNERS = ("ed_physician", "house_supervisor", "administrator")
PAUSE_SECONDS = 0.05


class Ward:
    """As people do, they send the very same form again until they see an answer."""

    def __init__(self, staff, urls):
        self.confirmed = Counter()  # How often each diversion's id was answered with each act.
        self.failures = 0
        self.closing = threading.Event()
        self._staff = staff
        self._urls = itertools.cycle(urls)
        self._people = {
            role: Visitor(urls[0]).sign_in(getattr(staff, role).email, cast.PASSWORD)
            for role in ("charge_nurse", *SIGNERS)
        }

    def work(self):
        while not self.closing.is_set():
            page = f"/hospitals/{self._staff.hospital.pk}/request/stroke/"
            answers = {"reason": "equipment_failure", "initials": self._staff.charge_nurse.initials}
            page = self._act("charge_nurse", page, "main form:has([name=token])", answers)
            diversion = int(page.split("/")[2])
            self.confirmed[diversion, "diversion.requested"] += 1
            self.confirmed[diversion, "diversion.signed"] += 1  # The request is her signature.
            for role in SIGNERS:
                field = f"sign-{role}-initials"
                answers = {field: getattr(self._staff, role).initials}
                self._act(role, page, f"form:has([name={field}])", answers)
                self.confirmed[diversion, "diversion.signed"] += 1
            self._act("charge_nurse", f"{page}re-open/", "main form.card", {})
            self.confirmed[diversion, "diversion.ended"] += 1

    def _act(self, role, page, selector, answers):
        person = self._people[role]
        self._insist(lambda url: person.get(url + page).response)
        _, data = person.fill(selector, **answers)
        answer = self._insist(
            lambda url: person.session.post(url + page, data, allow_redirects=False, timeout=60)
        )
        assert answer.status_code == 302, BeautifulSoup(answer.text, "html.parser").main.text
        next_page = urlsplit(answer.headers["Location"]).path
        assert not next_page.startswith("/accounts/"), f"{role} was signed out"
        return next_page

    def _insist(self, send):
        def answered():
            time.sleep(PAUSE_SECONDS)
            try:
                response = send(next(self._urls))
                response.raise_for_status()
            except requests.RequestException as error:
                if error.response is not None and error.response.status_code < 500:
                    raise
                self.failures += 1
                return None
            return response

        return eventually(answered, "an answer")
