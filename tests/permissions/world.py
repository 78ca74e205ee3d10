"""One hospital with a record of every kind, and the people around it."""

from datetime import date, timedelta
from http.cookies import SimpleCookie
from itertools import count
from types import SimpleNamespace

from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from allauth.mfa.webauthn.internal.auth import WebAuthn
from cryptography.hazmat.primitives.asymmetric import ec
from django.conf import settings
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from fido2 import webauthn
from fido2.cose import ES256

from diversion.audits import acts as audits
from diversion.audits.models import Grade, VisitKind
from diversion.board import keys
from diversion.board.models import Scope
from diversion.directory.acts.hospitals import retire_hospital
from diversion.directory.acts.people import add_person, deactivate
from diversion.directory.acts.shifts import start_shift
from diversion.directory.attachments import Attachment
from diversion.directory.models import Grant, Hospital, Person, Provider, Upload
from diversion.ledger.models import Event
from diversion.notices import acts as notices
from diversion.notices import calendars, sheets
from diversion.notices.pdf import CONTENT_TYPE
from diversion.onboarding.acts import file_written_policy
from diversion.policy.loader import shipped_sources
from diversion.policy.vocabulary import ROLES_HELD_AT, Party, Role
from diversion.review.imports import uploads
from diversion.rulebook.versions import load_policy
from diversion.subscriptions.acts import add_webhook
from diversion.workflow import acts, clock
from notifications import ladders, watchdog
from portal.accounts.invitations import invitation_url
from tests import cast
from tests.workflow.steps import divert, request

from .people import AGENCY, HOSPITAL
from .visitor import File, Visitor

# Every piece of free text in the world holds this word.
CONFIDENCE = "Hush-hush"
HOSPITAL_NAME = "Sample Harbor Hospital"
PDF = File("copy.pdf", b"%PDF-1.4\n%%EOF\n")
HISTORY_FILE = File(
    "history.csv",
    f"Hospital,Category,Start,End\n{HOSPITAL_NAME},ct,2025-01-05 10:00,2025-01-05 11:00\n".encode(),
)

# Los Angeles has every kind of page but that for a report which needs no diversion.
REPORT_RULE = """
[[duties]]
id = "unusual_occurrence"
title = "Report an unusual occurrence"
clause = "Made up"
kind = "notice"
opens = "asked"
due = "7d"
due_from = "event"
asked_by = [
  "provider_supervisor", "charge_nurse", "hospital_manager",
  "duty_officer", "reviewer", "agency_manager",
]
completed_by = ["provider_supervisor", "charge_nurse", "hospital_manager"]
recipients = ["agency"]
sections = ["What happened"]
"""


def build(wait):
    """Each walker's `Visitor`, by name. `wait` moves the clock on."""
    county = cast.staffed_agency("los-angeles", shipped_sources()["los-angeles"] + REPORT_RULE)
    staff = cast.staffed_hospital(county.agency, HOSPITAL_NAME, ["stemi", "ecpr", "pmc"])
    home = SimpleNamespace(**vars(county) | vars(staff))
    others = _others(home)
    records = {
        **_diversions(home, wait),
        **_notices(home),
        **_audits(home),
        **_directory(home),
        **_keys(home, others["other_hospital"]),
    }
    roles = [*HOSPITAL, *AGENCY, "provider_supervisor", "viewer"]
    people = {role: getattr(home, role) for role in roles} | others
    cookies = {name: _sign_in(person) for name, person in people.items()}
    records["passkey"] = _enroll(others["operator"])
    Person.objects.filter(pk=others["deactivated"].pk).update(is_active=False)
    people["signed_out"], cookies["signed_out"] = home.charge_nurse, SimpleCookie()
    ladders.climb()
    watchdog.note_sweep()
    facts = {name: getattr(record, "pk", record) for name, record in records.items()}
    return {
        name: Visitor(cookies[name], facts | _own_facts(name, person))
        for name, person in people.items()
    }


