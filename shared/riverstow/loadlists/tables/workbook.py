"""The cells of an XLSX, XLSB, XLS or ODS workbook."""

import io
import re
import zipfile

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from riverstow.errors import InputError
from riverstow.loadlists.numbers import Stored
from riverstow.loadlists.tables import open_document
from riverstow.loadlists.tables.cell_errors import (
    ErrorCell,
    column_number,
    errors_in_xls,
    errors_in_xlsb,
    errors_in_xlsx,
    xlsb_corner,
)
from riverstow.loadlists.tables.grid import Grid, check_extent, check_filled_rows
from riverstow.spelling import clean, quoted

MAX_UNPACKED_BYTES = 128 * 2**20

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]{1,7})([0-9]{1,10})["'][^<>]*(?<!/)>""")


def read_workbook(content: bytes) -> list[Grid]:
    """Every worksheet. A formula gives the value or the error that was saved with it."""
    try:
        kind, errors = _checked_archive(content) if content.startswith(b"PK") else ("XLS", None)
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
            grids, cells = [], 0
            for about in sheets:
                sheet = book.get_sheet_by_name(about.name)
                last_row, last_column = sheet.end or (0, 0)
                cells += (last_row + 1) * (last_column + 1)
                check_extent(last_row, cells, f"the workbook, with sheet {quoted(about.name)},")
                hidden = about.visible != SheetVisibleEnum.Visible
                grids.append(Grid(_rows(sheet), about.name, hidden, workbook=kind))
        by_name = {grid.sheet: grid.rows for grid in grids}
        for name, row, column, text in errors_in_xls(content) if errors is None else errors:
            if row < len(rows := by_name.get(name, [])) and column < len(rows[row]):
                rows[row][column] = text
        return grids
    except PasswordError:
        raise InputError("the workbook has a password. Save a copy without one.") from None
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A damaged file can make the Rust reader panic, which is no Exception.
        raise _damaged(error) from None


def _damaged(error: BaseException) -> InputError:
    return InputError(f"not a readable workbook ({clean(str(error))[:200]}). Is the file complete?")


def _checked_archive(content: bytes) -> tuple[str, list[ErrorCell]]:
    """Its format and errors. Refuses a small file that would fill the memory, before any is set aside."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MiB. "
                "Save the list alone in a new workbook."
            )
        for member in members:
            with archive.open(member) as file:
                # No more than the declared size is unpacked, and a false one fails its checksum.
                _check_corner(file.read(member.file_size + 1), member.filename)
        for name in archive.namelist():
            if name.lower().endswith("workbook.xml"):
                return "XLSX", [*errors_in_xlsx(archive, name)]
            if name.lower().endswith("workbook.bin"):
                return "XLSB", [*errors_in_xlsb(archive, name)]
        if "content.xml" in archive.namelist():
            return "ODS", [*open_document.checked_errors(archive.read("content.xml"))]
    raise InputError("this archive is not a workbook. Save the list as XLSX, ODS or CSV.")


def _check_corner(xml: bytes, name: str) -> None:
    """The reader holds the whole rectangle up to the furthest cell, however few are filled."""
    columns, rows = set(), 0
    for cell in _FILLED_CELL.finditer(xml):
        columns.add(cell[1])
        rows = max(rows, int(cell[2]))
    width = max((column_number(letters) for letters in columns), default=0)
    if re.search(r"worksheets/[^/]+\.bin$", name):
        rows, width = xlsb_corner(xml)
    check_extent(rows, rows * width, f"the worksheet {quoted(name)}")


def _rows(sheet: CalamineSheet) -> list[list[str]]:
    values = sheet.to_python(skip_empty_area=False)
    check_filled_rows(sum(map(any, values)))
    rows = [[_cell(value) for value in row] for row in values]
    # Text merged down a column, such as a port, holds for each row. A merged number may be a sum.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if top < len(rows) and left < len(rows[top]) and not isinstance(rows[top][left], Stored):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    return rows


def _cell(value: object) -> str:
    if isinstance(value, str):
        return clean(value) if value else ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(f"{value:.15g}")
    return str(value)
