from django.urls import register_converter
from django.urls.converters import IntConverter


class IdConverter(IntConverter):
    """`<id:pk>`: a number that fits a database key, so that a longer one is a plain 404."""

    regex = "[1-9][0-9]{0,17}"


register_converter(IdConverter, "id")
