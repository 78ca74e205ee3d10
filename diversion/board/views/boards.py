"""An agency's status board."""

from functools import lru_cache

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from diversion.board.filters import BoardFilter
from diversion.board.reach import boards_for
from diversion.board.status import Board, Boards
from diversion.pages.guards import signed_in

# "Time left" is written into the page in whole minutes, and a script keeps it exact from there.
REDRAW_SECONDS = 15


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    boards = boards_for(person)
    if not boards:
        return render(request, "board/none.html")
    home = next((b for b in boards if b.pk in person.access.home_agency_ids), boards[0])
    return redirect("board:agency", home.slug)


@require_safe
@never_cache
def agency(request: HttpRequest, agency: str) -> HttpResponse:
    person = signed_in(request)
    boards = boards_for(person)
    board = boards.find(agency)
    if board is None:
        raise Http404
    content = _draw(
        board,
        boards,
        query=tuple((name, request.GET.get(name, "")) for name in BoardFilter.base_fields),
        oversees=board.pk in person.access.agency_ids,
        period=int(timezone.now().timestamp() // REDRAW_SECONDS),
    )
    return render(request, "board/agency.html", {"board": board, "content": content})


@lru_cache(maxsize=128)
def _draw(
    board: Board, boards: Boards, *, query: tuple[tuple[str, str], ...], oversees: bool, period: int
) -> str:
    """Everything below the masthead.

    It is given no request and no person, and its arguments are its key: so it can't hold one
    person's page, or outlive the status that it shows.
    """
    form = BoardFilter(board, dict(query))
    context = {
        "board": board,
        "boards": boards,
        "oversees": oversees,
        "form": form,
        "columns": form.columns(),
        "rows": form.rows(),
        "entries": form.entries(),
    }
    return render_to_string("board/content.html", context)
