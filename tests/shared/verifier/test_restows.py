import pytest

from riverstow import Plan, Restows, departures, moves_at, verify
from tests.shared.by_hand import broken_rules, by_hand, changed, restowed
from tests.shared.plans import box

FIRST_OFF = box("0020002", destination="Wuhan", id="A", on_board=True)
ON_TOP = box("0020004", id="B", on_board=True)


@pytest.mark.parametrize(
    "moved", [{"Wuhan": "0020002"}, {"Chongqing": "0060102"}, {"Chongqing": "0020004", "Wuhan": "0020202"}]
)
def test_a_restow_frees_the_box_beneath(moved):
    assert verify(by_hand(FIRST_OFF, restowed(ON_TOP, **moved))) == []


@pytest.mark.parametrize(
    ("moved", "rules"),
    [
        ({}, {"overstow"}),
        ({"Nanjing": "0020002"}, {"overstow"}),
        ({"Wuhan": "0020004"}, {"support"}),
        ({"Shanghai": "0020002"}, {"restows"}),
        ({"Yibin": "0020002"}, {"restows"}),
        ({"Nanjing": "0020002", "Wuhan": "0020102"}, {"restows"}),
    ],
)
def test_a_restow_too_late_or_off_the_route_does_not(moved, rules):
    sound = by_hand(FIRST_OFF, restowed(ON_TOP, Wuhan="0020002"))
    if rules == {"restows"}:
        slot, row = restowed(ON_TOP, **moved)
        wrong = sound.containers[1].model_validate(row | {"slot": slot})
        assert broken_rules(sound, containers=(sound.containers[0], wrong)) == rules
    else:
        assert broken_rules(by_hand(FIRST_OFF, restowed(ON_TOP, **moved))) == rules


def test_a_box_is_not_restowed_where_it_is_loaded():
    assert broken_rules(by_hand(restowed(box("0020002"), Chongqing="0020102"))) == {"restows"}


@pytest.mark.parametrize("port", ["Chongqing", "Wuhan"])
@pytest.mark.parametrize("slot", ["0020002", "0060002"])
def test_a_box_is_not_taken_from_under_another_even_if_its_slot_is_filled_again(port, slot):
    under = restowed(box("0020002", on_board=True), **{port: slot})
    filler = [] if slot == "0020002" else [box("0020002", port, id="C")]
    assert broken_rules(by_hand(under, ON_TOP, *filler)) == {"overstow"}
    assert broken_rules(by_hand(under, restowed(ON_TOP, **{port: "0020004"}), *filler)) == set()


def test_the_count_the_option_and_the_level_are_checked():
    boxes = [restowed(box("0020002"), Wuhan="0020102", Nanjing="0020002")]
    plan = by_hand(*boxes)
    assert (plan.restows.count, verify(plan)) == (2, [])
    assert broken_rules(plan, restows=None) == broken_rules(plan, restows=Restows(count=1)) == {"restows"}
    assert broken_rules(plan, restows=Restows(count=2, bound=3)) == {"bound"}
    assert broken_rules(plan, status="optimal", bound=plan.objective) == {"status"}
    assert broken_rules(by_hand(*boxes, options={"restows": 1})) == {"restows"}
    assert broken_rules(by_hand(*boxes, level=3)) == {"restows"}


def test_a_move_that_only_the_units_tell_of_is_refused():
    plan = by_hand(restowed(box("0020002"), Wuhan="0020102"))
    unsaid = plan.containers[0].model_copy(update={"restows": ()})
    assert broken_rules(plan, containers=(unsaid,), restows=None) == {"all_loaded"}
    assert "all_loaded" in broken_rules(plan, units=by_hand(box("0020002")).units)


def test_a_pinned_box_is_never_restowed():
    assert broken_rules(by_hand(restowed(box("0020002", pin="0020002"), Wuhan="0020002"))) == {"pin"}


def test_every_rule_holds_in_the_slot_in_which_the_box_then_stands():
    ship = {"stacks": [{"bay": 2, "row": 0, "reefer_plugs": 1}]}
    plan = by_hand(restowed(box("0020002", reefer=True), Nanjing="0060102"), vessel=ship)
    assert [(one.rule, one.leg, one.slots) for one in verify(plan)] == [("reefer_plug", 2, ("0060102",))]
    assert [(one.boxes, one.trim_kg) for one in departures(plan)] == [(1, -10_000), (1, -10_000), (1, 10_000)]


def test_only_a_box_that_stays_where_it_arrives_is_spared():
    ship = {"stacks": [{"bay": 2, "row": 0, "dangerous": False}]}
    arrives = box("0020002", imdg_class="3", on_board=True)
    assert broken_rules(by_hand(arrives, vessel=ship)) == set()
    assert broken_rules(by_hand(restowed(arrives, Chongqing="0020002"), vessel=ship)) == {"barred_stack"}
    takes_its_slot = by_hand(
        restowed(arrives, Chongqing="0060002"), box("0020002", imdg_class="3"), vessel=ship
    )
    assert broken_rules(takes_its_slot) == {"barred_stack"}


def test_the_crane_clears_from_the_top_and_then_fills_from_the_floor():
    plan = by_hand(
        FIRST_OFF,
        restowed(ON_TOP, Wuhan="0020004"),
        box("0020006", destination="Wuhan", id="C"),
        box("0020002", "Wuhan", id="D"),
    )
    assert verify(plan) == []
    assert [[f"{move.kind} {move.box.id}" for move in moves_at(plan, call)] for call in range(4)] == [
        ["load C"],
        ["discharge C", "lift B", "discharge A", "load D", "reload B"],
        [],
        ["discharge B", "discharge D"],
    ]


def test_a_kept_box_is_compared_by_its_own_slot_and_not_by_where_it_is_restowed():
    before = [box("0020002", id="A"), box("0020102", id="B")]
    after = [restowed(before[0], Wuhan="0060002"), restowed(box("0020202", id="B"), Wuhan="0020102")]
    plan = changed(before, after)
    assert verify(plan) == [] and [(one.id, one.was) for one in plan.changes.moved] == [("B", "0020102")]
    assert Plan.model_validate_json(plan.model_dump_json()) == plan
