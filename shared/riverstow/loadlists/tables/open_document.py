"""What must be known of an ODS workbook besides its values: how far it reaches, and its errors."""

from collections.abc import Iterator
from xml.etree import ElementTree

from riverstow.loadlists.tables.cell_errors import ErrorCell, is_error
from riverstow.loadlists.tables.grid import check_extent
from riverstow.spelling import quoted

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def checked_errors(content: bytes) -> Iterator[ErrorCell]:
    """Raises InputError for a sheet whose repeated rows and cells would fill the memory."""
    area = 0
    for sheet in ElementTree.fromstring(content).iter(f"{_TABLE}table"):
        name, top, height, width = sheet.get(f"{_TABLE}name", ""), 0, 0, 0
        for row in sheet.iter(f"{_TABLE}table-row"):
            rows, left = range(top, top := top + int(row.get(f"{_TABLE}number-rows-repeated", 1))), 0
            for cell in row:
                columns = range(left, left := left + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
                if len(cell) or any(key.endswith("value-type") for key in cell.attrib):
                    height, width = top, max(width, left)
                    check_extent(height, area + height * width, f"the workbook, with sheet {quoted(name)},")
                    if is_error(text := "".join(cell.itertext()).strip()):
                        yield from ((name, down, across, text) for down in rows for across in columns)
        area += height * width
