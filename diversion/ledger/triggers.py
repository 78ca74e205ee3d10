"""The triggers by which the database itself refuses to change or delete an event."""

from django.db import DEFAULT_DB_ALIAS, connections

_TABLE = "ledger_event"
_REFUSAL = "The event log is append-only"

_SQLITE = {
    "keep_unchanged": f"BEFORE UPDATE ON {_TABLE}",
    "keep_forever": f"BEFORE DELETE ON {_TABLE}",
    # INSERT OR REPLACE deletes the old row without firing a delete trigger.
    "keep_unreplaced": (
        f"BEFORE INSERT ON {_TABLE} WHEN EXISTS (SELECT 1 FROM {_TABLE} WHERE seq = NEW.seq)"
    ),
}

_INSTALL = {
    "sqlite": [
        f"CREATE TRIGGER IF NOT EXISTS ledger_{name} {when} "
        f"BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
        for name, when in _SQLITE.items()
    ],
    "postgresql": [
        "CREATE OR REPLACE FUNCTION ledger_refuse() RETURNS trigger LANGUAGE plpgsql AS "
        f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{_REFUSAL}'; END $$",
        "CREATE OR REPLACE TRIGGER ledger_append_only BEFORE UPDATE OR DELETE OR TRUNCATE "
        f"ON {_TABLE} FOR EACH STATEMENT EXECUTE FUNCTION ledger_refuse()",
    ],
}


def install(*, using: str = DEFAULT_DB_ALIAS, **signal: object) -> None:
    """Safe to repeat."""
    connection = connections[using]
    if _TABLE in connection.introspection.table_names():
        with connection.cursor() as cursor:
            for statement in _INSTALL[connection.vendor]:
                cursor.execute(statement)
