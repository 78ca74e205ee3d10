from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest


def paginate(request: HttpRequest, rows: Any, per_page: int = 50) -> "Page[Any]":
    """The page that `?page=` asks for, or the nearest one that exists."""
    return Paginator(rows, per_page).get_page(request.GET.get("page"))