def _own_facts(name, person):
    kind = VisitKind.INTERNAL if name in HOSPITAL | {"other_hospital"} else VisitKind.AUDIT
    return {"initials": person.initials, "email": person.email, "visit_kind": kind}


def _with_every_role(name, *places):
    person = Person.objects.create_user(f"{name.split()[0]}@away.example", name, cast.PASSWORD)
    for place in places:
        for role in ROLES_HELD_AT[Party(place.kind)]:
            Grant.objects.create(person=person, organization=place, role=role, title="Chief")
    return person


def _others(home):
    next_door, _ = (
        load_policy(shipped_sources()[slug], actor=None, shipped=True).agency
        for slug in ("icema", "riverside")
    )
    return {
        "other_hospital": _with_every_role(
            "Otto Otherward", Hospital.objects.create(name="Fictional Valley", agency=home.agency)
        ),
        "other_provider": _with_every_role(
            "Rhea Rival", Provider.objects.create(name="Rival Ambulance", agency=home.agency)
        ),
        "other_agency": _with_every_role(
            "Fay Faraway",
            next_door,
            Hospital.objects.create(name="Mythical Desert", agency=next_door),
            Provider.objects.create(name="Desert Ambulance", agency=next_door),
        ),
        "operator": Person.objects.create_superuser("op@it.example", "Opal Root", cast.PASSWORD),
        "deactivated": _with_every_role("Gus Gone", home.hospital, home.agency, home.provider),
    }


def _diversions(home, wait):
    disaster = divert(home, "internal_disaster", "flood", description=CONFIDENCE)
    wait(timedelta(hours=5))
    acts.end(disaster, actor=home.charge_nurse, note=CONFIDENCE)
    running = divert(home, "ct", description=CONFIDENCE)
    wait(timedelta(hours=1))
    expiring = divert(home, "ed_als", "saturation", description=CONFIDENCE)
    wait(timedelta(minutes=100))
    clock.catch_up()
    pending = request(home, "ecpr", "equipment_failure", description=CONFIDENCE)
    acts.suspend(home.agency, "pmc", actor=home.duty_officer, reason="An outbreak")
    return {
        "disaster": disaster,
        "event": Event.objects.filter(diversion_id=disaster.pk).earliest("seq").seq,
        "call": disaster.duties.get(rule="call_mac"),
        "running": running,
        "expiring": expiring,
        "pending": pending,
        "revision": pending.revision,
        "providers_request": request(home, "ed_bls", by=home.provider_supervisor),
    }


def _notices(home):
    days = count(1)

    def drafted(author, text):
        when = timezone.now() - timedelta(days=next(days))
        duty = acts.ask(home.hospital, "unusual_occurrence", actor=author, happened_at=when)
        notices.save_draft(duty, actor=author, answers=[text])
        return duty

    def faxed(author, text):
        copy = Attachment(PDF.name, CONTENT_TYPE, text.encode())
        return notices.mark_sent_another_way(
            drafted(author, text), actor=author, initials=author.initials, how=text, attachment=copy
        )

    nurse = home.charge_nurse
    sent, failed = faxed(nurse, CONFIDENCE), drafted(nurse, CONFIDENCE)
    # The agency has listed no address, so this one fails.
    seen = sheets.compose(failed).fingerprint
    notices.sign(failed, actor=nurse, initials=nurse.initials, seen=seen)
    return {
        "drafted": drafted(nurse, CONFIDENCE),
        "failed": failed,
        "sent": sent.duty,
        "notice": sent,
        "providers_notice": faxed(home.provider_supervisor, "Kept waiting"),
    }


def _audits(home):
    reviewer, manager, now = home.reviewer, home.agency_manager, timezone.now()
    visit = audits.record_visit(
        home.hospital, VisitKind.SITE_VISIT, actor=reviewer, held_on=now.date(), summary=CONFIDENCE
    )
    follow_up = audits.FollowUp(CONFIDENCE, now + timedelta(days=9))
    upload = Upload.objects.create(
        person=manager, expires_at=now + timedelta(hours=1), **HISTORY_FILE._asdict()
    )
    return {
        "visit": visit,
        "finding": audits.add_finding(
            visit, Grade.DEFICIENCY, actor=reviewer, text=CONFIDENCE, follow_up=follow_up
        ),
        "import": uploads.begin(home.agency, upload, actor=manager),
    }


