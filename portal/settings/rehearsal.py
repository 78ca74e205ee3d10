"""`rehearse` runs in memory, in one thread, and sends nothing."""

from portal.settings import *

DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}}
NOTIFICATIONS_INLINE = True
EMAIL_BACKEND = "django.core.mail.backends.dummy.EmailBackend"
APPRISE_URLS = {}
WEBHOOK_ORIGINS = []
HEARTBEAT_URL = ""
