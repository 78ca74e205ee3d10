"""Who may do what, at every address. Everyone who is not named may not."""

from diversion.policy.loader import shipped_sources
from tests.cast import PASSWORD

from .people import (
    ADMINISTRATOR,
    AGENCY,
    AGENCY_MANAGER,
    ANONYMOUS,
    ANYONE,
    CONFIDED,
    HOSPITAL,
    MANAGER,
    MANAGES_AGENCY,
    MANAGES_ANY_AGENCY,
    MANAGES_HOSPITAL,
    MANAGES_PROVIDER,
    NOBODY,
    NURSE,
    OFFICER,
    OPERATOR,
    OTHER_AGENCY,
    OTHER_HOSPITAL,
    OTHERS,
    PHYSICIAN,
    PROVIDER,
    PROVIDERS,
    SIGNED_IN,
    SIGNED_OUT,
    SIGNERS,
    SPECIALTY_LEAD,
    STAFF_ANYWHERE,
    SUPERVISOR,
)
from .rows import Row
from .visitor import File
from .world import HISTORY_FILE, PDF


def form(path, who, **sends):
    """A page whose form works for all who may open it."""
    return Row(path, get=who, post=who, sends=sends)


def button(path, who, **sends):
    """An address that takes only a POST."""
    return Row(path, post=who, sends=sends)


def signing(act, who, **typed):
    sends = {f"{act}-{name}": value for name, value in {"revision": "{revision}", **typed}.items()}
    return Row("/diversions/{pending}/", get=CONFIDED, post=who, sends={"act": act, **sends})


INITIALS = {"initials": "{initials}"}
BUSY = {"reason": "cath_lab_busy", **INITIALS}
SATURATED = {
    "reason": "saturation",
    "answer-saturation-bays_full": "True",
    "answer-saturation-acute_percent": "45",
    **INITIALS,
}
HELD_UP = {"reason": "offload_delay", "answer-offload_delay-waits": "70, 80, 90"}
ON_PAPER = {
    "reason": "scanner_down",
    "started_at": "2026-05-01T10:00",
    "ended_at": "2026-05-01T11:00",
    **{f"charge_nurse-{part}": "NN" for part in ("name", "title", "initials")},
}
LINES = NURSE | PHYSICIAN | SUPERVISOR | ADMINISTRATOR | SPECIALTY_LEAD

WORKFLOW = [
    Row("/", get=SIGNED_IN, forwards=SIGNED_IN),
    Row("/to-do/", get=SIGNED_IN),
    Row("/providers/{provider}/now/", get=PROVIDER),
    Row("/agencies/{agency}/now/", get=AGENCY),
    Row("/agencies/{agency}/start/", get=CONFIDED | PROVIDERS | OTHER_HOSPITAL),
    form("/agencies/{agency}/suspend/", OFFICER, category="stemi", reason="A flood"),
    form("/agencies/{agency}/resume/pmc/", OFFICER),
    Row("/hospitals/{hospital}/now/", get=CONFIDED),
    form("/hospitals/{hospital}/request/stemi/", SIGNERS | OFFICER, **BUSY),
    form("/hospitals/{hospital}/request/provider_ed/", PROVIDERS | OFFICER, **HELD_UP, **INITIALS),
    form(
        "/hospitals/{hospital}/ask/unusual_occurrence/",
        NURSE | MANAGER | AGENCY | PROVIDERS,
        happened_at="2026-06-01T08:00",
    ),
    Row("/hospitals/{hospital}/downtime/", get=CONFIDED),
    form("/hospitals/{hospital}/downtime/ct/", HOSPITAL, **ON_PAPER),
    signing("sign-ed_physician", PHYSICIAN, **INITIALS),
    signing(
        "colleague-ed_physician", HOSPITAL, signer="{physician}", secret=PASSWORD, initials="PP"
    ),
    signing("verbal-administrator", SIGNERS, name="Chris Chief", title="CEO"),
    Row(
        "/diversions/{providers_request}/",
        get=CONFIDED | PROVIDER,
        post=OFFICER,
        sends={
            "act": "sign-agency",
            "sign-agency-revision": "{revision}",
            "sign-agency-initials": "{initials}",
        },
    ),
    form("/diversions/{pending}/change/", SIGNERS, reason="no_personnel", **INITIALS),
    form("/diversions/{pending}/decline/", LINES, reason="We can cope"),
    form(
        "/diversions/{pending}/decline-here/",
        HOSPITAL,
        signer="{physician}",
        secret=PASSWORD,
        reason="We can cope",
    ),
    form("/diversions/{pending}/withdraw/", SIGNERS),
    form("/diversions/{expiring}/renew/", SIGNERS | OFFICER, **SATURATED),
    form("/diversions/{running}/re-open/", SIGNERS),
    form("/diversions/{running}/remove/", OFFICER, reason="It can accept"),
    form("/diversions/{running}/still-needed/", SIGNERS),
    form("/diversions/{disaster}/ask/after_action_report/", AGENCY),
    Row("/duties/{call}/", get=CONFIDED, post=SIGNERS, sends={"act": "call", "reached": "MAC"}),
]

