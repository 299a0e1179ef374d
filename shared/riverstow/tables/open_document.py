"""What must be known of an ODS workbook besides its values: its extent, errors, merges and comments."""

from xml.etree import ElementTree

from riverstow.spelling import clean, quoted
from riverstow.tables.cell_errors import is_error
from riverstow.tables.extras import Extras
from riverstow.tables.grid import check_extent

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def ods_extras(content: bytes) -> Extras:
    """Raises InputError for a sheet whose repeated rows and cells would fill the memory."""
    extras, area = Extras(), 0
    for sheet in ElementTree.fromstring(content).iter(f"{_TABLE}table"):
        name, top, height, width = sheet.get(f"{_TABLE}name", ""), 0, 0, 0
        for row in sheet.iter(f"{_TABLE}table-row"):
            rows, left = range(top, top := top + _count(row, "rows-repeated")), 0
            for cell in row:
                columns = range(left, left := left + _count(cell, "columns-repeated"))
                if not len(cell) and not any(key.endswith("value-type") for key in cell.attrib):
                    continue
                height, width = top, max(width, left)
                check_extent(height, area + height * width, f"the workbook, with sheet {quoted(name)},")
                first = rows.start + 1, columns.start
                if is_error(text := "".join(cell.itertext()).strip()):
                    extras.errors += ((name, down, across, text) for down in rows for across in columns)
                if (spanned := _count(cell, "rows-spanned")) > 1:
                    extras.merged[name] += (((first[0], at), (rows.start + spanned, at)) for at in columns)
                for comment in cell.iterfind("{*}annotation"):
                    lines = ("".join(line.itertext()) for line in comment.iterfind("{*}p"))
                    extras.comments[name][first] = clean(" ".join(lines))
        area += height * width
    return extras


def _count(element: ElementTree.Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))
