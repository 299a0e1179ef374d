"""Reading a load list from grids: choosing the sheets, and accounting for every row."""

from collections.abc import Iterator, Mapping, Sequence

from riverstow.errors import InputError, suggestion
from riverstow.loadlists.box_numbers import is_container_number
from riverstow.loadlists.load_list import Listed, LoadList
from riverstow.loadlists.remarks import Remarks
from riverstow.loadlists.settings import ListSettings
from riverstow.loadlists.tables.content import adopt_columns
from riverstow.loadlists.tables.cross_checks import check_total
from riverstow.loadlists.tables.forecast import Forecast
from riverstow.loadlists.tables.grid import Grid
from riverstow.loadlists.tables.headers import (
    IGNORE,
    NEEDED,
    columns_of,
    lacking,
    named_columns,
    several_headers,
)
from riverstow.loadlists.tables.ignored import warn_of_ignored_columns
from riverstow.loadlists.tables.not_to_load import rows_to_load
from riverstow.loadlists.tables.rows import RowReader
from riverstow.loadlists.tables.sections import Row, Section, header_score, sections_of
from riverstow.spelling import fold, quoted


def read_table(grids: Sequence[Grid], settings: ListSettings, remarks: Remarks) -> LoadList:
    named = named_columns(settings.columns)
    sheets = [_Sheet(grid, named, settings, remarks) for grid in grids]
    chosen = _chosen(sheets, settings, remarks)
    listed: list[Listed] = []
    for sheet in chosen:
        listed += sheet.read(f"sheet {quoted(sheet.name)} " if len(chosen) > 1 else "")
    account = dict.fromkeys(line for sheet in chosen for line in sheet.account)
    return LoadList(tuple(listed), tuple(account), fixes_slots=all(sheet.fixes_slots for sheet in chosen))


def _chosen(sheets: list["_Sheet"], settings: ListSettings, remarks: Remarks) -> list["_Sheet"]:
    if settings.sheets and sheets and sheets[0].name:
        by_name = {fold(sheet.name): sheet for sheet in sheets} | {sheet.name: sheet for sheet in sheets}
        picked = [by_name.get(name) or by_name.get(fold(name)) for name in settings.sheets]
        if None in picked:
            names = ", ".join(quoted(sheet.name) for sheet in sheets)
            raise InputError(f"--sheet: {quoted(settings.sheets[picked.index(None)])} is not one of {names}.")
        return [sheet for sheet in dict.fromkeys(picked) if sheet]
    lists = [sheet for sheet in sheets if sheet.is_list]
    for prefer in (
        lambda sheet: not sheet.grid.hidden,
        lambda sheet: any(one.rows for one in sheet.sections),
    ):
        lists = [*filter(prefer, lists)] or lists
    if len(lists) > 1:
        raise InputError(
            f"the sheets {', '.join(quoted(sheet.name) for sheet in lists)} each hold a load list. "
            "Choose with --sheet NAME; repeat the option to read several."
        )
    if not sheets:
        raise InputError("the workbook has no worksheet.")
    chosen = lists or [max(sheets, key=lambda sheet: sheet.best_header()[0])]
    for sheet in sheets:
        if sheet not in chosen and (sheet.sections or _holds_box_numbers(sheet.titles)):
            remarks.warn(
                "", f"the sheet {quoted(sheet.name)} may hold boxes too, but is not read. See --sheet."
            )
    return chosen


def _holds_box_numbers(rows: Sequence[Row]) -> bool:
    return any(is_container_number(cell) for row in rows for cell in row.cells)


