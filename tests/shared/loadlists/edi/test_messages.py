import textwrap

import pytest

from riverstow import InputError
from tests.shared.loadlists.files import BOX_1, BOX_2, baplie, row, stowed

PLAN = baplie(
    stowed("0010102", id=BOX_1, more="MEA+VGM++KGM:14250'"),
    stowed("0060282", destination="CNWHG", kg=3900, id=BOX_2, iso="4500", status="4"),
)
BOXES = [
    row("CNCHQ", "CNSHG", 14.25, id=BOX_1, iso_code="22G1", slot="0010102", count=1),
    row(
        "CNCHQ",
        "CNWHG",
        3.9,
        40,
        id=BOX_2,
        iso_code="4500",
        slot="0060282",
        count=1,
        high_cube=True,
        empty=True,
    ),
]
FORMS = {
    "one line": PLAN,
    "a segment to a line": PLAN.replace("'", "'\r\n"),
    "lines without their marks": PLAN.replace("'LOC", "\nLOC"),
    "wrapped": "\n".join(textwrap.wrap(PLAN, 37)),
    "empty segments": PLAN.replace("'LOC", "''LOC"),
    "own separators": "UNA|*,# ~" + PLAN.translate(str.maketrans(":+'", "|*~")),
    "no envelope": PLAN[PLAN.index("UNH") : PLAN.index("UNZ")],
    "version 1.5": PLAN.replace("LOC+9+", "LOC+6+").replace("LOC+11+", "LOC+12+"),
    "free text": PLAN.replace("RFF", "FTX+AAA+++IT?'S 1?+1 LOC?+147??'RFF"),
    "utf-16": PLAN.encode("utf-16"),
}


def coprar(*boxes, function="9"):
    return f"UNH+1+COPRAR:D:95B:UN'BGM+45+1+{function}'LOC+9+CNWHG:139:6'{''.join(boxes)}UNT+9+1'"


ORDERED = f"EQD+CN+{BOX_1}+45R1:102:5++2+5'LOC+11+CNSHG'LOC+7+DEHAM'MEA+AAE+T+KGM:4500'MEA+AAE+G+KGM:21740'"


@pytest.mark.parametrize("form", FORMS)
def test_a_baplie_gives_its_boxes_and_their_slots(files, form):
    assert files.rows(FORMS[form]) == BOXES


def test_a_coprar_takes_its_load_port_from_its_header(files):
    facts = {"id": BOX_1, "iso_code": "45R1", "high_cube": True, "reefer": True, "count": 1}
    assert files.rows(coprar(ORDERED)) == [row("CNWHG", "CNSHG", 21.74, 40, **facts)]


def test_a_count_that_disagrees_is_a_warning(files):
    assert "CNT" in files.read(coprar(ORDERED, "CNT+16:5'")).warnings[0]


def test_boxes_that_cannot_be_planned_keep_their_facts(files):
    long, wide, flush, goods = files.read(
        baplie(
            stowed("0020102", iso="L5G1"),
            stowed("0020202", iso="42P1", more="DIM+7+CMT::35'"),
            stowed("0020002", iso="42P1", more="DIM+9+CMT:::0'"),
            stowed("0050102") + "DGS+IMD+3+1263'DGS+IMD+8+2794'",
        )
    ).cargo
    assert (long.length_ft, wide.out_of_gauge, flush.out_of_gauge) == (45, True, False)
    assert (goods.dangerous, goods.imdg_class, goods.un_number) == (True, "3, 8", "1263, 2794")


@pytest.mark.parametrize(
    ("boxes", "plugs"),
    [
        ([{"more": "TMP+2+-18.0:CEL'"}, {}], [True, False]),
        ([{}, {"status": "4"}, {"more": "FTX+HAN+++NOR'"}], [True, False, False]),
    ],
)
def test_a_reefer_runs_if_it_has_a_temperature_or_the_sender_gives_none(files, boxes, plugs):
    content = baplie(*(stowed(f"0020{n}02", iso="45R1", **box) for n, box in enumerate(boxes)))
    assert [box.reefer for box in files.read(content).cargo] == plugs


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("+22G1+", "++", "from its bay"),
        ("LOC+9+CNCHQ:139:6'", "", "taken as CNCHQ"),
        ("+CN++22G1", "+BB++", "breakbulk"),
    ],
)
def test_what_a_baplie_omits_is_filled_in_aloud(files, old, new, words):
    found = files.read(baplie(stowed("0010102").replace(old, new)))
    assert (found.cargo[0].origin, found.cargo[0].length_ft) == ("CNCHQ", 20)
    assert words in found.warnings[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (coprar(ORDERED, ORDERED), f'"{BOX_1}" is listed twice'),
        (coprar(ORDERED, function="1"), "cancels"),
        (PLAN.replace("LOC+147+0060282::5'", ""), "no slot of its own"),
        (PLAN.replace("MEA+WT++KGM:3900'", ""), f"box {BOX_2} (segment 13): the gross weight"),
        (PLAN.replace("KGM:3900", "KGM:heavy"), "not a weight"),
        (PLAN.replace("LOC+11+CNWHG:139:6'", ""), "discharge port"),
        (baplie(stowed("0010102", kg="x")), "slot 0010102 (segment 6)"),
        (PLAN.replace("BAPLIE", "IFTMIN"), '"IFTMIN"'),
        (PLAN + PLAN, "2 messages"),
    ],
)
def test_a_faulty_message_is_refused(files, content, words):
    assert words in files.problems(content)[0]


def test_a_message_that_is_cut_short_anywhere_is_refused(files):
    for length in range(1, PLAN.index("UNT") + 3):
        with pytest.raises(InputError):
            files.read(PLAN[:length])
