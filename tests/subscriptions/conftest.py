from tests.notifications.fixtures import inline, receiver, wait  # noqa: F401