class _Sheet:
    def __init__(
        self, grid: Grid, named: Mapping[str, str], settings: ListSettings, remarks: Remarks
    ) -> None:
        self.grid, self.name = grid, grid.sheet or ""
        self.named, self.settings, self.remarks = named, settings, remarks
        self.titles, self.sections = sections_of(grid, named)
        self.forecasts: dict[int, Forecast] = {}
        for section in self.sections:
            if (forecast := Forecast(section, settings.box_weights)).counts:
                self.forecasts[section.header.number] = forecast
            else:
                adopt_columns(
                    section,
                    [row for row in section.rows if not section.is_total(row) and section.cells(row, "to")],
                    named,
                )
        self.is_list = any(not self._lacking(section) for section in self.sections)
        self.account = [f"sheet: {quoted(self.name)}"] if self.name else []
        self.fixes_slots = False
        self.prefix = ""

    def _lacking(self, section: Section) -> list[str]:
        fields = lacking(section.columns, has_load_port=self.settings.load_port is not None)
        is_forecast = section.header.number in self.forecasts
        return [field for field in fields if not is_forecast or field in ("from", "to")]

    def _place(self, row: Row) -> str:
        return f"{self.prefix}row {row.number}"

    def best_header(self) -> tuple[int, Section | None]:
        rows = [section.header for section in self.sections] or self.titles[:50]
        if not rows:
            return -1, None
        row = max(rows, key=lambda row: (header_score(row.cells, self.named), sum(map(bool, row.cells))))
        found = next((section for section in self.sections if section.header is row), None)
        return header_score(row.cells, self.named), found or Section(row, columns_of(row.cells, self.named))

    def read(self, prefix: str) -> Iterator[Listed]:
        self.prefix = prefix
        if not self.is_list:
            raise self._no_list()
        for row in self.titles:
            if _holds_box_numbers([row]):
                self.remarks.refuse(self._place(row), "a box stands above the header. Move it below.")
        started: Section | None = None
        for section in self.sections:
            if not self._lacking(section):
                if started and section.rows and started.columns.keys() != section.columns.keys():
                    self.remarks.warn(self._place(section.header), "a second table is read as boxes too.")
                started = section if section.rows else started
                yield from self._boxes(section)
            elif _holds_box_numbers(section.rows):
                self.remarks.refuse(self._place(section.header), *self._missing_columns(section))
            elif section.rows and (started or len(section.rows) > 5):
                last = section.rows[-1].number
                self.remarks.warn(
                    self._place(section.header),
                    f"the table down to row {last} is no load list, and is not read.",
                )

    def _no_list(self) -> InputError:
        score, section = self.best_header()
        if section is None:
            return InputError("the file is empty." if not self.name else "the workbook holds no data.")
        where = f"sheet {quoted(self.name)} " if self.name else ""
        if score < 2:
            return InputError(
                "no load list found: no row has headers for the ports, the size and the weight. "
                f"The fullest is {where}row {section.header.number}: {section.header.shown()}. "
                "If those are headers, name them: --column from=HEADER, and likewise to, type and weight."
            )
        problems = self._missing_columns(section)
        return InputError(*(f"{where}row {section.header.number}: {problem}" for problem in problems))

    def _missing_columns(self, section: Section) -> list[str]:
        problems = self._unmatched_names(section)
        for field in self._lacking(section):
            if not self.named.get(field):
                other = ", or give --load-port" if field == "from" else ""
                problems.append(
                    f"no column for the {NEEDED[field]} among {section.header.shown()}. "
                    f"Name it with --column {field}=HEADER{other}."
                )
        return problems

    def _unmatched_names(self, section: Section) -> list[str]:
        return [
            f"--column {field}: no column is headed {quoted(header)}."
            + suggestion(header, section.header.cells)
            for field, given in self.named.items()
            for header in several_headers(given, section.header.cells)
            if field != IGNORE
            and field not in columns_of(section.header.cells, {field: header})
            and ("|" in given or field not in section.columns)
        ]

    def _boxes(self, section: Section) -> Iterator[Listed]:
        if not section.rows and len(self.sections) > 1:
            return
        self.remarks.refuse(self._place(section.header), *self._unmatched_names(section))
        try:
            if forecast := self.forecasts.get(section.header.number):
                forecast.unfold()
            rows, totals = (section.rows, []) if forecast else self._sorted_out(section)
            rows = rows_to_load(section, rows, self.named, self.prefix, self.remarks)
            section.explained |= {one.position for one in section.columns.pop(IGNORE, ())}
            reader = RowReader(section, rows, self.settings, self.remarks)
        except InputError as error:
            self.remarks.refuse(self._place(section.header), *error.problems)
            return
        read: dict[int, list[Listed]] = {}
        pairs = []
        for row in rows:
            read.setdefault(row.number, []).extend(listed := reader.read(row, self._place(row)))
            pairs += [(row, one.row) for one in listed]
        for row in totals:
            check_total(section, reader, row, read, self._place(row))
        warn_of_ignored_columns(section, reader.columns, pairs, set(self.named), self.remarks)
        self.account += reader.account(section, is_forecast=forecast is not None)
        self.account += [f"totals passed over: {', '.join(map(self._place, totals))}"] if totals else []
        self.fixes_slots = reader.fixes_slots
        for listed in read.values():
            yield from listed

    def _sorted_out(self, section: Section) -> tuple[list[Row], list[Row]]:
        """The rows that are boxes, and those that are totals. Any other is reported."""
        pushed = {row.number for row in section.overflows()} if self.grid.separator else set()
        ports = section.ports()
        rows: list[Row] = []
        totals = []
        for row in section.rows:
            if section.is_total(row) or (rows and section.may_be_bare_total(row, ports)):
                totals.append(row)
            elif not section.is_box(row, ports):
                if any(letter.isalpha() for cell in row.cells for letter in cell):
                    self.remarks.warn(self._place(row), f"{row.shown()} is not a box, and is passed over.")
            elif row.number in pushed:
                self.remarks.refuse(
                    self._place(row),
                    f"{len(row.cells)} cells stand under {len(section.header.cells)} headers. Put any value "
                    f"that holds {self.grid.separator!r}, such as a weight, in quotation marks.",
                )
            else:
                rows.append(row)
        return rows, totals
