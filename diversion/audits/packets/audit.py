"""Everything on record about one episode."""

import hashlib
from collections.abc import Iterator, Sequence
from datetime import tzinfo

from django.db.models import Prefetch

from diversion.audits.models import Finding, Visit
from diversion.audits.wording import DEFAULT_DEADLINE, day_of, length_of, moment_of, standing_of
from diversion.directory.models import Person
from diversion.notices.pdf import Document
from diversion.policy.vocabulary import Slot
from diversion.review.history.episodes import Episode, episode_of
from diversion.review.history.timeline import Entry, entries
from diversion.workflow.models import Call, Diversion, Duty, Signature, Source
from diversion.workflow.wording import answers_in_words

from .notices import quote_notices
from .parts import begin, deadline_of, finish, known_facts, lines, outcome_of, section
from .reminders import print_reminders


def audit_packet(diversion: Diversion, reader: Person) -> bytes:
    zone, episode = diversion.agency.zone, episode_of(diversion)
    ids = [each.pk for each in episode.requests]
    family = Diversion.objects.filter(pk__in=ids).select_related("agency", "policy_version")
    requests = list(family.prefetch_related("signatures").order_by("pk"))
    duties = list(Duty.objects.filter(diversion__in=ids).order_by("pk"))
    # Read before the head is, so that the head vouches for every one of them.
    timeline = entries(ids)

    title = f"Audit packet: {diversion.category_name} diversion"
    document = begin(title, f"{diversion.hospital} · {diversion.agency}", reader, zone)
    known_facts(document, _summary(episode, zone))
    if episode.source is Source.IMPORT:
        document.paragraph(
            "This diversion was imported from another board, so the portal has its times but no "
            "signatures, policy version, calls, reminders or notices."
        )
    else:
        for request in requests:
            _print_request(document, request, zone)
        _print_duties(document, duties, zone)
        _print_calls(document, duties, zone)
        if not quote_notices(document, duties, reader, zone):
            document.heading("Notices")
            document.note("No signed notice is on record.")
    _print_visits(document, ids, zone)
    _print_timeline(document, timeline, zone)
    print_reminders(document, requests, duties, zone)
    return finish(document)


def _summary(episode: Episode, zone: tzinfo) -> Iterator[tuple[str, str]]:
    first, last = episode.first, episode.last
    yield "Number", str(first.pk)
    yield "Outcome", lines(episode.outcome, last.outcome_note)
    yield "Began", moment_of(first.started_at, zone)
    if episode.ended_at:
        yield "Ended", _by(moment_of(episode.ended_at, zone), last.ended_by_name)
    if episode.diverted is not None:
        yield "On diversion", length_of(episode.diverted) + ("" if episode.ended_at else " so far")
    if episode.suspended:
        yield "Suspended", length_of(episode.suspended)
    if episode.renewals:
        yield "Renewals", str(episode.renewals)
    yield "Source", episode.source.label


def _print_request(document: Document, request: Diversion, zone: tzinfo) -> None:
    document.heading(f"{'Renewal' if request.episode_id else 'Request'} {request.pk}")
    known_facts(document, _request_facts(request, zone))
    rows = [_signature_row(each, zone) for each in request.signatures.all()]
    rows += [[Slot(slot).label, "Not signed", "", ""] for slot in request.unsigned_slots()]
    document.table(["Signature", "Signer", "Signed", "How"], rows, widths=(3, 5, 4, 5))


def _request_facts(request: Diversion, zone: tzinfo) -> Iterator[tuple[str, str]]:
    yield "Requested", _by(moment_of(request.requested_at, zone), request.requested_by_name)
    yield "Reason", lines(request.reason_name, request.description)
    yield "Planned start", moment_of(request.planned_start, zone)
    yield "Authorized", moment_of(request.authorized_at, zone)
    yield "Stands at", request.get_state_display()
    if version := request.policy_version:
        # A request may have been refused for naming a category that the policy doesn't have.
        if rules := version.policy.categories.get(request.category):
            yield "Answers", lines(*(" ".join(each) for each in answers_in_words(request)))
            yield "Clause", rules.clause
        yield "Policy version", f"{version}\nLoaded {moment_of(version.loaded_at, zone)}"
        yield "Policy file's SHA-256", hashlib.sha256(version.source.encode()).hexdigest()


