import pytest
from django.core import mail
from django.core.management import call_command

from diversion.directory.models import Agency, Hospital, Person, Provider
from diversion.directory.rosters.roles import read_roles
from diversion.directory.rosters.staff import import_staff
from diversion.directory.rosters.wording import Unreadable
from diversion.policy.vocabulary import ROLES_HELD_AT, Role
from diversion.tables import TableError
from notifications.sweep import sweep
from tests.directory.helpers import table

HOSPITAL = Hospital(name="Example General", kind="hospital")


def load(*lines, actor=None, **options):
    return import_staff(table(*lines), actor=actor, **options)


@pytest.fixture
def mailed(settings):
    settings.NOTIFICATIONS_INLINE = True

    def recipients():
        sweep()
        return sorted(address for message in mail.outbox for address in message.to)

    return recipients


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("ED MD", "ed_physician"),
        ("E.R. Doc", "ed_physician"),
        ("Emergency Medicine Attending", "ed_physician"),
        ("Charge RN (nights)", "charge_nurse"),
        ("RN - Charge", "charge_nurse"),
        ("Nursing Supv", "house_supervisor"),
        ("House Sup / AOD", "administrator house_supervisor"),
        ("Administrator on Duty (AOD)", "administrator"),
        ("Admin on call", "administrator"),
        ("CEO", "administrator"),
        ("Trauma Medical Director & Trauma Surgeon", "trauma_director trauma_surgeon"),
        ("Stroke Coordinator", "specialty_lead"),
    ],
)
def test_roles_as_people_write_them(cell, expected):
    assert " ".join(sorted(read_roles(cell, HOSPITAL))) == expected


@pytest.mark.parametrize("model", [Hospital, Agency, Provider])
def test_the_portals_own_ids_and_labels_are_understood(model):
    place = model(kind=model.party)
    for role in ROLES_HELD_AT[model.party]:
        assert list(read_roles(role.value, place)) == list(read_roles(role.label, place)) == [role]


@pytest.mark.parametrize("cell", ["RN", "MD", "Admin", "Supervisor", "Duty officer", "Chaplain"])
def test_no_signing_role_is_given_on_a_guess(cell):
    with pytest.raises(Unreadable, match="not a role at Example General"):
        read_roles(cell, HOSPITAL)


def test_letters_after_a_name_stay_last_when_the_family_name_comes_first(mercy):
    roster = table("Name,Email,Role", '"Doe, Jane RN",jane@example.org,Charge RN')
    import_staff(roster, actor=None)
    assert Person.objects.get(email="jane@example.org").name == "Jane Doe, RN"


def test_the_command_invites_each_person_once(mercy, valley, tmp_path, mailed, capsys):
    roster = table(
        "Staff Name,E-mail,Position,Hospital",
        '"Núñez, José",JOSE@example.org,AOD,Imaginary Mercy Hospital',
        '"Dr. Pat Lee, MD",Pat Lee <pat@example.org>,ED MD,imaginary mercy hospital',
        "Pat Lee,pat@example.org,ED MD,Fictional Valley Hospital",
        "Ola Other,ola@example.org,Duty Officer,riverside",
    )
    (path := tmp_path / "staff.csv").write_bytes(roster.read())
    call_command("import_staff", str(path))
    call_command("import_staff", str(path))

    assert "0 invited, 0 updated, 4 unchanged" in capsys.readouterr().out
    jose, pat = (Person.objects.get(email=f"{name}@example.org") for name in ("jose", "pat"))
    assert (jose.name, jose.initials, jose.is_invited) == ("José Núñez", "JN", True)
    assert jose.access.title_as(Role.ADMINISTRATOR, mercy.hospital.pk) == "Administrator on Duty"
    assert (pat.initials, len(pat.access.hospital_ids)) == ("PL", 2)
    assert mailed() == ["jose@example.org", "ola@example.org", "pat@example.org"]


def test_a_dry_run_invites_nobody(mercy, mailed):
    outcome = load("first,last,email,role", "Al,Bo,al@example.org,Charge RN", dry_run=True)
    assert outcome.counts["invited"] == 1
    assert not Person.objects.filter(email="al@example.org").exists()
    assert mailed() == []


def test_every_bad_row_is_named_and_nobody_is_invited(mercy, valley, mailed):
    manager = mercy.hospital_manager
    with pytest.raises(TableError) as caught:
        load(
            "name,email,role,hospital",
            "Al Bo,al@example.org,Charge RN,",
            "Cy Do,al@example.org,Charge RN,",
            "Ed Fa,not an address,Charge RN,",
            "Gi Ha,gi@example.org,Charge RN,Fictional Valley Hospital",
            f"{manager.name},{manager.email},AOD,",
            ",jo@example.org,ED MD,",
            actor=manager,
        )
    expected = ["address of their own", "not an email", "you manage", "give yourself", "no name"]
    problems = zip(expected, caught.value.problems, strict=True)
    assert all(part in problem.cause for part, problem in problems)
    assert not Person.objects.filter(email="al@example.org").exists()
    assert mailed() == []


def test_a_roster_never_changes_an_account_or_takes_a_role_away(mercy, valley):
    nurse = valley.charge_nurse
    outcome = load(
        "name,email,role,initials,phone",
        f"Someone Else,{nurse.email},House Supervisor,ZZ,555-0100",
        actor=mercy.hospital_manager,
    )
    nurse.refresh_from_db()
    assert (nurse.name, nurse.initials, nurse.phone) == ("Nora Nightshift", "NN", "")
    assert nurse.grants.count() == 2
    assert "keeps that name" in outcome.notes[0]
