"""The form behind every "upload, look at what would change, confirm" page."""

from datetime import timedelta
from typing import Any, ClassVar

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone

from .attachments import MEGABYTE, check_size
from .models import Person, Upload

HELD_FOR = timedelta(hours=1)


class UploadForm(forms.Form):
    """Takes a new file, or the one that an earlier submission left, as `upload`."""

    purpose: ClassVar[str]
    largest: ClassVar[int] = 50 * MEGABYTE
    upload: Upload

    file = forms.FileField(max_length=255, error_messages={"required": "Choose a file."})
    held = forms.UUIDField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, person: Person, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.person = person
        file = self.fields["file"]
        file.required = not self.data.get("held")
        file.help_text = file.help_text or f"CSV or Excel, up to {self.largest // MEGABYTE} MB."

    @property
    def confirmed(self) -> bool:
        """Whether to import. A newly chosen file is always previewed first."""
        return "confirm" in self.data and not self.cleaned_data["file"]

    def clean_file(self) -> UploadedFile | None:
        if file := self.cleaned_data["file"]:
            check_size(file, self.largest)
        return file

    def clean(self) -> None:
        if self.has_error("file"):
            return
        mine = Upload.objects.filter(person=self.person, purpose=self.purpose)
        held = self.cleaned_data.get("held")
        if file := self.cleaned_data["file"]:
            mine.delete()
            self._hold(file)
        elif held and (upload := mine.filter(pk=held, expires_at__gt=timezone.now()).first()):
            self.upload = upload
        else:
            self.add_error("file", "That file was already imported, or has expired. Choose a file.")

    def _hold(self, file: UploadedFile) -> None:
        now = timezone.now()
        Upload.objects.filter(expires_at__lte=now).delete()
        self.upload = Upload.objects.create(
            person=self.person,
            purpose=self.purpose,
            name=file.name or "",
            content=file.read(),
            expires_at=now + HELD_FOR,
        )
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data["held"] = str(self.upload.pk)