def _signature_row(signature: Signature, zone: tzinfo) -> list[str]:
    initials = f" ({signature.initials})" if signature.initials else ""
    voided = signature.voided_at and f"Voided {moment_of(signature.voided_at, zone)}."
    return [
        signature.get_slot_display(),
        lines(signature.name + initials, signature.title),
        moment_of(signature.signed_at, zone),
        lines(_manner(signature, zone), voided or ""),
    ]


def _manner(signature: Signature, zone: tzinfo) -> str:
    recorder = signature.recorded_by_name
    if signature.verbal:
        later = _by(moment_of(signature.countersigned_at, zone), signature.countersigned_by_name)
        countersigned = f"Countersigned {later}." if later else "Not countersigned."
        return f"Verbal, recorded by {recorder}. {countersigned}"
    if signature.person_id is None:
        return f"On paper, entered by {recorder}."
    return f"In the portal, on the screen of {recorder}." if recorder else "In the portal."


def _print_duties(document: Document, duties: Sequence[Duty], zone: tzinfo) -> None:
    rows = [
        [
            lines(duty.title, duty.clause),
            duty.get_owed_by_display(),
            deadline_of(duty, zone),
            lines(outcome_of(duty, zone), duty.note),
        ]
        for duty in duties
    ]
    columns = {"Duty": 6, "Owed by": 2.3, "Due": 4, "Outcome": 4.7}
    section(document, "Duties", columns, rows, otherwise="Nothing was owed.")
    if any(duty.due_by_default for duty in duties):
        document.note(DEFAULT_DEADLINE)


def _print_calls(document: Document, duties: Sequence[Duty], zone: tzinfo) -> None:
    calls = Call.objects.filter(duty__in=duties).select_related("duty").order_by("called_at", "pk")
    rows = [
        [moment_of(c.called_at, zone), c.duty.title, c.caller_name, lines(str(c), c.agreed)]
        for c in calls
    ]
    columns = {"Called": 4, "Duty": 4, "Caller": 3, "Result": 6}
    section(document, "Calls", columns, rows, otherwise="No call was logged.")


def _print_visits(document: Document, request_ids: Sequence[int], zone: tzinfo) -> None:
    findings = Prefetch("findings", Finding.objects.select_related("follow_up"))
    visits = Visit.objects.filter(diversion__in=request_ids).prefetch_related(findings)
    for visit in visits.order_by("held_on", "pk"):
        document.heading(f"{visit.get_kind_display()}, {day_of(visit.held_on)}")
        facts = [
            ("Reviewed", visit.summary),
            ("Took part", visit.participants),
            ("Recorded", _by(moment_of(visit.recorded_at, zone), visit.recorded_by_name)),
            *((each.get_grade_display(), _finding(each)) for each in visit.findings.all()),
        ]
        known_facts(document, facts)


def _finding(finding: Finding) -> str:
    duty = finding.follow_up
    return lines(
        finding.text,
        f"Follow-up: {duty} ({standing_of(duty).word})" if duty else "",
        f"Withdrawn: {finding.withdrawn_because}" if finding.withdrawn_at else "",
    )


def _print_timeline(document: Document, timeline: Sequence[Entry], zone: tzinfo) -> None:
    rows = [
        [
            moment_of(event.occurred_at, zone),
            lines(
                event.summary,
                f"Recorded {moment_of(event.recorded_at, zone)}"
                if event is entry.event and entry.entered_late
                else "",
            ),
            event.actor_name or "The portal",
            str(event.seq),
        ]
        for entry in timeline
        for event in (entry.event, *entry.corrections)
    ]
    columns = {"When": 4, "What": 8.3, "Who": 3, "Event": 1.7}
    section(document, "Timeline", columns, rows, otherwise="No event is on record.")


def _by(when: str, name: str) -> str:
    return f"{when} by {name}" if name else when
