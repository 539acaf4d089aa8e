"""Reading a user's text file, however it was saved."""

import codecs
import json
import re
import sys
from pathlib import Path
from typing import Any, Final

from sets_db.errors import SetsError

MEGABYTE: Final = 1024 * 1024

# The UTF-32 marks begin like the UTF-16 ones, so they come first.
_MARKS: Final = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Without the look-behind, a long run of carriage returns would take quadratic time.
_LINE_END: Final = re.compile(r"(?<!\r)\r+\n|\r")
# Zero-width characters, and the colour codes of text copied from a terminal.
_INVISIBLE: Final = re.compile(r"[\ufeff\u200b\u2060\x1a]|\x1b\[[0-9;]{0,20}m")
_PREAMBLE: Final = re.compile(r"\A(?:\s*(?:```|//|#).*\n){0,20}\s*")
# From what `surrogateescape` makes of a byte to its meaning in Windows-1252.
_STRAY_BYTES: Final = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


def decode_text(data: bytes) -> str:
    """Text with plain line ends and spaces.

    Bytes that are not Unicode are taken for Windows-1252. Names are matched by their ASCII letters, so a
    wrong guess can change a nickname and nothing else.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8", errors="replace" if encoding else "strict")
    except UnicodeDecodeError:
        text = data.decode(errors="surrogateescape").translate(_STRAY_BYTES)
    text = text.rstrip("\0")
    if "\0" in text:
        raise SetsError("not a text file")
    return _INVISIBLE.sub("", _LINE_END.sub("\n", text)).replace("\xa0", " ")


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:400]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) // 4:
            return name
    return None


def unwrapped(text: str) -> str:
    """Without leading comment lines or a Markdown fence, so that its start tells its form."""
    return _PREAMBLE.sub("", text, count=1).rstrip().removesuffix("```").rstrip()


def parse_json(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise SetsError(f"broken JSON at line {error.lineno}, column {error.colno}: {error.msg}") from None
    except RecursionError:
        raise SetsError("broken JSON: nesting too deep") from None
    except ValueError:
        limit = sys.get_int_max_str_digits()
        raise SetsError(f"broken JSON: a number is longer than the limit of {limit} digits") from None


def too_large(limit: int) -> SetsError:
    return SetsError(f"larger than the limit of {limit // MEGABYTE} MB")


def read_limited(path: Path, limit: int) -> bytes:
    """The messages leave the path out, for the caller to put in front."""
    try:
        if path.is_dir():
            raise SetsError("a folder, not a file")
        with path.open("rb") as stream:
            data = stream.read(limit + 1)
    except FileNotFoundError:
        raise SetsError("no such file") from None
    except OSError as error:
        raise SetsError(f"cannot be read: {error.strerror}") from error
    if len(data) > limit:
        raise too_large(limit)
    return data


def quoted(text: str) -> str:
    """Someone else's text, made short and harmless for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")