def _directory(home):
    hospital, manager = home.hospital, home.hospital_manager
    idle, retired = (
        Hospital.objects.create(name=name, agency=home.agency) for name in ("Idle", "Bygone")
    )
    retire_hospital(retired, actor=None, reason="Closed")
    designee = cast.hire(hospital, Role.HOUSE_SUPERVISOR, Role.ADMINISTRATOR, name="Desi Deputy")
    start_shift(designee, hospital, actor=designee)
    _enroll(designee)
    leaver = cast.hire(hospital, Role.VIEWER, name="Lee Leaver")
    deactivate(leaver, actor=manager)
    invitee = add_person(hospital, [Role.VIEWER], actor=manager, email="i@new.example", name="Ivy")
    document = Attachment(PDF.name, CONTENT_TYPE, b"Our policy")
    file_written_policy(hospital, actor=manager, document=document, review_on=date(2027, 1, 1))
    return {
        "agency": home.agency.slug,
        "agency_id": home.agency,
        "distant_agency": "riverside",
        "version": home.agency.policy_versions.get(),
        "provider": home.provider,
        "hospital": hospital,
        "other_hospital": Hospital.objects.get(name="Fictional Valley"),
        "idle_hospital": idle,
        "retired_hospital": retired,
        "edition": hospital.written_policies.get(),
        "physician": home.ed_physician,
        "supervisor": home.house_supervisor,
        "manager": manager,
        "designee": designee,
        "leaver": leaver,
        "invitee": invitee,
        "invitation": invitation_url(invitee).split("/")[-2],
    }


def _keys(home, neighbor):
    hospital, manager = home.hospital, home.hospital_manager
    display, display_key = keys.issue_display(hospital, "ED", home.agency, actor=manager)
    theirs = Hospital.objects.get(grants__person=neighbor, grants__role=Role.VIEWER)
    _, api_key = keys.issue_token(
        theirs, "Theirs", list(Scope), actor=neighbor, requests_per_minute=60_000
    )
    webhook_url = settings.WEBHOOK_ORIGINS[0]
    return {
        "display": display,
        "display_key": display_key,
        "token": keys.issue_token(hospital, "Ours", [Scope.STATUS], actor=manager)[0],
        "api_key": api_key,
        "metrics_key": settings.METRICS_TOKEN,
        "calendar_key": calendars.issue_link(actor=home.administrator),
        "webhook_url": webhook_url,
        "webhook": add_webhook(hospital, home.agency, webhook_url, actor=manager),
    }


def _sign_in(person):
    browser = Client()
    browser.post(reverse("account_login"), {"login": person.email, "password": cast.PASSWORD})
    # This page uses up the greeting.
    assert browser.get(reverse("accounts:profile")).status_code == 200
    return SimpleCookie({name: each.value for name, each in browser.cookies.items() if each.value})


def _enroll(person):
    TOTP.activate(person, generate_totp_secret())
    # allauth notes the first time that the codes are shown, and does so on a GET.
    RecoveryCodes.activate(person).mark_as_viewed()
    return WebAuthn.add(person, "Phone", _passkey()).instance


def _passkey():
    """What a browser sends when a passkey is made."""
    key = ES256.from_cryptography_key(ec.generate_private_key(ec.SECP256R1()).public_key())
    credential = webauthn.AttestedCredentialData.create(bytes(16), b"id", key)
    data = webauthn.AuthenticatorData.create(
        bytes(32), webauthn.AuthenticatorData.FLAG.AT, 0, credential
    )
    response = webauthn.AuthenticatorAttestationResponse(
        client_data=webauthn.CollectedClientData.create(
            "webauthn.create", b"", "http://testserver"
        ),
        attestation_object=webauthn.AttestationObject.create("none", data, {}),
    )
    return dict(webauthn.RegistrationResponse(raw_id=b"id", response=response))
