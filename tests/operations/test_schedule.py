import threading

from celery import Celery

from portal.celery import app
from portal.operations import scheduler


def test_every_scheduled_task_exists():
    app.loader.import_default_modules()
    assert {entry["task"] for entry in app.conf.beat_schedule.values()} <= set(app.tasks)


def test_a_task_that_fails_or_hangs_holds_up_no_later_run(db, caplog):
    ran_again, runs = threading.Event(), []
    own = Celery(set_as_current=False, fixups=[])

    @own.task(name="hangs", shared=False)
    def hangs():
        ran_again.wait(30)
        runs.append("let go")

    @own.task(name="fails", shared=False)
    def fails():
        runs.append("tried")
        if len(runs) == 1:
            raise OSError("the first time")
        ran_again.set()

    own.conf.beat_schedule = {name: {"task": name, "schedule": 0.01} for name in ("hangs", "fails")}
    with scheduler.running(own):
        assert ran_again.wait(30)
    assert runs[:2] == ["tried", "tried"]
    assert "fails failed, and will run again" in caplog.text
