from tests.notifications.fixtures import inline, receiver, smtp, wait  # noqa: F401
