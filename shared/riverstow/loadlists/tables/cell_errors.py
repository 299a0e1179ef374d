"""Spreadsheet errors such as #DIV/0!. The workbook reader gives them as blanks, so they are found here."""

import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

NOT_AVAILABLE = ("#N/A", "#NV", "#N/B")

ErrorCell = tuple[str, int, int, str]
"""The sheet, the row and column from 0, and the error."""

_ERROR = re.compile(r"#[A-Z][A-Z/0]+[!?]|#N/A|#NV|#N/B|Err:[0-9]{3}|#{3,}", re.IGNORECASE)
_BY_CODE = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_IN_XLSX = re.compile(rb"""<(?:\w+:)?c\s([^<>]*\bt=["']e["'][^<>]*)(?<!/)>(.*?)</(?:\w+:)?c>""", re.DOTALL)
_XLSB_ROW, _XLSB_ERRORS, _XLSB_SHEET = 0, (3, 11), 156


def is_error(cell: str) -> bool:
    return cell[:1] in ("#", "E") and _ERROR.fullmatch(cell) is not None


def column_number(letters: bytes) -> int:
    """A is 1."""
    return sum((letter & 31) * 26**place for place, letter in enumerate(reversed(letters)))


def errors_in_xlsx(archive: zipfile.ZipFile, book: str) -> Iterator[ErrorCell]:
    parts = _parts(archive, book)
    for sheet in ElementTree.fromstring(archive.read(book)).iterfind(".//{*}sheet"):
        part = next(parts[value] for key, value in sheet.attrib.items() if key.endswith("}id"))
        for attributes, inner in _IN_XLSX.findall(archive.read(part) if part in archive.namelist() else b""):
            if at := re.search(rb"""\br=["']([A-Za-z]+)([0-9]+)""", attributes):
                text = re.search(rb"v>(#[^<]+)<", inner)
                error = text[1].decode(errors="replace") if text else "#VALUE!"
                yield sheet.get("name", ""), int(at[2]) - 1, column_number(at[1]) - 1, error


def errors_in_xlsb(archive: zipfile.ZipFile, book: str) -> Iterator[ErrorCell]:
    parts = _parts(archive, book)
    for sheet in (data for kind, data in _records(archive.read(book)) if kind == _XLSB_SHEET):
        end = 12 + 2 * struct.unpack_from("<I", sheet, 8)[0]
        part, name, row = sheet[12:end].decode("utf-16-le"), sheet[end + 4 :].decode("utf-16-le"), 0
        for kind, data in _records(archive.read(parts[part])):
            if kind == _XLSB_ROW:
                row = struct.unpack_from("<I", data)[0]
            elif kind in _XLSB_ERRORS:
                yield name, row, struct.unpack_from("<I", data)[0], _BY_CODE.get(data[8], "#VALUE!")


def errors_in_xls(content: bytes) -> Iterator[ErrorCell]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), ragged_rows=True, ignore_workbook_corruption=True
    )
    for sheet in book.sheets():
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    yield sheet.name, row, column, _BY_CODE.get(sheet.cell_value(row, column), "#VALUE!")


def _parts(archive: zipfile.ZipFile, book: str) -> dict[str, str]:
    """The members of the archive that a workbook refers to, by their ids."""
    folder, name = posixpath.split(book)
    links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    return {
        link.get("Id", ""): posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        for link in links
    }


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """An XLSB record has a kind and a length, each in bytes of seven bits, and then its data."""
    stream = io.BytesIO(content)

    def number() -> int:
        value = 0
        for shift in (0, 7, 14, 21):
            byte = (stream.read(1) or b"\0")[0]
            value |= (byte & 127) << shift
            if byte < 128:
                break
        return value

    while stream.tell() < len(content):
        yield number(), stream.read(number())


def xlsb_corner(content: bytes) -> tuple[int, int]:
    """How many rows and columns a worksheet's filled cells reach over."""
    row = rows = columns = 0
    for kind, data in _records(content):
        if kind == _XLSB_ROW:
            row = struct.unpack_from("<I", data)[0]
        elif 2 <= kind <= 11:
            rows, columns = max(rows, row + 1), max(columns, struct.unpack_from("<I", data)[0] + 1)
    return rows, columns
