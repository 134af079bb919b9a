"""Text as people save it: any encoding, line end or spelling of an exponent."""

import codecs
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

# UTF-32 comes first, since its little-endian mark starts as UTF-16's does.
_WIDE_ENCODINGS = {
    "utf-32-le": rb"[^\0]\0\0\0",
    "utf-32-be": rb"\0\0\0[^\0]",
    "utf-16-le": rb"[^\0]\0",
    "utf-16-be": rb"\0[^\0]",
}
# No-break and thin spaces, the minus sign, and what joining files or DOS leaves behind.
_LOOKALIKES = {"\xa0": " ", "\u2009": " ", "\u202f": " ", "\u2212": "-", "\ufeff": "", "\u200b": "", "\x1a": ""}
_FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])[dD](?=[-+]?\d)")


class Unreadable(Exception):
    """What is wrong with a file. If a `word` is to blame, its line is looked up for the message."""

    def __init__(self, reason: str, word: str | None = None) -> None:
        super().__init__(reason)
        self.word = word


def narrowed(data: bytes) -> bytes:
    """UTF-16 or UTF-32 as UTF-8, and no byte-order mark. Anything else, binary or not, stays as it is."""
    for encoding, letter in _WIDE_ENCODINGS.items():
        if data.startswith("\ufeff".encode(encoding)) or re.match(b"(?:%s){8}" % letter, data):
            data = data.decode(encoding, "replace").encode()
            break
    return data.removeprefix(codecs.BOM_UTF8)


def decoded(data: bytes) -> str:
    """Only names and comments can be other than ASCII, so it does not matter which code page they are in."""
    data = narrowed(data).rstrip(b"\0")
    if b"\0" in data:
        raise Unreadable("it holds binary data where text is expected")
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    for lookalike, plain in _LOOKALIKES.items():
        text = text.replace(lookalike, plain)
    return re.sub(r"\r+\n|\r", "\n", text)


def with_plain_exponents(text: str) -> str:
    return _FORTRAN_EXPONENT.sub("e", text)


def records(text: str, comment: str = "#") -> Iterator[tuple[int, list[str]]]:
    """The number and the words of each line that has any."""
    for number, line in enumerate(text.split("\n"), 1):
        if words := line.partition(comment)[0].split():
            yield number, words


def not_a_number(word: str, kind: type = float) -> Unreadable:
    hint = " (use decimal points, and no separators of thousands)" if re.search("[,;']", word) else ""
    return Unreadable(f"expected {'a number' if kind is float else 'an integer'}, found {word[:40]!r}{hint}", word)


def numbers(words: Sequence[str], kind: type = float) -> NDArray[Any]:
    """`kind` is float or int."""
    try:
        return np.array(words, kind)
    except (ValueError, OverflowError):
        array: NDArray[Any] = np.empty(len(words), kind)
    for k, word in enumerate(words):
        try:
            array[k] = kind(with_plain_exponents(word))
        except (ValueError, OverflowError):
            raise not_a_number(word, kind) from None
    return array


def line_of(word: str, text: str) -> int | None:
    found = re.search(rf"(?<![^\s,>]){re.escape(word)}(?![^\s,</])", text, re.IGNORECASE)
    return text.count("\n", 0, found.start()) + 1 if found else None
