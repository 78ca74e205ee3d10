from datetime import UTC, datetime

import pytest
import time_machine
from django.core.management import CommandError, call_command

from diversion.directory.models import Agency
from diversion.ledger.models import Event
from diversion.policy.loader import shipped_sources
from diversion.policy.refusal import Refusal
from diversion.rulebook.lookup import version_in_force
from diversion.rulebook.models import PolicyVersion
from diversion.rulebook.versions import load_policy, load_shipped


def test_setup_loads_five_agencies_once(db):
    assert len(load_shipped()) == 5
    assert load_shipped() == []
    assert Event.objects.filter(kind="policy.loaded").count() == 5


def test_an_upgrade_replaces_a_shipped_version(db, revised):
    agency = load_policy(revised, actor=None, shipped=True).agency
    load_shipped()
    assert version_in_force(agency).source == shipped_sources()["riverside"]


def test_an_upgrade_leaves_an_agencys_own_version(riverside, revised):
    own = load_policy(revised, actor=riverside.agency_manager)
    load_shipped()
    assert version_in_force(riverside.agency) == own


def test_a_version_waits_for_local_midnight_of_its_date(riverside, revised):
    old = version_in_force(riverside.agency)
    new = load_policy(revised.replace("2018-04-01", "2100-01-01"), actor=None)
    with time_machine.travel(datetime(2100, 1, 1, 7, 59, tzinfo=UTC)):
        assert version_in_force(riverside.agency) == old
    with time_machine.travel(datetime(2100, 1, 1, 8, tzinfo=UTC)):
        assert version_in_force(riverside.agency) == new


def test_a_past_date_does_not_rewrite_which_rules_applied(riverside, revised):
    old = version_in_force(riverside.agency)
    new = load_policy(revised, actor=None)
    assert version_in_force(riverside.agency) == new
    assert version_in_force(riverside.agency, datetime(2020, 1, 1, tzinfo=UTC)) == old


def test_loading_twice_stores_one_version(riverside, revised):
    assert load_policy(revised, actor=None) == load_policy(revised, actor=None)


def test_only_the_agencys_manager_loads_its_policy(riverside, alameda, revised):
    for actor in (riverside.duty_officer, alameda.agency_manager):
        with pytest.raises(Refusal, match="Only a manager"):
            load_policy(revised, actor=actor)
    with pytest.raises(Refusal, match="add an agency"):
        load_policy(revised.replace('"riverside"', '"new"'), actor=riverside.agency_manager)


def test_check_policy_needs_no_database(tmp_path, revised, capsys):
    (file := tmp_path / "policy.toml").write_text(revised)
    call_command("check_policy", file)
    assert "is valid" in capsys.readouterr().out


def test_a_sixth_county_is_a_file(db, tmp_path, revised):
    (file := tmp_path / "policy.toml").write_text(revised.replace('"riverside"', '"sixth"'))
    call_command("load_policy", file)
    assert version_in_force(Agency.objects.get(slug="sixth")).policy.version == "Second edition"


def test_a_file_with_a_mistake_loads_nothing(db, tmp_path, revised):
    (file := tmp_path / "policy.toml").write_text(revised.replace('"administrator"', '"admin"'))
    with pytest.raises(CommandError, match=r"line \d+, categories.stroke.signers"):
        call_command("load_policy", file)
    assert not Agency.objects.exists()
    assert not PolicyVersion.objects.exists()


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(CommandError, match=r"(?s)absent\.toml.*No such file"):
        call_command("check_policy", tmp_path / "absent.toml")
