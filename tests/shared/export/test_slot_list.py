import csv
import io
from random import Random

import pytest

from riverstow.export.slot_list import slot_list
from riverstow.slots import Slot
from tests.shared.plans import PORTS, box, laid_out, random_boxes, real_ship


def rows(plan):
    return list(csv.DictReader(io.StringIO(slot_list(plan).decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("seed", range(10))
def test_the_ship_can_be_loaded_in_the_order_listed(seed):
    random = Random(seed)
    boxes = random_boxes(random, PORTS, 2, 3, 3)
    plan = laid_out(boxes)
    shuffled = plan.model_copy(update={"containers": tuple(random.sample(plan.containers, len(boxes)))})
    listed, hold, port = rows(shuffled), {}, 0
    for row in listed:
        assert PORTS.index(row["from"]) >= port
        port = PORTS.index(row["from"])
        hold = {place: leaves for place, leaves in hold.items() if leaves > port}
        slot = Slot.parse(row["slot"])
        for half in slot.halves:
            assert slot.tier == 2 or (half, slot.row, slot.tier - 2) in hold
            assert (half, slot.row, slot.tier) not in hold and (half, slot.row, slot.tier + 2) not in hold
            hold[half, slot.row, slot.tier] = PORTS.index(row["to"])
    assert sorted((row["slot"], row["to"]) for row in listed) == sorted((at, row["to"]) for at, row in boxes)


def test_cargo_on_board_comes_first_and_each_port_counts_its_own_lifts():
    assert [(row["action"], row["turn"], row["from"]) for row in rows(real_ship())] == [
        *[("on board", "", "Chongqing")] * 2,
        *[("load", turn, "Chongqing") for turn in "1234"],
        ("load", "1", "Wuhan"),
    ]


def test_a_later_box_in_the_slot_of_one_that_arrived_is_still_to_load():
    plan = laid_out([box("0020002", destination="Wuhan", on_board=True), box("0020002", "Wuhan")])
    assert [row["action"] for row in rows(plan)] == ["on board", "load"]


def test_a_slot_stays_plain_when_excel_drops_its_zeros():
    (row,) = rows(laid_out([box("0050202", weight_t=18.501)]))
    assert [row[name] for name in ("slot", "bay", "row", "tier")] == ["0050202", "5", "2", "2"]
    assert row["weight_kg"] == "18501"


def test_dangerous_goods_are_marked_with_the_warning():
    (row,) = [row for row in rows(real_ship()) if row["dangerous"] == "yes"]
    assert (row["imdg_class"], row["un_number"]) == ("3", "1203")
    assert "segregation is not checked" in row["note"]


def test_users_text_stays_text():
    (row,) = rows(laid_out([box("0020002", "重庆", "@上海", id="=1+1")], ports=("重庆", "@上海")))
    assert (row["from"], row["to"], row["id"]) == ("重庆", "'@上海", "'=1+1")
