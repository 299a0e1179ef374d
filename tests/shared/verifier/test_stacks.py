import pytest

from riverstow import verify
from tests.shared.by_hand import broken_rules, by_hand
from tests.shared.plans import box

LONG_FROM_04 = {"stacks": [{"bay": 2, "row": 0, "forty_five_from_tier": 4}]}


def rules(*boxes, **fields):
    return broken_rules(by_hand(*boxes, **fields))


def test_only_the_shared_level_mixes_destinations_in_a_stack():
    boxes = box("0020002"), box("0020004", destination="Wuhan")
    assert rules(*boxes) == set()
    assert rules(*boxes, level=3) == {"one_destination"}
    assert rules(*boxes, options={"sharing": "never"}) == {"rules"}


def test_crossing_trips_may_share_a_stack_side_by_side_but_not_one_on_the_other():
    first = box("0010002", destination="Nanjing")
    assert rules(first, box("0030002", "Wuhan")) == set()
    assert rules(first, box("0010004", "Wuhan")) == {"overstow"}


@pytest.mark.parametrize(
    ("boxes", "bears"),
    [
        ([box("0010002", weight_t=20), box("0030002", weight_t=5), box("0020004", weight_t=12)], 26),
        ([box("0020002", weight_t=30), box("0020004", weight_t=12)], 21),
        ([box("0010002", destination="Wuhan", weight_t=20), box("0010002", "Wuhan", weight_t=25)], 25),
    ],
)
def test_a_column_bears_its_own_boxes_and_half_of_each_longer_one(boxes, bears):
    own = [{"bay": 2, "row": 0, "twenty_ft_weight_t": bears}]
    assert rules(*boxes, vessel={"twenty_ft_weight_t": 1, "stacks": own}) == set()
    assert rules(*boxes, vessel={"twenty_ft_weight_t": bears - 0.001}) == {"column_weight"}


@pytest.mark.parametrize(("slot", "valid"), [("0070002", True), ("0050002", False), ("0060002", False)])
def test_a_half_bay_takes_only_20_ft_boxes_in_the_half_that_exists(slot, valid):
    assert ("slot" not in rules(box(slot), vessel={"half_bays": [7]})) == valid


def test_cargo_on_board_outside_a_half_bay_is_refused_at_reading():
    with pytest.raises(ValueError, match="only the half bay 7"):
        by_hand(box("0060002", on_board=True), vessel={"half_bays": [7]})


def test_a_45_ft_box_stands_on_and_carries_what_a_40_ft_box_does():
    under = box("0010002"), box("0030002"), box("0020004", length_ft=45)
    assert rules(*under, box("0020006", weight_t=30), vessel=LONG_FROM_04) == set()
    assert rules(*under, box("0010006"), vessel=LONG_FROM_04) == {"twenty_on_forty"}


@pytest.mark.parametrize("slot", ["0020002", "0060002"])
def test_a_45_ft_box_needs_its_stack_and_tier_unless_it_arrives_there(slot):
    assert rules(box(slot, length_ft=45), vessel=LONG_FROM_04) == {"forty_five"}
    assert rules(box(slot, length_ft=45, on_board=True), vessel=LONG_FROM_04) == set()


@pytest.mark.parametrize("fact", [{"top_only": True}, {"over_height_m": 0.2}])
def test_nothing_is_loaded_on_a_box_that_bears_nothing(fact):
    beside, arrived = box("0010002", on_board=True), box("0030002", on_board=True, **fact)
    assert rules(beside, arrived, box("0020004")) == {"top_only"}
    assert rules(beside, arrived, box("0020004", on_board=True)) == set()


@pytest.mark.parametrize("fact", [{"length_ft": 53}, {"out_of_gauge": True}])
def test_a_box_that_no_slot_can_take_is_never_in_one(fact):
    assert rules(box("0020002", **fact)) == {"unplaceable"}


def test_a_pinned_box_gets_its_slot():
    assert rules(box("0020002", "Wuhan", pin="0020002")) == set()
    assert rules(box("0020102", "Wuhan", pin="0020002")) == {"pin"}


@pytest.mark.parametrize("segregation", ["imdg", "off"])
def test_a_barred_stack_takes_no_dangerous_goods_that_are_not_there_already(segregation):
    barred = {"stacks": [{"bay": 6, "row": 0, "dangerous": False}]}
    given = {"vessel": barred, "options": {"segregation": segregation}}
    assert rules(box("0050002", un_number="1203"), **given) == {"barred_stack"}
    assert rules(box("0050002", un_number="1203", on_board=True), box("0070002"), **given) == set()


@pytest.mark.parametrize(
    ("lower", "upper", "fields", "found"),
    [
        ({}, {}, {}, {"heavier_lower"}),
        ({"pin": "0020002"}, {}, {}, set()),
        ({}, {"pin": "0020004"}, {}, set()),
        ({}, {"top_only": True}, {}, set()),
        ({}, {"over_height_m": 0.5}, {}, set()),
        ({}, {"length_ft": 45}, {"vessel": LONG_FROM_04}, set()),
    ],
)
def test_the_heavier_box_is_lower_only_if_the_two_could_change_places(lower, upper, fields, found):
    assert rules(box("0020002", **lower), box("0020004", weight_t=20, **upper), **fields) == found


def test_a_violation_gives_the_slots_and_a_leg_on_which_they_are_at_fault():
    (violation,) = verify(by_hand(box("0020002", top_only=True), box("0020004", "Nanjing")))
    assert (violation.slots, violation.leg) == (("0020004", "0020002"), 2)
