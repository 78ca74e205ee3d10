import pytest
from django.core.management.commands import flush

from tests.ledger.unguarded import drop_triggers


@pytest.fixture(scope="session", autouse=True)
def _flush_the_event_log_too():
    """Let Django empty the log after a transactional test. Its post_migrate guards it again."""
    handle = flush.Command.handle

    def handle_unguarded(command, **options):
        drop_triggers()
        handle(command, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(flush.Command, "handle", handle_unguarded)
        yield
