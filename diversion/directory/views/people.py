"""An organization's people: the list, invitations, and each person's roles and account."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Prefetch, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from diversion.directory.acts import people as acts
from diversion.directory.acts.organizations import set_mfa_required
from diversion.directory.acts.roles import set_roles
from diversion.directory.forms.people import InviteForm, PeopleFilter, PersonForm, RolesForm
from diversion.directory.models import Organization, Person
from diversion.pages.forms import refusals_on
from diversion.pages.guards import signed_in
from diversion.pages.paging import paginate

from .guards import authority_of, managed_organization, refusals_as_banner


def _people_at(organization: Organization, role: str = "") -> QuerySet[Person]:
    grants = organization.grants.order_by("pk")
    matching = grants.filter(role=role) if role else grants
    return Person.objects.filter(pk__in=matching.values("person")).prefetch_related(
        Prefetch("grants", grants, to_attr="grants_here")
    )


def _member(request: HttpRequest, organization: int, pk: int) -> tuple[Organization, Person]:
    place = managed_organization(request, organization)
    return place, get_object_or_404(_people_at(place), pk=pk)


@require_safe
def index(request: HttpRequest, organization: int) -> HttpResponse:
    place = managed_organization(request, organization)
    filters = PeopleFilter(request.GET, organization=place)
    people = Person.objects.none()
    if filters.is_valid():
        text = filters.cleaned_data["q"]
        people = _people_at(place, filters.cleaned_data["role"]).filter(
            Q(name__icontains=text) | Q(email__icontains=text)
        )
    page = paginate(request, people.order_by("-is_active", "name", "pk"))
    context = {"organization": place, "filters": filters, "page": page}
    return render(request, "directory/people.html", context)


def invite(request: HttpRequest, organization: int) -> HttpResponse:
    place = managed_organization(request, organization)
    initial = {"roles": request.GET.getlist("role")}
    form = InviteForm(request.POST or None, organization=place, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            person = acts.add_person(place, actor=signed_in(request), **form.cleaned_data)
            if person.is_invited:
                messages.success(request, f"{person} is invited, at {person.email}.")
            else:
                messages.success(request, f"{person} has an account, and now has a role here.")
            onward = "directory:invite" if "another" in request.POST else "directory:people"
            return redirect(onward, place.pk)
    return render(request, "directory/invite.html", {"organization": place, "form": form})


def detail(request: HttpRequest, organization: int, pk: int) -> HttpResponse:
    place, person = _member(request, organization, pk)
    held = dict(place.grants.filter(person=person).values_list("role", "title"))
    initial = {"roles": list(held), "title": max(held.values())}
    form = RolesForm(request.POST or None, organization=place, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            set_roles(person, place, actor=signed_in(request), **form.cleaned_data)
            if form.cleaned_data["roles"]:
                messages.success(request, f"Saved the roles of {person}.")
            else:
                messages.success(request, f"{person} no longer has a role at {place}.")
            return redirect("directory:people", place.pk)
    context = {
        "organization": place,
        "person": person,
        "form": form,
        "answerable": authority_of(request).answers_for(person),
    }
    return render(request, "directory/person.html", context)


def edit(request: HttpRequest, organization: int, pk: int) -> HttpResponse:
    place, person = _member(request, organization, pk)
    if not authority_of(request).answers_for(person):
        raise PermissionDenied("This account is also used outside the organizations you manage.")
    initial = {name: getattr(person, name) for name in PersonForm.base_fields}
    form = PersonForm(request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            acts.update_person(person, actor=signed_in(request), **form.cleaned_data)
            messages.success(request, f"Saved the details of {person}.")
            return redirect("directory:person", place.pk, pk)
        person.refresh_from_db()
    context = {"organization": place, "person": person, "form": form}
    return render(request, "directory/person_form.html", context)


@require_POST
def invite_again(request: HttpRequest, organization: int, pk: int) -> HttpResponse:
    place, person = _member(request, organization, pk)
    with refusals_as_banner(request):
        acts.invite_again(person, place, actor=signed_in(request))
        messages.success(request, f"{person} is invited again, at {person.email}.")
    return redirect("directory:person", place.pk, pk)


@require_POST
def deactivate(request: HttpRequest, organization: int, pk: int) -> HttpResponse:
    place, person = _member(request, organization, pk)
    with refusals_as_banner(request):
        acts.deactivate(person, actor=signed_in(request))
        messages.success(request, f"{person} can no longer sign in. Their signatures stand.")
    return redirect("directory:person", place.pk, pk)


@require_POST
def reactivate(request: HttpRequest, organization: int, pk: int) -> HttpResponse:
    place, person = _member(request, organization, pk)
    with refusals_as_banner(request):
        acts.reactivate(person, actor=signed_in(request))
        messages.success(request, f"{person} can sign in again.")
    return redirect("directory:person", place.pk, pk)


@require_POST
def two_step(request: HttpRequest, organization: int) -> HttpResponse:
    place = managed_organization(request, organization)
    choice = request.POST.get("required")
    if choice in ("yes", "no"):
        with refusals_as_banner(request):
            set_mfa_required(place, choice == "yes", actor=signed_in(request))
            state = "required" if choice == "yes" else "optional"
            messages.success(request, f"Two-step sign-in is now {state} at {place}.")
    return redirect("directory:people", place.pk)
