"""Documents that people attach: checked by what they hold, and served only as downloads."""

import io
import zipfile
from pathlib import PurePath
from typing import Any, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse

MEGABYTE = 1024 * 1024
LARGEST_ATTACHMENT = 10 * MEGABYTE
ACCEPTED = "PDF, Word (.docx), PNG or JPEG"

_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
_SIGNATURES = {
    b"%PDF-": "application/pdf",
    b"\x89PNG\r\n\x1a\n": "image/png",
    b"\xff\xd8\xff": "image/jpeg",
}
_SUFFIXES = {"application/pdf": ".pdf", _WORD: ".docx", "image/png": ".png", "image/jpeg": ".jpg"}


class Attachment(NamedTuple):
    name: str
    content_type: str
    content: bytes


class AttachmentField(forms.FileField):
    """A file input that cleans to an `Attachment`, or to None when left empty."""

    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault("help_text", f"{ACCEPTED}, up to {LARGEST_ATTACHMENT // MEGABYTE} MB.")
        accept = ",".join([*_SUFFIXES.values(), ".jpeg"])
        super().__init__(widget=forms.FileInput({"accept": accept}), **kwargs)

    def clean(self, data: Any, initial: Any = None) -> Attachment | None:
        file = super().clean(data, initial)
        return read_attachment(file) if file else None


def read_attachment(file: UploadedFile) -> Attachment:
    """The file, named for what it really is. The type that the browser claims is ignored."""
    check_size(file, LARGEST_ATTACHMENT)
    content = file.read()
    content_type = _type_of(content)
    if content_type is None:
        raise ValidationError(f"“{file.name}” is not a {ACCEPTED} file. Save it as a PDF.")
    stem = PurePath(file.name or "attachment").stem[:150]
    return Attachment(stem + _SUFFIXES[content_type], content_type, content)


def check_size(file: UploadedFile, largest: int) -> None:
    if (file.size or 0) > largest:
        raise ValidationError(f"“{file.name}” is over the limit of {largest // MEGABYTE} MB.")


def download(name: str, content_type: str, content: bytes | memoryview) -> FileResponse:
    response = FileResponse(
        io.BytesIO(content), as_attachment=True, filename=name, content_type=content_type
    )
    response["Cache-Control"] = "private, no-store"
    return response


def _type_of(content: bytes) -> str | None:
    for signature, content_type in _SIGNATURES.items():
        if content.startswith(signature):
            return content_type
    try:
        parts = zipfile.ZipFile(io.BytesIO(content)).namelist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return None
    has_macros = "word/vbaProject.bin" in parts
    return _WORD if "word/document.xml" in parts and not has_macros else None
