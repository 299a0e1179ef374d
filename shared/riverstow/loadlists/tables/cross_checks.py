"""Signs that a table holds more than was read from it."""

import re
from collections.abc import Mapping, Sequence

from riverstow.loadlists.load_list import Listed
from riverstow.loadlists.numbers import whole_number
from riverstow.loadlists.remarks import boxes
from riverstow.loadlists.tables.headers import meaning
from riverstow.loadlists.tables.rows import RowReader
from riverstow.loadlists.tables.sections import Row, Section
from riverstow.spelling import plain, quoted

_TELLING_WORDS = {
    "reefer": re.compile(r"reef|refrig|冷"),
    "dangerous": re.compile(r"haz|danger|imdg|\bdg\b|危"),
    "out_of_gauge": re.compile(r"\boog\b|gauge|超限"),
}
_NOT_A_COUNT = re.compile(r"teu|seq|index|line|item|序号|turn|weight|tare|重|^(?:no|nr|#|s/?n)\W*$")


def check_total(
    section: Section, reader: RowReader, total: Row, read: Mapping[int, Sequence[Listed]], place: str
) -> None:
    """Warns of a last total that fits no run of rows above it. One without a label must be that of all."""
    cell = total.at(reader.columns["weight"][0].position)
    stated = reader.weights[0].reading._replace(per="box").kg(cell)
    by_box = by_row = count = 0
    fits = [stated == 0]
    for number in sorted(read, reverse=True):
        for one in read[number]:
            by_box, by_row = by_box + one.row.kg * one.row.count, by_row + one.row.kg
            count += one.row.count
        rounding = max(count, by_box // 2000, 50)
        fits.append(stated is not None and min(abs(by_box - stated), abs(by_row - stated)) <= rounding)
    message = f"{quoted(cell)} is not the total of the {boxes(count)} read, {by_box / 1000:,.3f} t."
    if not section.is_total(total):
        if not (fits[0] or fits[-1]):
            reader.remarks.refuse(place, f"a weight stands alone, and {message} Complete or remove the row.")
    elif stated and not any(fits) and len(reader.weights) == 1 and total.number > max(read, default=0):
        reader.remarks.warn(place, f"{message} Are rows missing?")


def warn_of_ignored_columns(section: Section, reader: RowReader, rows: Sequence[Row]) -> None:
    """An unknown header over counts, reefers or dangerous goods would otherwise pass unnoticed."""
    used = {column.position for found in reader.columns.values() for column in found}
    settled = {field for field, found in reader.columns.items() if found} | reader.named
    for position, header in enumerate(section.header.cells):
        cells = [row.at(position) for row in rows]
        if position in used or not header or meaning(header) or not any(cells):
            continue
        fields = [field for field, words in _TELLING_WORDS.items() if words.search(plain(header))]
        if "id" not in settled and not _NOT_A_COUNT.search(plain(header)) and _look_like_counts(cells):
            fields.append("count")
        for field in fields:
            if field not in settled:
                reader.remarks.warn(
                    "",
                    f"the column {quoted(header)} is ignored. "
                    f"If it gives {field}, say so: --column {quoted(f'{field}={header}')}.",
                )


def _look_like_counts(cells: Sequence[str]) -> bool:
    numbers = [whole_number(cell) for cell in cells]
    small = all(number is not None and 0 <= number < 1000 for number in numbers)
    return small and set(numbers) != {1} and numbers != list(range(1, len(cells) + 1))
