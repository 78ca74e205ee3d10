import io

from bs4 import BeautifulSoup
from django.core.files.uploadedfile import SimpleUploadedFile

from diversion.directory.models import Person
from diversion.ledger.models import Event

PDF = b"%PDF-1.7 a made-up policy"


def table(*lines):
    return io.BytesIO("\n".join(lines).encode())


def csv_file(*lines):
    return SimpleUploadedFile("roster.csv", table(*lines).read())


def operator():
    return Person.objects.create_superuser("it@example.org", "Opal Operator", "a long password")


def events(kind):
    return list(Event.objects.filter(kind=kind))


def text_of(response):
    return " ".join(BeautifulSoup(response.content, "html.parser").main.get_text(" ").split())
