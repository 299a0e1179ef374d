"""The cells of an XLSX, XLSB, XLS or ODS workbook."""

import io
import re
import zipfile

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from riverstow.errors import InputError
from riverstow.spelling import clean, quoted
from riverstow.tables.extras import Extras, xls_extras, xlsb_corner, xlsb_extras, xlsx_extras
from riverstow.tables.grid import Grid, check_extent, check_filled_rows, column_number
from riverstow.tables.numbers import Stored
from riverstow.tables.open_document import ods_extras

MAX_UNPACKED_BYTES = 128 * 2**20

_PASSWORD = "the workbook has a password. Save a copy without one."
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]{1,7})([0-9]{1,10})["'][^<>]*(?<!/)>""")


def read_workbook(content: bytes) -> tuple[list[Grid], str]:
    """Every worksheet, and the format. A formula gives the value or the error that was saved with it."""
    try:
        if content.startswith(b"PK"):
            kind, extras = _checked_archive(content)
        elif "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(_PASSWORD)
        else:
            kind, extras = "XLS", xls_extras(content)
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
            grids, cells = [], 0
            for about in sheets:
                sheet = book.get_sheet_by_name(about.name)
                last_row, last_column = sheet.end or (0, 0)
                cells += (last_row + 1) * (last_column + 1)
                check_extent(last_row, cells, f"the workbook, with sheet {quoted(about.name)},", last_column)
                grids.append(_grid(sheet, extras, hidden=about.visible != SheetVisibleEnum.Visible))
        by_name = {grid.sheet: grid.cells for grid in grids}
        for name, row, column, text in extras.errors:
            if row < len(rows := by_name.get(name, [])) and column < len(rows[row]):
                rows[row][column] = text
        return grids, kind
    except PasswordError:
        raise InputError(_PASSWORD) from None
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A damaged file can make the Rust reader panic, which is no Exception.
        raise _damaged(error) from None


def _damaged(error: BaseException) -> InputError:
    if "encrypted" in str(error):
        return InputError(_PASSWORD)
    return InputError(f"not a readable workbook ({clean(str(error))[:200]}). Is the file complete?")


def _checked_archive(content: bytes) -> tuple[str, Extras]:
    """Its format and extras. Refuses a small file that would fill the memory, before any is set aside."""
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
                return "XLSX", xlsx_extras(archive, name)
            if name.lower().endswith("workbook.bin"):
                return "XLSB", xlsb_extras(archive, name)
        if "content.xml" in archive.namelist():
            return "ODS", ods_extras(archive.read("content.xml"))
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


def _grid(sheet: CalamineSheet, extras: Extras, *, hidden: bool) -> Grid:
    values = sheet.to_python(skip_empty_area=False)
    check_filled_rows(sum(map(any, values)))
    ranges = sheet.merged_cell_ranges or ()
    merged = extras.merged[sheet.name] or [
        ((top + 1, left), (end + 1, right)) for (top, left), (end, right) in ranges
    ]
    # Ranges that overlap could cover the sheet many times.
    covered = sum(
        min(end - top, len(values)) + min(right - left, 100) for (top, left), (end, right) in merged
    )
    check_extent(0, covered, f"what is merged in sheet {quoted(sheet.name)}")
    cells = [[_cell(value) for value in row] for row in values]
    return Grid(cells, sheet.name, hidden, merged=tuple(merged), comments=extras.comments[sheet.name])


def _cell(value: object) -> str:
    if isinstance(value, str):
        return clean(value) if value else ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(f"{value:.15g}")
    return str(value)
