"""Tables as files. A download is a POST, since it adds an event to the log."""

from collections.abc import Iterable, Mapping, Sequence

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from diversion.review import acts
from diversion.tables import CSV_TYPE, XLSX_TYPE, Cell, csv_chunks, xlsx_chunks

from .scoping import ScopedPage


def table_file(
    name: str, headings: Sequence[str], rows: Iterable[Sequence[Cell]], *, xlsx: bool = False
) -> StreamingHttpResponse:
    chunks = xlsx_chunks(headings, rows) if xlsx else csv_chunks(headings, rows, for_excel=True)
    response = StreamingHttpResponse(chunks, content_type=XLSX_TYPE if xlsx else CSV_TYPE)
    file_name = f"{slugify(name)}.{'xlsx' if xlsx else 'csv'}"
    response["Content-Disposition"] = content_disposition_header(True, file_name) or ""
    return response


def export(
    page: ScopedPage,
    what: str,
    headings: Sequence[str],
    rows: Iterable[Sequence[Cell]],
    filters: Mapping[str, str],
) -> StreamingHttpResponse:
    """Log the export, and send it in the format that the pressed button names."""
    xlsx = page.request.POST.get("format") == "xlsx"
    described = f"{what} as {'XLSX' if xlsx else 'CSV'}"
    acts.record_export(described, page.scope, actor=page.person, filters=filters)
    return table_file(f"{page.scope.agency.slug} {what}", headings, rows, xlsx=xlsx)
