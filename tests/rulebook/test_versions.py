from diversion.rulebook.versions import load_shipped


def test_setup_loads_five_agencies_once(db):
    assert len(load_shipped()) == 5
    assert load_shipped() == []