NOTICES = [
    Row("/notices/", get=SIGNED_IN),
    Row("/duties/{sent}/notice/", get=CONFIDED, post=AGENCY, sends={"act": "accept"}),
    Row("/notices/{notice}/file/", get=CONFIDED),
    # A provider's report is between its author and the agency.
    Row("/notices/{providers_notice}/file/", get=PROVIDER | AGENCY),
    form("/duties/{drafted}/notice/draft/", HOSPITAL, answer_0="Reworded"),
    button("/duties/{drafted}/notice/ask/", HOSPITAL),
    button("/duties/{drafted}/notice/discard/", HOSPITAL, revision="1"),
    Row("/duties/{drafted}/notice/sign/", get=HOSPITAL, post=NURSE | MANAGER, sends=INITIALS),
    Row(
        "/duties/{drafted}/notice/another-way/",
        get=HOSPITAL,
        post=NURSE | MANAGER,
        sends={"how": "By fax", "attachment": PDF, **INITIALS},
    ),
    button("/duties/{failed}/notice/send-again/", HOSPITAL),
    form("/calendar/", SIGNED_IN, act="issue"),
    Row("/feeds/deadlines.ics", get=NOBODY),
    Row("/feeds/deadlines.ics?key={calendar_key}", get=ANYONE),
]

AUDITORS = AGENCY | ADMINISTRATOR | MANAGER
VISIT = {"held_on": "2026-06-01", "summary": "The log"}

REVIEW = [
    # These show each person their own area. The POST is a download, which is logged.
    form("/history/", STAFF_ANYWHERE),
    Row("/history/?agency={agency}", get=CONFIDED | OTHER_HOSPITAL, post=CONFIDED | OTHER_HOSPITAL),
    form("/reports/", STAFF_ANYWHERE),
    form("/reports/months/", STAFF_ANYWHERE),
    form("/reports/state/", STAFF_ANYWHERE),
    form("/reports/compliance/", STAFF_ANYWHERE),
    form("/reports/committees/", STAFF_ANYWHERE),
    Row("/reports/compliance/tasks/", get=STAFF_ANYWHERE),
    Row("/reports/patterns/", get=STAFF_ANYWHERE),
    Row("/reports/timeline/", get=STAFF_ANYWHERE),
    Row("/reports/early-warning/", get=STAFF_ANYWHERE),
    Row("/reports/board/?day=2026-06-01&time=12:00", get=STAFF_ANYWHERE),
    Row("/history/{disaster}/", get=CONFIDED),
    form("/history/{disaster}/correct/{event}/", AUDITORS, correction="A flood", reason="A typo"),
    form("/history/{disaster}/packet/", CONFIDED),
    form("/history/{disaster}/audit/", AUDITORS, kind="{visit_kind}", **VISIT),
    Row("/visits/", get=STAFF_ANYWHERE),
    Row(
        "/visits/new/",
        get=AUDITORS | OTHER_HOSPITAL | OTHER_AGENCY,
        post=AUDITORS,
        sends={"hospital": "{hospital}", "kind": "{visit_kind}", **VISIT},
    ),
    Row(
        "/visits/{visit}/", get=CONFIDED, post=AGENCY, sends={"grade": "deficiency", "text": "Late"}
    ),
    form("/visits/{visit}/findings/{finding}/withdraw/", AGENCY, reason="Our mistake"),
    form("/agencies/{agency}/import-history/", MANAGES_AGENCY, file=HISTORY_FILE),
    # Only whoever uploaded a file may import it.
    Row(
        "/history/imports/{import}/",
        get=MANAGES_AGENCY,
        post=AGENCY_MANAGER,
        sends={"confirm": "1"},
    ),
    Row("/history/imports/{import}/problems/", get=MANAGES_AGENCY),
    Row("/activity/{hospital}/", get=MANAGES_HOSPITAL),
    Row("/activity/{agency_id}/", get=MANAGES_AGENCY),
]

