"""Which duties a diversion brings: the policy's own, and those that every policy has."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from .schema import DutyRule, Policy
from .terms import Terms
from .vocabulary import SIGNING_ROLES, Party, Role, Slot

POST_STATUS = "post_status"
CLEAR_STATUS = "clear_status"
COUNTERSIGN = "countersign"
COMPLETE_SIGNATURES = "complete_signatures"
BUILT_IN = frozenset({POST_STATUS, CLEAR_STATUS, COUNTERSIGN, COMPLETE_SIGNATURES})
# The rule of a duty that the agency worded itself.
FOLLOW_UP = "follow_up"
AT_ONCE = "at_once"


class Case(NamedTuple):
    """What a duty's rule may depend on."""

    category: str
    reason: str
    designations: Collection[str]
    origin: Party
    planned: bool


def applies(rule: DutyRule, case: Case) -> bool:
    return (
        (not rule.categories or case.category in rule.categories)
        and (not rule.reasons or case.reason in rule.reasons)
        and (not rule.designations or any(each in case.designations for each in rule.designations))
        and (not rule.origins or case.origin in rule.origins)
        and rule.planned in (None, case.planned)
    )


def rules_opening(policy: Policy, occasion: str, case: Case) -> list[DutyRule]:
    return [rule for rule in policy.duties if rule.opens == occasion and applies(rule, case)]


def needs_a_diversion(rule: DutyRule) -> bool:
    """Whether a duty that someone asks for must be about one diversion."""
    narrowed = rule.categories or rule.reasons or rule.origins or rule.longer_than
    return bool(narrowed) or rule.due_from in ("start", "end")


def completers_of(rule: DutyRule) -> list[Role]:
    if rule.completed_by:
        return list(rule.completed_by)
    if rule.owed_by == Party.AGENCY:
        return [Role.DUTY_OFFICER]
    return [role for role in Role if role in SIGNING_ROLES or role in rule.owners]


def owners_of(rule: DutyRule) -> list[Role]:
    if rule.owners:
        return list(rule.owners)
    if rule.owed_by == Party.AGENCY:
        return completers_of(rule)
    if rule.due == AT_ONCE:
        return [Role.CHARGE_NURSE]
    if rule.completed_by:
        return list(rule.completed_by)
    if rule.kind == "notice":
        return [Role.ADMINISTRATOR]
    return [Role.CHARGE_NURSE, Role.HOUSE_SUPERVISOR]


def status_rules(terms: Terms, rule_id: str, category_name: str, origin: Party) -> list[DutyRule]:
    """The entry owed in the outside status of record; none where the portal is that record."""
    if terms.board_of_record:
        return []
    board = terms.policy.status_of_record
    if rule_id == POST_STATUS:
        title = f"Enter the diversion in {board.name}"
        instructions = f"Ambulances go by {board.name}. Enter {category_name} diversion there."
    else:
        title = f"Show the re-opening in {board.name}"
        instructions = f"Ambulances go by {board.name}. Clear {category_name} diversion there."
    placers = [] if origin is Party.HOSPITAL else [Role.DUTY_OFFICER]
    rule = DutyRule(
        id=rule_id,
        title=title[:200],
        instructions=instructions,
        clause=board.clause,
        contact=board.fallback,
        completed_by=(*(role for role in Role if role in SIGNING_ROLES), *placers),
    )
    return [rule]


def countersign_rule(slot: Slot) -> DutyRule:
    return DutyRule(
        id=COUNTERSIGN,
        title=f"Countersign a verbal authorization ({slot.label})",
        instructions="This was authorized by word of mouth. Check the record, and sign it.",
        due=COUNTERSIGN,
        owed_by=Party.AGENCY if slot is Slot.AGENCY else Party.HOSPITAL,
        completed_by=(slot.role,),
    )


def remaining_signatures_rule(unsigned: Iterable[Slot], clause: str) -> DutyRule:
    roles = tuple(dict.fromkeys((Role.CHARGE_NURSE, *(slot.role for slot in unsigned))))
    return DutyRule(
        id=COMPLETE_SIGNATURES,
        title="Complete the signatures",
        instructions="The diversion did not wait for every signature. The rest are owed now.",
        clause=clause,
        due=COMPLETE_SIGNATURES,
        owners=roles,
    )
