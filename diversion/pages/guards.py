"""Who may open a page. Another organization's record looks like a missing one."""

from collections.abc import Collection
from typing import TYPE_CHECKING, cast

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest

from diversion.policy.vocabulary import Role

if TYPE_CHECKING:
    from diversion.directory.models import Person


def signed_in(request: HttpRequest) -> "Person":
    """The person behind a request that the sign-in middleware has let through."""
    return cast("Person", request.user)


def require_role(
    request: HttpRequest, organization_id: int, roles: Collection[Role], *, operator: bool = False
) -> None:
    """404 for an outsider, 403 for a colleague with none of `roles`."""
    person = signed_in(request)
    if (operator and person.is_operator) or person.access.holds(organization_id, roles):
        return
    if not person.access.roles_at(organization_id):
        raise Http404
    raise _lacking(roles)


def _lacking(roles: Collection[Role]) -> PermissionDenied:
    labels = ", ".join(role.label for role in Role if role in roles)
    return PermissionDenied(f"This page is for these roles: {labels}.")
