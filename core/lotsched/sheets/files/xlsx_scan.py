"""Scans the two large parts of an xlsx file, a sheet and the shared strings.

Their markup is flat and regular, and patterns read it three times as fast as building an element for every tag.
"""

import codecs
import html
import re
from collections.abc import Iterator
from typing import IO

_CHUNK_BYTES = 1 << 18
_LONGEST_ROW = 1 << 26
_ROOT = re.compile(r"<(\w+:)?(?:worksheet|sst)\b")
_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*["']([^"']*)""")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
# A row gives "row", its number and its other attributes. A cell gives "", its column, its other attributes, and then
# either its plain value or all that is inside it.
ROW_OR_CELL = re.compile(
    r'<(?:c|(row))\b(?: r="([A-Z]+|\d+)\d*")?([^>/]*)'
    r"(?(1)|(?:/>|><v>([^<&]+)</v></c>|>(.*?)(?:</c>|\Z)))",
    re.DOTALL,
)
SHARED_STRING = re.compile(r"<si\b[^>/]*(?:/>|><t>([^<&_]*)</t></si>|>(.*?)(?:</si>|\Z))", re.DOTALL)
MERGED_BLOCK = re.compile(r"""<mergeCell\s+ref=["']([A-Z]{1,3})(\d+):[A-Z]+(\d+)""")
_TEXT = re.compile(r"<rPh\b.*?(?:</rPh>|\Z)|<[tv](?:\s[^>/]*)?>(?:<!\[CDATA\[(.*?)(?:\]\]>|\Z)|([^<]*))", re.DOTALL)


def stretches(stream: IO[bytes], item: str) -> Iterator[str]:
    """The part in pieces that end where an `item` ends, without prefixes on the tags. Raises `ValueError`."""
    chunk = stream.read(_CHUNK_BYTES)
    is_wide = chunk.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    decode = codecs.getincrementaldecoder("utf-16" if is_wide else "utf-8")().decode
    text = decode(chunk)
    if not (root := _ROOT.search(text)):
        raise ValueError("no root element")
    prefix = root[1] or ""
    while chunk:
        chunk = stream.read(_CHUNK_BYTES)
        text += decode(chunk)
        end = max(0, text.rfind(f"<{prefix}{item}")) if chunk else len(text)
        piece, text = text[:end], text[end:]
        if len(text) > _LONGEST_ROW or not (chunk or re.search(r"(worksheet|sst)(\s[^<]*/)?\s*>\s*$", piece[-999:])):
            raise ValueError("the part does not end")
        yield piece.replace(f"<{prefix}", "<").replace(f"</{prefix}", "</") if prefix else piece


def attributes_in(markup: str) -> dict[str, str]:
    return dict(_ATTRIBUTE.findall(markup))


def text_in(markup: str) -> str:
    """The text of a value or a string, without the phonetic guides of Japanese."""
    text = "".join([literal or html.unescape(escaped) for literal, escaped in _TEXT.findall(markup)])
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text
