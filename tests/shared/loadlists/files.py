"""Small input files for the readers' tests."""

import io
import json

import openpyxl
import pytest
import xlwt

from riverstow import InputError
from riverstow.loadlists import ListSettings, read_load_list

BOX_1, BOX_2, BOX_3 = "XMPU1002160", "XMPU1002263", "XMPU1002622"
HEADER = "Container No.,POL,POD,ISO,Gross (kg)"
VESSEL = {
    "bays": 2,
    "rows": 3,
    "tiers": 3,
    "stack_weight_t": 100,
    "max_heel_difference_t": 60,
    "min_trim_difference_t": -200,
    "max_trim_difference_t": 200,
}
PORTS = ["Chongqing", "Wuhan", "Nanjing", "Shanghai"]
LOCODES = dict(zip(PORTS, ["CNCHQ", "CNWHG", "CNNJG", "CNSHG"], strict=True))


class Files:
    """Writes files into one folder, and reads them as load lists."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, content, name="list.csv"):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def json(self, data, name):
        return self.write(json.dumps(data, ensure_ascii=False), name)

    def voyage(self, name="voyage.json", **fields):
        return self.json({"vessel": VESSEL, "ports": PORTS, "locodes": LOCODES, "cargo": []} | fields, name)

    def read(self, content, **settings):
        return read_load_list(self.write(content), ListSettings(**settings))

    def rows(self, content, **settings):
        return [row.model_dump() for row in self.read(content, **settings).cargo]

    def problems(self, content, **settings):
        return self.refusal(self.read, content, **settings)

    def refusal(self, read, *arguments, **options):
        """The problems that a call is refused with, without the folder's name."""
        with pytest.raises(InputError) as caught:
            read(*arguments, **options)
        return [problem.replace(f"{self.folder}/", "") for problem in caught.value.problems]


def lines(*rows):
    return "\n".join(rows) + "\n"


def row(origin, destination, weight_t=14, length_ft=20, **more):
    return {"from": origin, "to": destination, "length_ft": length_ft, "weight_t": weight_t} | more


def xlsx(sheets, merged=(), hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for cells in rows:
            sheet.append(cells)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("List")
    for down, cells in enumerate(rows):
        for across, value in enumerate(cells):
            sheet.write(down, across, value)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def stowed(slot, origin="CNCHQ", destination="CNSHG", *, kg=14000, id="", iso="22G1", more="", status="5"):
    """The segments of one box in a BAPLIE."""
    return (
        f"LOC+147+{slot}::5'MEA+WT++KGM:{kg}'{more}LOC+9+{origin}:139:6'LOC+11+{destination}:139:6'"
        f"RFF+BM:1'EQD+CN+{id}+{iso}+++{status}'"
    )


def baplie(*boxes, leaves="CNCHQ", bound="CNWHG"):
    return (
        "UNB+UNOA:2+SHIP+PORT+260101:0800+1'UNH+1+BAPLIE:D:95B:UN:SMDG22'BGM++1+9'"
        f"LOC+5+{leaves}:139:6'LOC+61+{bound}:139:6'{''.join(boxes)}UNT+000+1'UNZ+1+1'"
    )
