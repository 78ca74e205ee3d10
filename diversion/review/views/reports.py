from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.http import require_http_methods, require_safe

from diversion.review import figures
from diversion.review.forms.reports import PeriodForm, StateForm, WarningForm
from diversion.review.hours import reports, warning
from diversion.review.hours.tally import Tally

from .downloads import export
from .scoping import ScopedPage

_QUARTER, _YEAR = 90, 366


@require_http_methods(["GET", "HEAD", "POST"])
def hours(request: HttpRequest) -> HttpResponseBase:
    page = ScopedPage(request)
    form = PeriodForm(request.GET, page.scope, usual=_QUARTER, longest=30 * _YEAR)
    if not form.is_valid():
        return page.render("review/hours.html", form=form)
    tally = Tally.of(form.diversions(), form.period)
    if request.method == "POST":
        return export(page, "hours", *reports.hours_table(tally, by_month=False), form.filters())
    shares = figures.shares(tally)
    return page.render(
        "review/hours.html",
        form=form,
        flag=warning.latest_flag(page.scope),
        shares=shares,
        hours=sum(share.stretches.hours for share in shares),
        suspended_hours=sum(share.stretches.suspended_hours for share in shares),
        episodes=sum(each.episodes for each in tally.by_category.values()),
        trend=figures.trend(tally),
        lines=[(line, page.scope.category_name(line.category)) for line in reports.lines(tally)],
    )


@require_http_methods(["GET", "HEAD", "POST"])
def months(request: HttpRequest) -> HttpResponseBase:
    page = ScopedPage(request)
    form = PeriodForm(request.GET, page.scope, usual=_QUARTER, longest=10 * _YEAR)
    if not form.is_valid():
        return page.render("review/months.html", form=form)
    tally = Tally.of(form.diversions(), form.period)
    if request.method == "POST":
        return export(
            page, "hours by month", *reports.hours_table(tally, by_month=True), form.filters()
        )
    months = form.period.months()
    rows = [
        (
            line,
            page.scope.category_name(line.category),
            [f"{line.stretches.during(month).hours:,.1f}" for month in months],
        )
        for line in reports.lines(tally)
    ]
    totals = [
        sum(stretches.during(period).hours for stretches in tally.by_hospital.values())
        for period in (*months, form.period)
    ]
    return page.render("review/months.html", form=form, months=months, rows=rows, totals=totals)


@require_safe
def patterns(request: HttpRequest) -> HttpResponse:
    page = ScopedPage(request)
    form = PeriodForm(request.GET, page.scope, usual=_QUARTER, longest=30 * _YEAR)
    if not form.is_valid() or not (tally := Tally.of(form.diversions(), form.period)).by_category:
        return page.render("review/patterns.html", form=form)
    return page.render(
        "review/patterns.html",
        form=form,
        heat=figures.heat_map(tally),
        at_once=figures.at_once(tally),
    )


@require_safe
def side_by_side(request: HttpRequest) -> HttpResponse:
    page = ScopedPage(request)
    form = PeriodForm(request.GET, page.scope, usual=7, longest=31)
    lanes = figures.lanes(Tally.of(form.diversions(), form.period)) if form.is_valid() else None
    return page.render("review/side_by_side.html", form=form, timeline=lanes)


@require_safe
def early_warning(request: HttpRequest) -> HttpResponse:
    page = ScopedPage(request)
    form = WarningForm(request.GET, page.scope, usual=60, longest=2 * _YEAR)
    if not form.is_valid():
        return page.render("review/warning.html", form=form)
    categories = form.categories()
    readings = warning.readings(form.narrowed(), form.period, categories)
    return page.render(
        "review/warning.html",
        form=form,
        counted=[page.scope.category_name(each) for each in categories],
        readings=readings[::-1],
        flagged=[reading for reading in readings[::-1] if reading.flagged],
        any_hours=any(reading.hours for reading in readings),
        chart=figures.warning(readings),
    )


@require_http_methods(["GET", "HEAD", "POST"])
def state(request: HttpRequest) -> HttpResponseBase:
    page = ScopedPage(request)
    form = StateForm(request.GET, page.scope)
    if not form.is_valid():
        return page.render("review/state.html", form=form)
    year, categories = form.cleaned_data["year"], form.cleaned_data["categories"]
    lines = reports.state_lines(page.scope, year, categories)
    counted = [page.scope.category_name(each) for each in categories]
    if request.method == "POST":
        rows = [reports.state_row(line, categories) for line in lines]
        filters = {"Categories": "; ".join(counted)}
        return export(page, f"state report for {year}", reports.STATE_HEADINGS, rows, filters)
    return page.render(
        "review/state.html", form=form, lines=lines, counted=counted, months=reports.MONTHS
    )
