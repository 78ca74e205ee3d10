"""A cell's text on its way out to a spreadsheet, and back in."""

import re
import unicodedata

# Apostrophes count too, so that unescaping gives back exactly what was escaped.
_FORMULA = re.compile(r"'*\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
# Exports write ="01234" to keep a spreadsheet from dropping the leading zero.
_FORCED_TEXT = re.compile(r'="([^"]*)"')
_INVISIBLE = str.maketrans(
    {"\u00a0": " ", "\u202f": " ", "\u2009": " "} | dict.fromkeys("\ufeff\u200b\u200e\u200f")
)

CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escape(text: str) -> str:
    """Text that no spreadsheet will run as a formula."""
    text = CONTROL_CHARACTERS.sub(" ", text)
    return f"'{text}" if _FORMULA.match(text) else text


def clean(text: str) -> str:
    """What the person meant: without padding, invisible marks or a spreadsheet's escapes."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    text = text.strip()
    if text.startswith("'") and _FORMULA.match(text):
        return text[1:].strip()
    if text.startswith("=") and (forced := _FORCED_TEXT.fullmatch(text)):
        return forced[1].strip()
    return text
