"""One normalising for every form field, search box and spreadsheet cell."""

import re
import unicodedata
from functools import lru_cache

_LATIN_DIGITS = str.maketrans("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩", "0123456789" * 2)
_PERSIAN_DIGITS = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")
_PERSIAN_LETTERS = str.maketrans("يىك", "ییک")
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
_ALEF_AND_HEH = str.maketrans("أإآةۀؤئ", "اااههوی")
# Controls, direction marks and stretching: invisible, yet they make equal marks differ.
_INVISIBLE = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\xad\u061c\u0640\u200b\u200d-\u200f\u202a-\u202e\u2060-\u2069\ufeff"
    "\ud800-\udfff]"
)
_PRESENTATION_FORMS = re.compile("[\ufb50-\ufdff\ufe70-\ufefc\uff01-\uff5e]+")
_IGNORED_IN_KEYS = re.compile("[\\s\u200c\u064b-\u0655]")
_DIGIT_RUN = re.compile(r"[0-9]+")


def persian_digits(text: str) -> str:
    return text.translate(_PERSIAN_DIGITS)


def clean_lines(text: str) -> str:
    """Text as it is stored: Latin digits, Persian letters, nothing invisible. Keeps line breaks."""
    if not text.isascii():
        text = _PRESENTATION_FORMS.sub(lambda run: unicodedata.normalize("NFKC", run[0]), text)
        text = unicodedata.normalize("NFC", text).translate(_LATIN_DIGITS).translate(_PERSIAN_LETTERS)
    return _INVISIBLE.sub("", text).strip()


def clean(text: str) -> str:
    """`clean_lines` on one line, with single spaces."""
    if text.isascii() and text.isprintable():
        return " ".join(text.split())
    return " ".join(clean_lines(text).split())


@lru_cache(maxsize=65536)
def match_key(text: str) -> str:
    """What two spellings of one mark or word have in common: no case, spaces or half-spaces."""
    folded = clean_lines(text).casefold().translate(_DASHES).translate(_ALEF_AND_HEH)
    return _IGNORED_IN_KEYS.sub("", folded)


@lru_cache(maxsize=4096)
def natural_key(text: str) -> str:
    """A string that sorts `W2` before `W10`, in Python and in the database."""
    return _DIGIT_RUN.sub(lambda run: run[0].zfill(6), match_key(text))