PEOPLE = "/manage/organizations/{hospital}/people/"
POLICY = "/manage/hospitals/{hospital}/policy/"
NEWCOMER = {"name": "Nia Newcomer", "email": "nia@newcomer.example", "roles": "viewer"}
ROSTER = File("staff.csv", b"Name,Email,Role\nNia Newcomer,nia@newcomer.example,Charge RN\n")
LISTING = File("hospitals.csv", b"Name,County\nExample General,Los Angeles\n")
POLICY_FILE = File("policy.toml", shipped_sources()["los-angeles"].encode())
NEW_PLACE = {"name": "Example General", "agency": "{agency}"}

MANAGE = [
    Row("/manage/", get=MANAGER | MANAGES_AGENCY | PROVIDER | OTHERS),
    Row("/manage/hospitals/", get=MANAGES_ANY_AGENCY),
    Row("/manage/hospitals/add/", get=MANAGES_ANY_AGENCY, post=MANAGES_AGENCY, sends=NEW_PLACE),
    form("/manage/hospitals/upload/", MANAGES_ANY_AGENCY, file=LISTING),
    button("/manage/hospitals/export/", MANAGES_ANY_AGENCY),
    Row("/manage/hospitals/{hospital}/", get=MANAGER | MANAGES_AGENCY),
    form("/manage/hospitals/{hospital}/edit/", MANAGES_AGENCY, name="Renamed General"),
    form("/manage/hospitals/{idle_hospital}/retire/", MANAGES_AGENCY, reason="Closed"),
    button("/manage/hospitals/{retired_hospital}/restore/", MANAGES_AGENCY),
    Row("/manage/providers/", get=MANAGES_ANY_AGENCY, post=MANAGES_AGENCY, sends=NEW_PLACE),
    form("/manage/providers/{provider}/", MANAGES_AGENCY, name="Renamed Ambulance"),
    Row(PEOPLE, get=MANAGES_HOSPITAL),
    form(PEOPLE + "invite/", MANAGES_HOSPITAL, **NEWCOMER),
    form("/manage/organizations/{agency_id}/people/invite/", MANAGES_AGENCY, **NEWCOMER),
    form("/manage/organizations/{provider}/people/invite/", MANAGES_PROVIDER, **NEWCOMER),
    form(PEOPLE + "upload/", MANAGES_HOSPITAL, file=ROSTER),
    button(PEOPLE + "two-step/", MANAGES_HOSPITAL, required="yes"),
    form(PEOPLE + "{invitee}/", MANAGES_HOSPITAL, roles="charge_nurse"),
    # Nobody gives themselves a role that signs.
    Row(
        PEOPLE + "{manager}/",
        get=MANAGES_HOSPITAL,
        post=OPERATOR,
        sends={"roles": ["hospital_manager", "charge_nurse"]},
    ),
    form(PEOPLE + "{invitee}/edit/", MANAGES_HOSPITAL, initials="NN", **NEWCOMER),
    button(PEOPLE + "{invitee}/invite/", MANAGES_HOSPITAL),
    button(PEOPLE + "{invitee}/deactivate/", MANAGES_HOSPITAL),
    button(PEOPLE + "{leaver}/reactivate/", MANAGES_HOSPITAL),
    form("/accounts/assist/{designee}/", MANAGES_HOSPITAL, reset="1"),
    button("/shift/{hospital}/", SIGNERS, hours="8", next="/"),
    Row(POLICY, get=CONFIDED | OPERATOR),
    form(POLICY + "signers/", MANAGES_HOSPITAL, always="charge_nurse"),
    form(POLICY + "reminders/", MANAGES_HOSPITAL, tell_supervisors="4"),
    form(POLICY + "designees/", MANAGES_HOSPITAL, person="{supervisor}", title="Designee"),
    button(POLICY + "designees/{designee}/drop/", MANAGES_HOSPITAL),
    form(POLICY + "on-call/", MANAGES_HOSPITAL, person="{physician}", length="8h"),
    button(POLICY + "on-call/{designee}/end/", MANAGES_HOSPITAL),
    form(POLICY + "written/", MANAGES_HOSPITAL, review_on="2028-01-01"),
    Row(POLICY + "written/{edition}/", get=CONFIDED | OPERATOR),
    # An agency's policy is a public document.
    Row("/policies/{agency}/", get=SIGNED_IN),
    Row("/policies/{agency}/versions/{version}/", get=SIGNED_IN),
    Row("/policies/{agency}/versions/", get=AGENCY | OPERATOR),
    Row("/policies/{agency}/versions/{version}/file/", get=AGENCY | OPERATOR),
    form("/policies/{agency}/upload/", MANAGES_AGENCY, file=POLICY_FILE),
    form("/policies/{agency}/settings/", MANAGES_AGENCY, board_of_record="on"),
]

