"""An uploaded file's way from preview to import. A large one is left to the periodic task."""

from collections.abc import Sequence
from dataclasses import asdict
from io import BytesIO

from django.db.models import QuerySet
from django.db.models.functions import Length
from django.utils import timezone

from diversion.directory.models import Agency, Person, Upload
from diversion.policy.refusal import Refusal
from diversion.review.models import HistoryImport, Stage
from diversion.review.scope import Scope
from diversion.tables import Problem, TableError

from .matching import Choices
from .preview import preview_of
from .reading import HistoryFile
from .saving import INTERRUPTED, Abandoned, advance, clear_abandoned, fail, save
from .spool import spooled

# A file of up to this many bytes is done while the person waits: in a second or two.
QUICK = 200_000

_WAITING = HistoryImport.objects.filter(
    stage__in=[Stage.CHECKING, Stage.CONFIRMED], heartbeat_at=None
)


def begin(agency: Agency, upload: Upload, *, actor: Person) -> HistoryImport:
    job = HistoryImport.objects.create(
        agency=agency,
        person=actor,
        upload=upload,
        file_name=upload.name,
        created_at=timezone.now(),
        stage=Stage.CHECKING,
    )
    _work_if_quick(job)
    return job


def check_again(job: HistoryImport, choices: Choices) -> None:
    _leave_preview(job, stage=Stage.CHECKING, choices=asdict(choices))


def confirm(job: HistoryImport) -> None:
    _leave_preview(job, stage=Stage.CONFIRMED)


def all_problems(job: HistoryImport) -> Sequence[Problem]:
    """Found by reading the file again, since there may be a million."""
    try:
        for _ in _open(job).records(lambda done, expected: None):
            pass
    except TableError as error:
        return error.problems
    return []


def work_on_waiting() -> None:
    clear_abandoned()
    for pk in _WAITING.order_by("pk").values_list("pk", flat=True):
        _work(pk)


def _leave_preview(job: HistoryImport, **changes: object) -> None:
    """Acts once, however often the button is pressed."""
    previewed = HistoryImport.objects.filter(pk=job.pk, stage=Stage.PREVIEWED)
    if previewed.update(rows_done=0, **changes):
        _work_if_quick(job)


def _work_if_quick(job: HistoryImport) -> None:
    if not _upload_of(job).alias(size=Length("content")).filter(size__gt=QUICK).exists():
        _work(job.pk)


def _work(pk: int) -> None:
    if not _WAITING.filter(pk=pk).update(heartbeat_at=timezone.now()):
        return
    job = HistoryImport.objects.get(pk=pk)

    def progress(done: int, expected: int) -> None:
        advance(job, rows_done=done, rows_expected=expected)

    try:
        file = _open(job)
        if job.stage == Stage.CHECKING:
            findings = preview_of(file, progress).model_dump(mode="json")
            advance(job, stage=Stage.PREVIEWED, findings=findings, heartbeat_at=None)
            return
        with spooled(file.records(progress)) as batches:
            save(job, file, batches, lambda done, expected: None)
        _upload_of(job).only("pk").delete()
    except TableError as error:
        fail(job, error.message)
    except (Abandoned, Refusal) as error:
        fail(job, str(error))
    except BaseException:
        fail(job, INTERRUPTED)
        raise


def _upload_of(job: HistoryImport) -> QuerySet[Upload]:
    return Upload.objects.filter(pk=job.upload_id) if job.upload_id else Upload.objects.none()


def _open(job: HistoryImport) -> HistoryFile:
    upload = _upload_of(job).first()
    if upload is None:
        raise TableError("The file has expired, or a newer upload replaced it. Upload it again.")
    return HistoryFile(BytesIO(upload.data), Scope(job.agency), Choices(**job.choices))
