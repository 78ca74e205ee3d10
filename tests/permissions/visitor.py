"""Requests that leave no trace, so that one world and one session serve thousands of them."""

import re
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from html import unescape
from io import BytesIO
from typing import NamedTuple
from urllib.parse import quote

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.test.client import ClientHandler, RequestFactory
from pypdf import PdfReader

_WRITE = re.compile(r'\s*(?:INSERT(?: OR IGNORE)? INTO|UPDATE|DELETE FROM) "?(\w+)')
# Sessions and rate limits are kept up by any request.
_HOUSEKEEPING = {"django_session", "accounts_cacheentry"}
_CONTROL = re.compile(r"<(?:input|select|textarea)\b[^>]*>")
_ATTRIBUTE = re.compile(r'([\w-]+)="([^"]*)"')
_CSRF = "csrfmiddlewaretoken"

_handler = ClientHandler(enforce_csrf_checks=False)


class File(NamedTuple):
    name: str
    content: bytes


@dataclass(frozen=True)
class Answer:
    path: str
    status: int
    location: str
    content: bytes
    # The tables that were written to, the event log among them.
    changed: set[str]

    @cached_property
    def text(self):
        if self.content.startswith(b"%PDF"):
            pages = PdfReader(BytesIO(self.content)).pages
            return " ".join(word for page in pages for word in page.extract_text().split())
        return self.content.decode(errors="replace")

    @property
    def appearance(self):
        """All that the visitor learns, less the address that they asked for themselves."""
        seen = re.sub(rf'{_CSRF}" value="\w+', "", f"{self.location} {self.text}")
        return self.status, seen.replace(self.path, "").replace(quote(self.path), "")

    @cached_property
    def controls(self):
        """The attributes of the page's form controls, by name."""
        found = (dict(_ATTRIBUTE.findall(tag)) for tag in _CONTROL.findall(self.text))
        return {each["name"]: each for each in found if each.get("name", _CSRF) != _CSRF}

    @property
    def hidden_fields(self):
        hidden = (each for each in self.controls.values() if each.get("type") == "hidden")
        return {each["name"]: unescape(each.get("value", "")) for each in hidden}


@contextmanager
def _undone():
    """Yields the tables that get written to, and takes the writes back."""
    changed = set()

    def watch(execute, sql, params, many, context):
        result = execute(sql, params, many, context)
        if write := _WRITE.match(sql):
            changed.add(write[1])
        return result

    with transaction.atomic(), connection.execute_wrapper(watch):
        yield changed
        transaction.set_rollback(True)


class Visitor(RequestFactory):
    """Django's test client, less its copy of every template's context, and with fixed cookies."""

    def __init__(self, cookies, facts):
        super().__init__()
        self.cookies = cookies
        # What the table's braces stand for.
        self.facts = facts

    def request(self, **request):
        with _undone() as changed:
            response = _handler(self._base_environ(**request))
            content = response.getvalue()
        path = response.wsgi_request.get_full_path()
        location = response.get("Location", "")
        return Answer(path, response.status_code, location, content, changed - _HOUSEKEEPING)

    def address(self, row, **instead):
        return row.path.format_map(self.facts | instead)

    def open(self, row, address=None):
        return self.get(address or self.address(row), headers=self._headers(row))

    def send(self, row, address=None, *, hidden=None, instead=None):
        typed = {name: self._fill(value) for name, value in row.sends.items()}
        data = (hidden or {}) | typed | (instead or {})
        return self.post(address or self.address(row), data, headers=self._headers(row))

    def _fill(self, value):
        if isinstance(value, File):
            return SimpleUploadedFile(*value)
        return value.format_map(self.facts) if isinstance(value, str) else value

    def _headers(self, row):
        return {"Authorization": f"Bearer {self._fill(row.bearer)}"} if row.bearer else {}
