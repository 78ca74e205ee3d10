from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from diversion.ledger import log
from diversion.review.forms.reports import MomentForm
from diversion.review.history.past_board import board_at

from .scoping import ScopedPage


@require_safe
def past_board(request: HttpRequest) -> HttpResponse:
    page = ScopedPage(request)
    asked = request.GET.keys() & {"day", "time"}
    form = MomentForm(request.GET if asked else None, page.scope)
    boards = [board_at(moment, page.scope) for moment in form.moments] if form.is_valid() else []
    return page.render(
        "review/past_board.html",
        form=form,
        boards=boards,
        recorded_since=page.scope.recorded_since(),
        head=log.head(),
    )
