"""Celery. Deadlines live in the database, so a task that is lost or repeated does no harm."""

from .environment import REDIS_URL

SWEEP_SECONDS = 2

_SECONDS_APART = {
    "diversion.workflow.tasks.sweep": SWEEP_SECONDS,
    "notifications.tasks.sweep": SWEEP_SECONDS,
    "diversion.review.tasks.import_uploads": 5,
    "diversion.audits.tasks.send_monthly_summaries": 60 * 60,
    "portal.accounts.tasks.tidy": 60 * 60,
}
CELERY_BEAT_SCHEDULE = {
    # Runs that queued up while no worker ran would only repeat the newest one.
    task: {"task": task, "schedule": seconds, "options": {"expires": 10 * seconds}}
    for task, seconds in _SECONDS_APART.items()
}
# The default scheduler keeps a file, which a crash can corrupt and these intervals don't need.
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"

CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "global_keyprefix": "diversion-portal:",
    "socket_connect_timeout": 5,
    "socket_keepalive": True,
    "socket_timeout": 10,
}
CELERY_TASK_ALWAYS_EAGER = not REDIS_URL
CELERY_TASK_IGNORE_RESULT = True

# Tasks wait on the database and on mail servers, and threads can share one connection pool.
CELERY_WORKER_POOL = "threads"
CELERY_WORKER_CONCURRENCY = 6
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = True  # Celery warns unless it is.
