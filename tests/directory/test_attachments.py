import io
import zipfile

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from diversion.directory.attachments import LARGEST_ATTACHMENT, download, read_attachment
from tests.directory.helpers import PDF


def zipped(*names):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in names:
            archive.writestr(name, "")
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (PDF, "scan.pdf"),
        (b"\x89PNG\r\n\x1a\n...", "scan.png"),
        (b"\xff\xd8\xff...", "scan.jpg"),
        (zipped("word/document.xml"), "scan.docx"),
    ],
    ids=["pdf", "png", "jpeg", "word"],
)
def test_a_file_is_named_for_what_it_holds(content, name):
    assert read_attachment(SimpleUploadedFile("scan.html", content, "text/html")).name == name


@pytest.mark.parametrize(
    "content",
    [b"<script>", zipped("other.txt"), zipped("word/document.xml", "word/vbaProject.bin")],
    ids=["html", "zip", "macros"],
)
def test_other_files_are_refused_whatever_they_are_called(content):
    with pytest.raises(ValidationError, match="is not a PDF"):
        read_attachment(SimpleUploadedFile("policy.pdf", content, "application/pdf"))


def test_a_file_over_the_limit_is_refused():
    with pytest.raises(ValidationError, match="limit of 10 MB"):
        read_attachment(SimpleUploadedFile("big.pdf", PDF.ljust(LARGEST_ATTACHMENT + 1)))


def test_a_file_is_served_as_a_download_that_is_not_cached():
    response = download("política.pdf", "application/pdf", PDF)
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''pol%C3%ADtica.pdf"
    assert "no-store" in response["Cache-Control"]
