"""Opens a file by what it holds, whatever its name says."""

import io
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from zipfile import ZipFile

from lotsched.plan import PlanError, refusal
from lotsched.plan.atomic import FilePath
from lotsched.plan.limits import MAX_FILE_BYTES
from lotsched.plan.wording import listed, quoted
from lotsched.sheets.files.delimited import read_delimited
from lotsched.sheets.files.encoding import Decoded, decode
from lotsched.sheets.files.grid import Sheet
from lotsched.sheets.files.markup import declared_encoding, is_markup, pages_in_mail, read_html
from lotsched.sheets.files.ods import read_ods
from lotsched.sheets.files.xlsx import XlsxBook
from lotsched.sheets.files.xml2003 import is_xml2003, read_xml2003

_MOST_UNPACKED_BYTES = 4 * MAX_FILE_BYTES
_PASSWORD = "The workbook is protected by a password. Save a copy without one, and import that."
_NOT_A_TABLE = "This file is not a table. Choose a CSV, TSV, xlsx, xls or ods file."


@dataclass
class Book:
    """The sheets of a file, each read when it is first asked for. A text file has one, with no name."""

    names: list[str]
    read: Callable[[str], Sheet]
    hidden: Collection[str] = ()
    _sheets: dict[str, Sheet] = field(default_factory=dict)

    @property
    def shown(self) -> list[str]:
        return [name for name in self.names if name not in self.hidden] or self.names

    def sheet(self, wanted: str) -> Sheet:
        """Raises `PlanError`."""
        names = [name for name in self.names if name.strip().casefold() == wanted.strip().casefold()]
        names = [wanted] if wanted in names else names
        if not names:
            others = listed([quoted(name) for name in self.names], "or", 20)
            remedy = f"Choose {others}." if any(self.names) else "A text file has no sheets, so name none."
            raise refusal(f"There is no sheet {quoted(wanted)}. {remedy}")
        if names[0] not in self._sheets:
            with _refusing_damage():
                self._sheets[names[0]] = self.read(names[0])
        return self._sheets[names[0]]


def read_file(path: FilePath) -> bytes:
    """Raises `PlanError`."""
    try:
        with Path(path).open("rb") as file:
            content = b"" if (size := Path(path).stat().st_size) > MAX_FILE_BYTES else file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        remedy = "Check the name, and close it in any program that locks it."
        raise refusal(f"{path} cannot be read: {error.strerror}. {remedy}") from None
    if max(size, len(content)) > MAX_FILE_BYTES:
        raise refusal(f"{path} is over the limit of {MAX_FILE_BYTES >> 20} MB. Remove what the plan does not need.")
    return content


def open_book(
    content: bytes | str,
    is_header: Callable[[str], bool],
    names: Collection[str] = (),
    encoding: str | None = None,
    separator: str | None = None,
) -> Book:
    """`is_header` helps to find a text file's separator, and `names` its encoding. Raises `PlanError`."""
    with _refusing_damage():
        if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
            return _open_zipped(ZipFile(io.BytesIO(content)))
        if isinstance(content, bytes) and content.startswith(b"\xd0\xcf\x11\xe0"):
            return _open_xls(content)
        if isinstance(content, bytes) and content.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")):
            raise refusal(_NOT_A_TABLE)
        if isinstance(content, bytes) and (pages := pages_in_mail(content)) is not None:
            return _book_of_pages([read_html(_decoded(page, encoding, own, names).text) for page, own in pages])
        decoded = _decoded(content, encoding, None, names) if isinstance(content, bytes) else Decoded(content, "")
        text = decoded.text.lstrip("\ufeff")
        if text.lstrip()[:1] == "{" and '"format"' in text[:200]:
            raise refusal("This file is a plan, not a table. Open it instead.")
        if is_markup(text):
            sheets = read_xml2003(text) if is_xml2003(text) else [read_html(text)]
        else:
            sheets = [read_delimited(text, separator, is_header)]
    for sheet in sheets:
        sheet.encoding = decoded.encoding or None
        sheet.notes += filter(None, [decoded.note])
    return _book_of(sheets)


def _decoded(content: bytes, chosen: str | None, declared: str | None, names: Collection[str]) -> Decoded:
    """A page may say what its encoding is, and be wrong."""
    declared = declared or declared_encoding(content)
    if not chosen and declared and not declared.startswith("utf") and not _is_utf8(content):
        with suppress(PlanError):
            # As browsers do, since Windows writes its own code page under this name.
            return decode(content, "cp1252" if declared in ("iso-8859-1", "latin1") else declared)
    return decode(content, chosen, names)


def _is_utf8(content: bytes) -> bool:
    return "\ufffd" not in content.decode(errors="replace")


def _book_of_pages(pages: list[Sheet]) -> Book:
    """Excel packs a page for each sheet, and some that only hold the frame around them."""
    sheets = [page for page in pages if any(len(row) > 1 for row in page.rows) and len(page.rows) > 1] or pages[:1]
    for number, sheet in enumerate(sheets if len(sheets) > 1 else (), 1):
        sheet.name = f"Sheet{number}"
    return _book_of(sheets)


def _open_zipped(archive: ZipFile) -> Book:
    parts = [name.replace("\\", "/") for name in archive.namelist()]
    if sum(item.file_size for item in archive.infolist() if item.filename.endswith(".xml")) > _MOST_UNPACKED_BYTES:
        raise refusal(
            f"The workbook holds more than the limit of {_MOST_UNPACKED_BYTES >> 20} MB. "
            "Copy the table to a workbook of its own."
        )
    if "content.xml" in parts:
        if "META-INF/manifest.xml" in parts and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise refusal(_PASSWORD)
        with archive.open("content.xml") as content:
            return _book_of(read_ods(content))
    if "encrypted-package" in parts:
        raise refusal(_PASSWORD)
    if "xl/workbook.bin" in parts:
        raise refusal("This is a binary workbook (xlsb). Save it as xlsx, and import that.")
    if "_rels/.rels" not in parts or "word/document.xml" in parts:
        raise refusal(_NOT_A_TABLE)
    book = XlsxBook(archive)
    if not book.names:
        raise refusal(_NOT_A_TABLE)
    return Book(book.names, book.read, book.hidden)


def _open_xls(content: bytes) -> Book:
    from lotsched.sheets.files.xls import XlsBook

    if "EncryptedPackage".encode("utf-16-le") in content:
        raise refusal(_PASSWORD)
    book = XlsBook(content)
    return Book(book.names, book.read, book.hidden)


def _book_of(sheets: list[Sheet]) -> Book:
    if not sheets:
        raise refusal(_NOT_A_TABLE)
    by_name = {sheet.name: sheet for sheet in sheets}
    return Book(list(by_name), by_name.__getitem__, {sheet.name for sheet in sheets if sheet.is_hidden})


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except PlanError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and xlrd each fail in many ways of their own
        if "encrypted" in str(error):
            raise refusal(_PASSWORD) from error
        raise refusal(
            "The file is damaged or cut short. Open it in your spreadsheet program and save it again."
        ) from error
