"""Someone at a browser with no JavaScript."""

from urllib.parse import urljoin

import requests
from bs4 import BeautifulSoup


class Visitor:
    def __init__(self, url):
        self.url = url
        self.session = requests.Session()
        self.response = None

    @property
    def page(self):
        return BeautifulSoup(self.response.text, "html.parser")

    @property
    def text(self):
        return " ".join(self.page.get_text(" ").split())

    def get(self, path):
        return self._request("GET", urljoin(self.url, path))

    def fill(self, selector="main form", **answers):
        """The address and data of the first form that matches: what it holds, plus `answers`."""
        form = self.page.select_one(selector)
        assert form, f"no {selector} at {self.response.url}: {self.text}"
        return urljoin(self.response.url, form.get("action", "")), _filled_in(form) | answers

    def submit(self, selector="main form", **answers):
        action, data = self.fill(selector, **answers)
        return self._request("POST", action, data=data)

    def sign_in(self, email, password):
        self.get("/accounts/login/")
        self.submit("form:has([name=login])", login=email, password=password)
        assert any(cookie.name.endswith("sessionid") for cookie in self.session.cookies), self.text
        return self

    def _request(self, method, url, **options):
        self.response = self.session.request(method, url, timeout=60, **options)
        self.response.raise_for_status()
        return self


def _filled_in(form):
    values = {}
    for field in form.select("input[name], textarea[name], select[name]"):
        if field.name == "select":
            chosen = field.select("option[selected]") or field.select("option")[:1]
            given = [option.get("value", option.text) for option in chosen]
        elif field.name == "textarea":
            given = [field.text.removeprefix("\n")]
        elif field.get("type") in ("checkbox", "radio"):
            given = [field.get("value", "on")] if field.has_attr("checked") else []
        else:
            given = [field.get("value", "")]
        values.setdefault(field["name"], []).extend(given)
    return values
