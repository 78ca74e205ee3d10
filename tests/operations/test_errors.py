import pytest
from django.db import DatabaseError, OperationalError, connection


@pytest.mark.parametrize(
    ("failure", "status"),
    [(OperationalError("the server closed the connection"), 500), (DatabaseError("no row"), 400)],
)
def test_losing_the_database_as_a_session_is_saved_is_not_the_visitors_fault(
    client, settings, mercy, failure, status
):
    def fail_to_save(execute, sql, *rest):
        if sql.startswith('UPDATE "django_session"'):
            raise failure
        return execute(sql, *rest)

    client.force_login(mercy.charge_nurse)
    settings.SESSION_SAVE_EVERY_REQUEST = True
    with connection.execute_wrapper(fail_to_save):
        assert client.get("/to-do/").status_code == status
