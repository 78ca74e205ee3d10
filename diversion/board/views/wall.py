"""The wall display: one board, read-only, for whoever holds its link."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from diversion.board import status
from diversion.board.models import Display, digest_of


@login_not_required
@require_safe
@never_cache
def display(request: HttpRequest) -> HttpResponse:
    key = request.GET.get("key", "")
    shown = Display.objects.working().filter(digest=digest_of(key))
    slug = shown.values_list("agency__slug", flat=True).first()
    board = status.now().find(slug) if slug else None
    if board is None:
        return render(request, "board/wall_revoked.html", status=404)
    context = {
        "board": board,
        "display_key": key,
        "affected": [row for row in board.rows if row.entries],
        "unaffected": [row for row in board.rows if not row.entries and not row.standby],
        # What the chime is for. A renewal or an entry in the outside record leaves it the same.
        "statuses": " ".join(
            f"{row.pk}:{entry.category}:{entry.status}"
            for row in board.rows
            for entry in row.entries
        ),
    }
    return render(request, "board/wall.html", context)
