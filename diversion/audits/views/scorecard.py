from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.http import require_http_methods, require_safe

from diversion.audits.compliance.measures import MEASURES
from diversion.audits.compliance.scorecard import HEADINGS, Scorecard
from diversion.audits.forms import SelectionForm
from diversion.ledger import log
from diversion.pages.paging import paginate
from diversion.review.views.downloads import export
from diversion.review.views.scoping import ScopedPage


@require_http_methods(["GET", "HEAD", "POST"])
def scorecard(request: HttpRequest) -> HttpResponseBase:
    page = ScopedPage(request)
    form = SelectionForm(request.GET, page.scope)
    if not form.is_valid():
        return page.render("audits/scorecard.html", form=form)
    card = Scorecard.of(form.selection())
    if request.method == "POST":
        return export(page, "compliance scorecard", HEADINGS, card.table(), form.filters())
    return page.render("audits/scorecard.html", form=form, card=card, head=log.head())


@require_safe
def records(request: HttpRequest, measure_id: str) -> HttpResponse:
    page = ScopedPage(request)
    measure = next((each for each in MEASURES if each.id == measure_id), None)
    if measure is None:
        raise Http404
    form = SelectionForm(request.GET, page.scope)
    found = paginate(request, measure.records(form.selection())) if form.is_valid() else None
    return page.render("audits/records.html", form=form, measure=measure, page=found)