KEYS = "/organizations/{hospital}/"
FOLLOWERS = SIGNED_IN - OPERATOR

BOARD = [
    Row("/board/", get=SIGNED_IN, forwards=SIGNED_IN),
    # A board is shown in its agency's area and in those next to it.
    Row("/board/{agency}/", get=SIGNED_IN),
    Row("/board/{distant_agency}/", get=OTHER_AGENCY | OPERATOR),
    Row("/destinations/", get=SIGNED_IN, sends={"need": "stroke", "level": "als"}),
    Row("/subscriptions/", get=SIGNED_IN),
    form("/subscriptions/{agency}/", FOLLOWERS, everything="agency:{agency_id}"),
    form(KEYS + "displays/", MANAGES_HOSPITAL, name="Triage", agency="{agency}"),
    button(KEYS + "displays/{display}/revoke/", MANAGES_HOSPITAL),
    form(KEYS + "tokens/", MANAGES_HOSPITAL, name="CAD", scopes="status", requests_per_minute="9"),
    button(KEYS + "tokens/{token}/revoke/", MANAGES_HOSPITAL),
    form(KEYS + "webhooks/", MANAGES_HOSPITAL, url="{webhook_url}/new", agency="{agency}"),
    button("/webhooks/{webhook}/test/", MANAGES_HOSPITAL),
    button("/webhooks/{webhook}/remove/", MANAGES_HOSPITAL),
    Row("/inbox/", get=SIGNED_IN),
    button("/inbox/read/", SIGNED_IN, through="999999999"),
    form("/inbox/channels/", SIGNED_IN),
]

API = ["/api/v1/status", "/api/v1/events", "/api/v1/history", "/feeds/have.xml"]

# A key opens these, and a session does not. The token is the other hospital's.
SYSTEMS = [
    Row("/display/", get=NOBODY),
    Row("/display/?key={display_key}", get=ANYONE),
    *(Row(path, get=NOBODY) for path in [*API, "/api/v1/advice", "/metrics"]),
    *(Row(path, get=ANYONE, bearer="{api_key}") for path in API),
    Row("/metrics", get=ANYONE, bearer="{metrics_key}"),
    Row("/api/v1/docs", get=ANYONE),
    Row("/api/v1/openapi.json", get=ANYONE),
    Row("/api/v1/", get=NOBODY),
    Row("/api/v1/anything-else", get=NOBODY),
    Row("/health/live", get=ANYONE),
    Row("/health/reminders", get=ANYONE),
]

