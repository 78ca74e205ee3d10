"""Whether a hospital's diversions turn a patient away, and by which clause."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta

from .schema import Category, Destination, Diverts, Exemption
from .terms import Terms
from .travel import Point, Trip, trip
from .vocabulary import Condition, Designation, Level, Need, Service

# Whom a category diverts when its file doesn't say. Any other service diverts everyone.
USUAL_NEEDS = {
    Service.CT: (Need.STROKE, Need.HEAD_INJURY, Need.ALTERED),
    Service.TRAUMA: (Need.TRAUMA,),
    Service.STROKE: (Need.STROKE,),
    Service.STEMI: (Need.STEMI,),
    Service.PEDIATRIC: (Need.PEDIATRIC,),
    Service.ECPR: (Need.ECPR,),
}
# A hospital suits a need if it has one of these. Any hospital suits a need that isn't listed.
SERVED_BY = {
    Need.TRAUMA: (Designation.TRAUMA,),
    Need.HEAD_INJURY: (Designation.TRAUMA,),
    Need.PEDIATRIC_TRAUMA: (Designation.PEDIATRIC_TRAUMA,),
    Need.STROKE: (
        Designation.STROKE_READY,
        Designation.STROKE_PRIMARY,
        Designation.STROKE_COMPREHENSIVE,
    ),
    Need.STEMI: (Designation.STEMI,),
    Need.POST_ARREST: (Designation.STEMI,),
    Need.PEDIATRIC: (Designation.PMC,),
    Need.ECPR: (Designation.ECPR,),
}
_KINDS_OF_TRAUMA = (Need.HEAD_INJURY, Need.PEDIATRIC_TRAUMA)


@dataclass(frozen=True)
class Patient:
    level: Level = Level.ALS
    need: Need = Need.GENERAL
    onset: timedelta | None = None
    conditions: frozenset[Condition] = frozenset()

    @property
    def needs(self) -> set[Need]:
        """The patient's need, and the wider one that it is a kind of."""
        return {self.need, Need.TRAUMA} if self.need in _KINDS_OF_TRAUMA else {self.need}


@dataclass(frozen=True)
class Closure:
    """A diversion that is running and not suspended, with the terms that it began under."""

    terms: Terms
    category: str
    reason: str = ""
    answers: Mapping[str, object] = field(default_factory=dict)
    closes: Sequence[str] = ()


@dataclass(frozen=True)
class Site:
    """A hospital, as far as these rules need to know it."""

    key: int
    designations: Collection[str] = ()
    place: Point | None = None
    closures: Sequence[Closure] = ()


@dataclass(frozen=True)
class Finding:
    """What one closed category means for the patient."""

    category: str
    name: str
    diverts: bool
    says: str
    clause: str
    base_directs: bool = False


@dataclass(frozen=True)
class Verdict:
    site: Site
    suitable: bool
    trip: Trip | None
    findings: tuple[Finding, ...]

    @property
    def diverted(self) -> bool:
        return any(finding.diverts for finding in self.findings)

    @property
    def base_directs(self) -> bool:
        return any(finding.base_directs for finding in self.findings)


def advise(patient: Patient, sites: Sequence[Site], scene: Point | None = None) -> list[Verdict]:
    """A verdict for each site, in their order.

    Rules that ask whether somewhere else is open look among `sites`, and measure from `scene`,
    or without one from the diverting hospital.
    """
    alone = [list(_judge(patient, site)) for site in sites]
    open_sites = [
        site
        for site, judged in zip(sites, alone, strict=True)
        if not any(finding.diverts for _, finding in judged)
    ]
    return [
        Verdict(
            site=site,
            suitable=suits(site, patient),
            trip=trip(scene, site.place),
            findings=tuple(
                _weigh_destination(finding, closure.terms, patient, open_sites, scene or site.place)
                for closure, finding in judged
            ),
        )
        for site, judged in zip(sites, alone, strict=True)
    ]


