"""An HTTP client light enough to leave the processor to the server."""

from collections.abc import Mapping
from http import HTTPStatus
from http.client import HTTPConnection, HTTPResponse
from urllib.parse import urlencode, urlsplit

from .timing import milliseconds

_CSRF_SECRET = "benchmark".ljust(32, "0")


def signed_in(session_key: str) -> dict[str, str]:
    cookies = f"sessionid={session_key}; csrftoken={_CSRF_SECRET}"
    return {"Cookie": cookies, "X-CSRFToken": _CSRF_SECRET}


class Client:
    """One kept-alive connection. Any unexpected status stops the run: an error page is quick."""

    def __init__(self, url: str, headers: Mapping[str, str]) -> None:
        self._connection = HTTPConnection(urlsplit(url).netloc, timeout=120)
        self._headers = dict(headers)

    def get(self, path: str) -> bytes:
        self._connection.request("GET", path, headers=self._headers)
        return self._response(path, HTTPStatus.OK).read()

    def time(self, path: str) -> float:
        return milliseconds(lambda: self.get(path))

    def post(self, path: str, form: Mapping[str, object], expect: HTTPStatus) -> HTTPResponse:
        """The caller reads the answer."""
        headers = self._headers | {"Content-Type": "application/x-www-form-urlencoded"}
        self._connection.request("POST", path, urlencode(form).encode(), headers)
        return self._response(path, expect)

    def _response(self, path: str, expect: HTTPStatus) -> HTTPResponse:
        response = self._connection.getresponse()
        if response.status != expect:
            raise RuntimeError(f"{path} answered {response.status}, not {expect.value}.")
        return response
