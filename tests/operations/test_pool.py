import psycopg
import pytest
from django.db import connection

from diversion.ledger import log


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_the_first_query_after_every_connection_died_succeeds():
    connection.close()
    pool = connection.pool
    busy = [pool.getconn() for _ in range(10)]
    backends = [each.info.backend_pid for each in busy]
    for each in busy:
        pool.putconn(each)
    with psycopg.connect(**connection.get_connection_params()) as admin:
        for backend in backends:
            admin.execute("SELECT pg_terminate_backend(%s, 10000)", [backend])

    assert log.head().seq == 0
