"""Telling Windows-1252 from other alphabets' code pages, which it would read as nonsense."""

import codecs
import re
from typing import IO

from . import limits

# In Shift JIS and Big5, a character's second byte may be an ASCII letter or sign.
_WORD = re.compile(r"[@-{}~\x80-\U0010ffff]+")
_NOT_UTF_8 = re.compile(r"[\udc80-\udcff]")
_HIGH_RUN = re.compile(rb"[\x80-\x9f\xa1-\xff]{4,}")
_PUNCTUATION = frozenset("‘’‚“”„«»¿¡–—…•·®™°".encode("cp1252"))  # noqa: RUF001
_RARE_SIGNS = frozenset("ƒ†‡ˆ‰‹›˜¤¥¦¨¬¯¸".encode("cp1252"))  # noqa: RUF001


def is_in_another_alphabet(file: IO[bytes]) -> bool:
    """Whether any word that is not UTF-8 looks Cyrillic, Greek or East Asian."""
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    file.seek(0)
    while block := file.read(limits.MEGABYTE):
        text = decoder.decode(block)
        if not text.isascii() and _NOT_UTF_8.search(text):
            words = filter(_NOT_UTF_8.search, set(_WORD.findall(text)))
            if any(_is_foreign(word.encode(errors="surrogateescape")) for word in words):
                return True
    return False


def _is_foreign(word: bytes) -> bool:
    """A Western word has an accent here and there. These are nearly all accents and signs."""
    if any(len(set(run) - _PUNCTUATION) > 1 for run in _HIGH_RUN.findall(word)):
        return True
    high = [byte for byte in word if byte > 0x7F]
    return len(high) > max(2, len(word) / 2) and not _RARE_SIGNS.isdisjoint(high)
