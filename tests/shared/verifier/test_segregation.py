import pytest

from tests.shared.by_hand import broken_rules, by_hand
from tests.shared.plans import box

PLUGS = [{"bay": 2, "row": row, "reefer_plugs": 1} for row in (0, 1, 3)]


def rules(*boxes, options=(), **vessel):
    return broken_rules(by_hand(*boxes, options=options, vessel={"bays": 5, "rows": 5, **vessel}))


@pytest.mark.parametrize(
    ("classes", "slots", "vessel", "apart"),
    [
        (("3", "2.2"), ("0010002", "0030002"), {}, True),
        (("3", "5.1"), ("0010002", "0030002"), {}, False),
        (("3", "5.1"), ("0010002", "0010004"), {}, False),
        (("3", "5.1"), ("0010002", "0050002"), {}, True),
        (("3", "5.1"), ("0020002", "0050102"), {}, False),
        (("3", "5.1"), ("0010202", "0010102"), {}, True),
        (("3", "5.1"), ("0010202", "0010102"), {"rows": 4}, False),
        (("3", "5.1"), ("0010402", "0010102"), {"rows": 4}, True),
        (("3", "5.1"), ("0010002", "0050002"), {"half_bays": [1]}, False),
        (("3", "5.1"), ("0030002", "0070002"), {"half_bays": [7]}, False),
        (("3", "5.1"), ("0030002", "0090002"), {"half_bays": [7]}, True),
        (("3", "5.1"), ("0030002", "0050002"), {"bulkheads_after": [2]}, False),
        (("3", "6.2"), ("0010002", "0190002"), {}, False),
        (("3", "6.2"), ("0010002", "0050002"), {"bulkheads_after": [2]}, True),
        (("3", "6.2"), ("0010002", "0070002"), {"bulkheads_after": [6]}, False),
        (("3", "6.2"), ("0030002", "0050002"), {"bulkheads_after": [2]}, False),
        (("3", "6.2"), ("0030202", "0050102"), {"bulkheads_after": [2]}, True),
        (("1.1", "3"), ("0020002", "0140002"), {"bulkheads_after": [6]}, True),
        (("1.1", "3"), ("0020402", "0110302"), {"bulkheads_after": [6]}, False),
        (("1.1", "3"), ("0020002", "0140002"), {"bulkheads_after": [6], "half_bays": [5]}, False),
        (("1.1", "3"), ("0020002", "0180002"), {}, False),
        (("9, 5.1", "3"), ("0010002", "0030002"), {}, False),
        (("1.4", "1.4"), ("0010002", "0030002"), {}, False),
        ((None, "9"), ("0010002", "0030002"), {}, False),
    ],
)
def test_two_dangerous_boxes_keep_the_tables_distance(classes, slots, vessel, apart):
    boxes = [box(slot, dangerous=True, imdg_class=name) for slot, name in zip(slots, classes, strict=True)]
    assert rules(*boxes, **vessel) == rules(*boxes[::-1], **vessel) == (set() if apart else {"segregation"})
    assert rules(*boxes, options={"segregation": "off"}, **vessel) == set()


def test_boxes_that_never_travel_together_need_no_distance():
    first = box("0020002", destination="Wuhan", imdg_class="1.1")
    assert rules(first, box("0020002", "Wuhan", imdg_class="3")) == set()


def test_a_dangerous_box_is_a_space_from_every_other_running_reefer():
    dangerous = box("0020002", imdg_class="9", reefer=True)
    assert rules(dangerous, box("0020302", reefer=True), stacks=PLUGS) == set()
    assert rules(dangerous, box("0020102", reefer=True), stacks=PLUGS) == {"reefer_distance"}


def test_only_a_pair_that_both_arrive_on_board_is_spared():
    arrived = box("0020002", imdg_class="3", on_board=True)
    assert rules(arrived, box("0020102", imdg_class="5.1", on_board=True)) == set()
    assert rules(arrived, box("0020102", imdg_class="5.1")) == {"segregation"}