NEW_PASSWORD = {"password1": "a staple and a horse", "password2": "a staple and a horse"}
AT_A_HOSPITAL = HOSPITAL | OTHER_HOSPITAL | OTHER_AGENCY
# Of the walkers, the operator alone has an authenticator app, recovery codes and a passkey.
ENROLLED = OPERATOR

ACCOUNTS = [
    Row("/accounts/", get=SIGNED_IN),
    Row("/accounts/session/", get=SIGNED_IN),
    Row("/accounts/draft/", get=SIGNED_IN, forwards=SIGNED_IN),
    form("/accounts/pin/", AT_A_HOSPITAL, pin="739184", pin_again="739184"),
    Row(
        "/accounts/login/",
        get=ANONYMOUS,
        post=SIGNED_OUT,
        sends={"login": "{email}", "password": PASSWORD},
    ),
    form("/accounts/logout/", SIGNED_IN),
    button("/accounts/logout/elsewhere/", SIGNED_IN),
    Row("/accounts/inactive/", get=ANYONE),
    form("/accounts/invitation/{invitation}/", ANYONE, **NEW_PASSWORD),
    form("/accounts/password/change/", SIGNED_IN, oldpassword=PASSWORD, **NEW_PASSWORD),
    Row(
        "/accounts/password/reset/",
        get=ANYONE,
        post=ANYONE - {"deactivated"},
        sends={"email": "{email}"},
    ),
    Row("/accounts/password/reset/sent/", get=ANYONE),
    Row("/accounts/password/reset/done/", get=ANYONE),
    Row("/accounts/password/reset/key/1-made-up/", get=ANYONE, sends=NEW_PASSWORD),
    Row("/accounts/confirm/", get=SIGNED_IN),
    Row("/accounts/confirm/email/", get=SIGNED_IN),
    Row("/accounts/confirm/app/", get=ENROLLED),
    Row("/accounts/confirm/passkey/", get=ENROLLED),
    Row("/accounts/two-step/", get=SIGNED_IN),
    Row("/accounts/two-step/app/activate/", get=SIGNED_IN - ENROLLED),
    form("/accounts/two-step/app/deactivate/", ENROLLED),
    Row("/accounts/two-step/recovery-codes/", get=ENROLLED),
    Row("/accounts/two-step/recovery-codes/download/", get=ENROLLED),
    Row("/accounts/two-step/recovery-codes/generate/", get=SIGNED_IN, post=ENROLLED),
    Row("/accounts/two-step/passkeys/", get=SIGNED_IN),
    Row("/accounts/two-step/passkeys/add/", get=SIGNED_IN),
    form("/accounts/two-step/passkeys/{passkey}/remove/", ENROLLED),
    # These are for someone who has no password, or who is halfway through signing in.
    Row("/accounts/password/set/", get=NOBODY, sends=NEW_PASSWORD),
    Row("/accounts/confirm/email/code/", get=NOBODY),
    Row("/accounts/login/code/", get=NOBODY),
    Row("/accounts/login/passkey/", get=NOBODY),
    # This portal has no identity provider, and is no demo.
    Row("/accounts/oidc/county/login/", get=NOBODY),
    Row("/accounts/oidc/county/login/callback/", get=NOBODY),
    Row("/demo/", get=NOBODY),
    Row("/demo/hospitals/{hospital}/", get=NOBODY),
    Row("/demo/become/{physician}/", get=NOBODY),
    Row("/demo/wall/{hospital}/", get=NOBODY),
    Row("/demo/mail/", get=NOBODY),
    Row("/demo/mail/1/", get=NOBODY),
    Row("/demo/mail/1/1/", get=NOBODY),
]

TABLE = [*WORKFLOW, *NOTICES, *REVIEW, *MANAGE, *BOARD, *SYSTEMS, *ACCOUNTS]
