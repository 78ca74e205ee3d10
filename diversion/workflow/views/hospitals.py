"""A hospital's first page: what needs someone now, and each service's status."""

from dataclasses import dataclass

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from diversion.directory.models import Hospital, Person
from diversion.pages.guards import signed_in
from diversion.policy.schema import Category
from diversion.policy.vocabulary import Party, Service
from diversion.rulebook.lookup import terms_for
from diversion.workflow import clock, offers, todo
from diversion.workflow.models import Diversion, Duty, Suspension
from diversion.workflow.states import State

from .lookup import confided_hospital
from .outlook import phone_list


@dataclass(frozen=True)
class ServiceRow:
    id: str
    category: Category
    running: Diversion | None
    offers: offers.DiversionOffers | None
    # Requests that are not in effect yet.
    coming: list[Diversion]
    # Another category's diversion that takes this service with it.
    closed_by: Diversion | None
    may_request: bool

    @property
    def awaited(self) -> Diversion | None:
        """The request that would start as soon as it is signed."""
        return next((each for each in self.coming if each.planned_start is None), None)

    @property
    def is_whole_facility(self) -> bool:
        return self.category.service is Service.FACILITY

    @property
    def is_listed(self) -> bool:
        """A disaster, or a provider's request, is no service: it has a row only while it is on."""
        from_provider = self.category.requested_by == (Party.PROVIDER,)
        return bool(self.running or self.coming) or not (self.is_whole_facility or from_provider)

    @property
    def may_start(self) -> bool:
        return self.may_request and not self.running and not self.awaited


def _closes(diversion: Diversion, category: str, set_aside: set[str]) -> bool:
    return diversion.service == Service.FACILITY or category in set(diversion.closes) - set_aside


def _service_rows(hospital: Hospital, person: Person, live: list[Diversion]) -> list[ServiceRow]:
    requestable = offers.categories_for(hospital, person)
    running = {each.category: each for each in live if each.state == State.ACTIVE}
    diverting = [each for each in running.values() if not each.suspended]
    suspensions = standing_suspensions(hospital.agency_id) if any(d.closes for d in live) else []
    set_aside = {each.category for each in suspensions if each.until is None}
    # A diversion outlives a designation or a policy version, and must still be re-opened.
    categories = offers.categories_at(hospital) | {each.category: each.rules for each in live}
    rows = [
        ServiceRow(
            id=key,
            category=category,
            running=running.get(key),
            offers=offers.diversion_offers(running[key], person) if key in running else None,
            coming=[d for d in live if d.category == key and d.state != State.ACTIVE],
            closed_by=next((d for d in diverting if _closes(d, key, set_aside)), None),
            may_request=key in requestable,
        )
        for key, category in categories.items()
    ]
    return sorted(rows, key=lambda row: not row.is_whole_facility)


def standing_suspensions(agency_id: int) -> list[Suspension]:
    unexpired = Q(until=None) | Q(until__gt=timezone.now())
    return list(Suspension.objects.filter(unexpired, agency=agency_id, ended_at=None))


@require_safe
def now(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    hospital = confided_hospital(request, pk)
    clock.catch_up()
    live = list(
        Diversion.objects.live()
        .filter(hospital=hospital)
        .select_related("hospital__agency", "agency", "policy_version", "episode")
        .prefetch_related("signatures")
        .order_by("requested_at")
    )
    mine = todo.for_person(person)
    duties = list(
        Duty.objects.open()
        .filter(hospital=hospital, owed_by=Party.HOSPITAL)
        .select_related("agency", "diversion")
        .order_by("-urgent", "due_at", "pk")
    )
    pressing = [duty for duty in duties if duty.urgent or duty.is_overdue]
    context = {
        "hospital": hospital,
        "agency": hospital.agency,
        "contacts": phone_list(terms_for(hospital.agency)),
        "is_staff": hospital.pk in person.access.hospital_ids,
        "services": _service_rows(hospital, person, live),
        "waiting": [each for each in live if each.unsigned_slots()],
        "to_sign": mine.to_sign,
        "expiring": [each for each in live if each in mine.expiring],
        "still_needed": [each for each in live if each in mine.still_needed],
        "pressing": pressing,
        "later": [duty for duty in duties if duty not in pressing],
        "suspensions": standing_suspensions(hospital.agency_id),
        "askable": offers.askable(hospital, person),
    }
    return render(request, "workflow/hospital.html", context)
