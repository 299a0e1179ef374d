"""Keys, statuses and times within a message follow the language, and stay as they are in English."""

import re

import pytest

from riverstow import Cargo
from riverstow.languages import speaking, translated
from riverstow.loadlists import read_load_lists
from riverstow.problems.key_labels import labelled
from riverstow.problems.notice import Notice
from riverstow.problems.stored import data_of, restored


def test_what_a_later_list_changes_is_said_in_the_language(tmp_path):
    header = "Container No.,POL,POD,ISO,Gross (kg),F/E\n"
    for name, rest in (("1.csv", "9000,F"), ("2.csv", "2500,E")):
        (tmp_path / name).write_text(f"{header}XMPU1002160,Basel,Mainz,22G1,{rest}\n")
    (warning,) = read_load_lists([tmp_path / "1.csv", tmp_path / "2.csv"]).warnings
    assert "weight_t 2.5 in place of 9.0" in warning
    with speaking("de"):
        assert "Bruttogewicht 2,5 statt 9,0" in translated(warning)


def test_a_mark_is_yes_or_no():
    notice = Notice("fact_replaced", name=labelled("empty"), was=True, now=False)
    with speaking("de"):
        assert translated(notice) == "leer nein statt ja"


def test_every_field_of_a_box_has_a_chinese_label():
    keys = {field.alias or name for name, field in Cargo.model_fields.items()} - {"id", "dangerous_items"}
    with speaking("zh"):
        assert [key for key in keys if re.search("[a-z]", translated(labelled(key)))] == []


def test_a_status_keeps_its_key_for_programs():
    notice = Notice("no_plan_yet", label="V17", status=labelled("running"))
    assert notice.as_data()["values"] == {"label": "V17", "status": "running"}
    with speaking("zh"):
        assert translated(notice) == "V17 的状态为“运行中”，尚无方案。"


@pytest.mark.parametrize(
    ("language", "time"),
    [("en", "2027-03-01 06:00:30"), ("de", "01.03.2027 06:00:30"), ("zh", "2027年3月1日 06:00:30")],
)
def test_a_stored_cause_gives_its_time_in_the_language(language, time):
    cause = Notice("no_sailing_meets_due", origin="Basel", destination="Mainz", due="2027-03-01 06:00:30")
    text = "".join(cause)
    with speaking(language):
        assert time in translated(restored([text], data_of([cause]))[text])
