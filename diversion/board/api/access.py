"""Who is calling, what they may read, and how often."""

import threading
from dataclasses import dataclass
from math import ceil

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from ninja.security import HttpBearer

from diversion.board import status
from diversion.board.models import Scope, Token, digest_of
from diversion.board.reach import HOME_AGENCY_ID
from diversion.board.status import Boards

LARGEST_BODY = 10_000
WINDOW_SECONDS = 60


class Problem(Exception):
    """A request that gets a 4xx answer."""

    def __init__(self, code: int, detail: str, headers: dict[str, str] | None = None) -> None:
        super().__init__(detail)
        self.code, self.detail, self.headers = code, detail, headers

    def response(self) -> HttpResponse:
        return JsonResponse({"detail": self.detail}, status=self.code, headers=self.headers)


@dataclass(frozen=True)
class Caller:
    token_id: int
    organization_id: int
    # The agency that the organization is, or answers to.
    agency_id: int

    def boards(self, slug: str | None = None) -> Boards:
        boards = status.now().around({self.agency_id})
        if slug is None:
            return boards
        if board := boards.find(slug):
            return Boards([board])
        known = ", ".join(board.slug for board in boards)
        raise Problem(404, f"No such agency. This token may read: {known}.")


class RateLimit:
    """Counts each token's requests in this process, which costs no write and needs no Redis."""

    def __init__(self) -> None:
        self._windows: dict[str, tuple[float, int]] = {}
        self._lock = threading.Lock()

    def spend(self, digest: str, allowance: int) -> None:
        now = timezone.now().timestamp()
        with self._lock:
            ends, used = self._windows.get(digest, (now, 0))
            if now >= ends:
                ends, used = now + WINDOW_SECONDS, 0
            self._windows[digest] = (ends, used + 1)
        if used >= allowance:
            wait = ceil(ends - now)
            detail = f"This token may make {allowance} requests a minute. Try again in {wait} s."
            raise Problem(429, detail, {"Retry-After": str(wait)})


_rate_limit = RateLimit()


class Bearer(HttpBearer):
    """Admits a working token that has one scope."""

    def __init__(self, scope: Scope) -> None:
        super().__init__()
        self.scope = scope

    def __call__(self, request: HttpRequest) -> Caller:
        caller = super().__call__(request)
        if caller is None:
            raise _unauthorized("Send a token, as the header `Authorization: Bearer TOKEN`.")
        length = request.headers.get("Content-Length", "")
        if len(length) > 9 or (length.isdecimal() and int(length) > LARGEST_BODY):
            raise Problem(413, f"A request's body may hold at most {LARGEST_BODY:,} bytes.")
        return caller

    def authenticate(self, request: HttpRequest, token: str) -> Caller:
        digest = digest_of(token.strip())
        tokens = Token.objects.working().filter(digest=digest).order_by()
        rows = tokens.values_list(
            "scopes", "requests_per_minute", "pk", "organization", HOME_AGENCY_ID
        )
        if not rows:
            raise _unauthorized("This token is unknown, or was revoked.")
        scopes, allowance, *identity = rows[0]
        _rate_limit.spend(digest, allowance)
        if self.scope not in scopes:
            raise Problem(403, f"This token lacks the `{self.scope}` scope.")
        return Caller(*identity)


def _unauthorized(detail: str) -> Problem:
    return Problem(401, detail, {"WWW-Authenticate": "Bearer"})
