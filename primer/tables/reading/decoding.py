"""Bytes to text."""

import codecs
import re
from itertools import islice

from primer.errors import InputError
from primer.tables.notices import Notice, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "cp1252"
_LATIN_PAGES = ("cp1250", "mac_roman", "cp850", "cp1254", "cp1257")
_OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "cp936", "cp949", "cp950")
_STRAY, _ACCENTED = re.compile("[\udc80-\udcff]"), re.compile("[\x80-\ud7ff]")
_SEARCHED = 1_000_000
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_FOREIGN_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]{0,30}+[\x80-\xff][A-z\x80-\xff]{0,30}")
# What Western text does not do: run accented letters together, or put a symbol inside a word.
_NOT_WESTERN = re.compile("[^\x00-\x7f]{3}|[A-Za-z][ƒ„…†‡ˆ‰‹˜™›¡-¬®-³µ¶¸-¿Ÿ]+[a-z]|[a-z][À-Þ]")
# Mac Roman's ñ, ó, í and ï are dashes and quotation marks in Windows, and its é is a Ž.
_MAC = re.compile(
    rb"[aeiou]\x96[aeiou]|[a-z][\x8e\x97][a-z]?\b|[a-z]\x92[ao]\b|[a-z][\x93-\x95][a-z]"
)


def decode(data: bytes, encoding: str | None) -> tuple[str, list[Notice]]:
    """The text of a file, with a notice if its encoding had to be guessed."""
    notices: list[Notice] = []
    if encoding := encoding or _marked(data):
        try:
            text = data.decode(encoding)
        except LookupError:
            raise InputError(
                f"There is no encoding called {quoted(encoding)}. Try utf-8, utf-16 or cp1252."
            ) from None
        except UnicodeError:
            raise InputError(
                f"The file is not valid {encoding} text. It may be cut short, or in another "
                "encoding. Save it again as CSV UTF-8."
            ) from None
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text, notices = _guess(data)
    start = text[:4096].rstrip("\x00")
    if len(_CONTROL.findall(start)) > len(start) / 50:
        raise InputError("The file is not text or an Excel workbook. Save it as CSV or .xlsx.")
    return text.lstrip("\ufeff"), notices


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without its mark, UTF-16 still shows itself: digits and commas have a zero for one byte.
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 3 and even.count(0) < len(even) / 20:
        return "utf-16-le"
    if even.count(0) > len(even) / 3 and odd.count(0) < len(odd) / 20:
        return "utf-16-be"
    return None


def _guess(data: bytes) -> tuple[str, list[Notice]]:
    escaped = data.decode("utf-8", "surrogateescape")
    strays = _STRAY.findall(escaped[:_SEARCHED])
    words = [found[0] for found in islice(_FOREIGN_WORD.finditer(data), 2_000)]
    # Rows that another program added to a UTF-8 file leave it in two encodings.
    mostly_utf8 = len(_ACCENTED.findall(escaped[:_SEARCHED])) >= len(strays)
    page = _WESTERN if mostly_utf8 else _code_page(b" ".join(words))
    if page == _WESTERN:
        text = _STRAY.sub(lambda c: bytes([ord(c[0]) - 0xDC00]).decode(page, "replace"), escaped)
    else:
        text = data.decode(page, "replace")
    unclear = (word for word in words if _STRAY.search(word.decode("utf-8", "surrogateescape")))
    example = next(unclear, b"").decode(page, "replace")
    notice = Notice(
        f"The file is not UTF-8 and does not name its encoding. It was read as {page}, which "
        f"gives {quoted(example)}. If that is misspelled, choose the encoding (--encoding). "
        "The numbers are the same either way."
    )
    return text, [notice]


def _are_words(text: str) -> bool:
    return all(w.isalpha() and (w.istitle() or w.islower() or w.isupper()) for w in text.split())


def _code_page(sample: bytes) -> str:
    # A detector has little to go on in a few place names, so the likely pages are tried first.
    western = sample.decode(_WESTERN, "replace")
    if _MAC.search(sample) and _are_words(sample.decode("mac_roman")):
        return "mac_roman"
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return _WESTERN
    latin = sum(byte < 0x80 for byte in sample) > len(sample) / 2
    for page in _LATIN_PAGES if latin else _OTHER_PAGES[:2]:
        if _are_words(sample.decode(page, "replace")):
            return page
    from charset_normalizer import from_bytes

    pages = [_WESTERN, *_LATIN_PAGES] if latin else list(_OTHER_PAGES)
    best = from_bytes(sample, cp_isolation=pages).best()
    return str(best.encoding) if best else _WESTERN