def suits(site: Site, patient: Patient) -> bool:
    return _fits(SERVED_BY.get(patient.need, ()), site.designations)


def diverted_by(category: Category) -> tuple[Diverts, ...]:
    return category.diverts or (Diverts(needs=USUAL_NEEDS.get(category.service, ())),)


def _fits(wanted: Collection[str], held: Collection[str]) -> bool:
    return not wanted or any(each in held for each in wanted)


def _judge(patient: Patient, site: Site) -> Iterator[tuple[Closure, Finding]]:
    """Each closed category's effect, leaving other hospitals out of account."""
    for closure in site.closures:
        for category_id in (closure.category, *closure.closes):
            yield closure, _judge_category(patient, site, closure, category_id)


def _judge_category(patient: Patient, site: Site, closure: Closure, category_id: str) -> Finding:
    policy = closure.terms.policy
    category = policy.categories[category_id]
    # A category that another closed has no reason of its own, so it closes for all of them.
    reasons = [closure.reason] if category_id == closure.category else list(category.reasons)
    covering = (
        rule
        for rule in diverted_by(category)
        if _fits(rule.reasons, reasons) and _covers(rule, patient, closure.terms)
    )
    finding = Finding(
        category_id, category.name, False, "It does not apply to this patient.", category.clause
    )
    if (rule := next(covering, None)) is None:
        return finding
    for exception in policy.patients.exceptions:
        if _fits(exception.categories, [category_id]) and _spares(
            exception, patient, site, closure
        ):
            return replace(finding, says=exception.says, clause=exception.clause)
    clause = rule.clause or category.clause
    return replace(finding, diverts=True, says="It applies to this patient.", clause=clause)


def _covers(rule: Diverts, patient: Patient, terms: Terms) -> bool:
    if rule.onset_within and patient.onset and patient.onset > terms.length(rule.onset_within):
        return False
    return _fits(rule.levels, [patient.level]) and _fits(rule.needs, patient.needs)


def _spares(exception: Exemption, patient: Patient, site: Site, closure: Closure) -> bool:
    if exception.only_if and closure.answers.get(exception.only_if) is False:
        return False
    return (
        _fits(exception.levels, [patient.level])
        and _fits(exception.needs, patient.needs)
        and _fits(exception.conditions, patient.conditions)
        and _fits(exception.at, site.designations)
    )


def _weigh_destination(
    finding: Finding,
    terms: Terms,
    patient: Patient,
    open_sites: Sequence[Site],
    origin: Point | None,
) -> Finding:
    rules = terms.policy.patients.destinations
    rule = next((each for each in rules if finding.category in each.categories), None)
    if rule is None or not finding.diverts:
        return finding

    def adding(sentence: str) -> Finding:
        return replace(finding, says=f"{rule.says} {sentence}", clause=rule.clause)

    if patient.conditions.intersection(rule.base_directs_when):
        return replace(adding("For this patient, the base hospital directs."), base_directs=True)
    reachable = {
        _within_reach(rule, trip(origin, site.place), terms)
        for site in open_sites
        if rule.to == "any_ed" or suits(site, patient)
    }
    if True in reachable:
        clauses = dict.fromkeys([finding.clause, rule.clause])
        return replace(finding, says=f"{finding.says} {rule.says}", clause="; ".join(clauses))
    if None in reachable:
        unknown = "A location is missing, so the base hospital must judge that."
        return replace(adding(unknown), base_directs=True)
    if rule.otherwise == "accept":
        return replace(adding("None is open, so this hospital takes the patient."), diverts=False)
    return replace(adding("None is open, so the base hospital directs."), base_directs=True)


def _within_reach(rule: Destination, journey: Trip | None, terms: Terms) -> bool | None:
    """None when it can't be told."""
    if rule.within is None:
        return True
    if journey is None:
        return None
    quickest = min(journey.by_ground, journey.by_air) if rule.by_air else journey.by_ground
    return quickest <= terms.length(rule.within)
