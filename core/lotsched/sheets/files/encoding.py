"""Bytes to text: by what the file marks, else by what fits the plan's names, else by what looks like a language."""

import codecs
import re
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

from lotsched.plan import refusal
from lotsched.plan.wording import quoted

CODE_PAGES = {
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp1257": "Baltic (Windows-1257)",
    "cp874": "Thai (Windows-874)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Chinese, simplified (GB 18030)",
    "cp950": "Chinese, traditional (Big5)",
    "cp949": "Korean (Windows-949)",
    "cp850": "Western European (DOS 850)",
    "mac_roman": "Western European (Mac)",
}
ENCODINGS = {"utf-8": "Unicode (UTF-8)", "utf-16": "Unicode (UTF-16)", **CODE_PAGES}
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_LINES = 300
# In Western text, accented letters stand among plain ones, and signs such as € or ° stand apart from letters.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|[a-z][À-ÖØ-Þ]|[^\W\d_][¡-¬®-³µ-¿×÷†‡ˆ‰‹›˜ƒ„][^\W\d_]|[ðþÐÞ¹£¥¿][a-z]")


class Decoded(NamedTuple):
    """`note` says what was assumed, if anything."""

    text: str
    encoding: str
    note: str | None = None


def decode(content: bytes, encoding: str | None = None, names: Collection[str] = ()) -> Decoded:
    """`names` are words that the file is likely to hold. Raises `PlanError`."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _unmarked_utf16(content)
    if encoding := (marked if encoding in (None, "utf-16") and marked else encoding):
        return Decoded(_strictly(content, encoding), encoding)
    with suppress(UnicodeDecodeError):
        return Decoded(content.decode(), "utf-8")
    lines = [line for line in content[:4_000_000].splitlines()[:50_000] if not line.isascii()]
    sample = b"\n".join(line[:2000] for line in list(dict.fromkeys(lines))[:_SAMPLE_LINES]) or content[-4000:]
    as_utf8 = re.findall(r"[^\x00-\x7f]", sample.decode(errors="replace"))
    if 2 * as_utf8.count("\ufffd") < len(as_utf8) and not _fitting_names(sample, names):
        return Decoded(_strictly(content, "utf-8"), "utf-8")
    encoding = _fitting_names(sample, names) or _likeliest(sample)
    text = _strictly(content, encoding)
    example = re.search(r"[\w-]{0,20}[^\x00-\x7f][\w-]{0,20}", sample.decode(encoding, errors="replace"))
    reads = f", so that it reads {quoted(example[0])}" if example else ""
    note = (
        f"The file names no encoding. It was read as {CODE_PAGES[encoding]}{reads}. If that is wrong, choose another."
    )
    return Decoded(text, encoding, note)


def _unmarked_utf16(content: bytes) -> str | None:
    even, odd = content[0:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) <= 10 * min(even, odd) or 10 * max(even, odd) < len(content[:2000]):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _strictly(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, errors="replace").count("\n") + 1
        raise refusal(
            f"Row {line} has a character that does not exist in {ENCODINGS.get(encoding, encoding)}. "
            "Choose another encoding, or save the file as CSV UTF-8."
        ) from None
    except (LookupError, ValueError):
        raise refusal(f"{quoted(encoding)} is not an encoding. Use one such as utf-8, utf-16 or cp1252.") from None


def _fitting_names(sample: bytes, names: Collection[str]) -> str | None:
    wanted = [name.casefold() for name in names if not name.isascii()]
    texts = {page: sample.decode(page, errors="replace").casefold() for page in CODE_PAGES} if wanted else {}
    found = {page: sum(name in text for name in wanted) for page, text in texts.items() if "\ufffd" not in text}
    return max(found, key=found.__getitem__) if any(found.values()) else None


def _likeliest(sample: bytes) -> str:
    """Statistics fail on a few letters, and then Western European is by far the likeliest."""
    western = sample.decode("cp1252", errors="replace")
    if "\ufffd" not in western and len(_NOT_WESTERN.findall(western)) <= western.count("\n") // 20:
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(CODE_PAGES), threshold=0.5).best()
    return best.encoding if best and best.encoding in CODE_PAGES else "cp1252"
