"""The room in a plan, on ships so small that the right answer can be counted."""

import json

import pytest
from typer.testing import CliRunner

from benchmarks.voyage_sets import FOLDER
from riverstow import InputError, keeping, read_plan, read_voyage, verify, write_plan
from riverstow_coordinator import Offer, find_room
from riverstow_coordinator import plan as planned
from riverstow_coordinator.cli.main import app
from riverstow_coordinator.room.question import RoomQuestion
from tests.shared.by_hand import by_hand, restowed
from tests.shared.plans import box, with_a_floating_box

FLAT = {"rows": 1, "tiers": 1}


def offer(**facts):
    return Offer(
        **{"origin": "Chongqing", "destination": "Shanghai", "length_ft": 40, "weight_t": 10} | facts
    )


def scattered(**fields):
    """Two twenties spoil both 40 ft slots of the ship, but could share one."""
    left = [box("0020002", id="LEFT")[1]]
    return by_hand(box("0010002", id="A"), box("0050002", id="B"), vessel=FLAT, left=left, **fields)


@pytest.mark.long
def test_boxes_move_to_make_room_and_stay_as_they_were_booked(tmp_path):
    write_plan(before := scattered(), path := tmp_path / "v.plan.json")
    words = ["--from", "Chongqing", "--to", "Shanghai", "--length-ft", "40", "--weight", "10"]
    answer = json.loads(CliRunner().invoke(app, ["room", str(path), *words]).stdout)
    assert answer == {"boxes": 1, "bound": 1, "plan": str(tmp_path / "v.room.plan.json")}
    after = read_plan(answer["plan"])
    assert (verify(after), after.voyage.cargo[:-1], after.left_ashore) == (
        [],
        before.voyage.cargo,
        before.left_ashore,
    )
    assert (len(after.changes.moved), len(after.changes.added)) == (1, 1)


def test_in_place_nothing_moves_and_the_bound_says_so():
    room = find_room(plan := scattered(), offer(in_place=True))
    assert (room.boxes, room.bound, room.plan) == (0, 0, plan)


def test_in_place_a_restowed_box_keeps_both_its_slots():
    plan = by_hand(restowed(box("0020002", id="A"), Wuhan="0060002"), vessel=FLAT)
    room = find_room(plan, offer(origin="Wuhan", length_ft=20, in_place=True))
    assert (room.boxes, room.bound, verify(room.plan)) == (2, 2, [])
    assert plan.containers[0] in room.plan.containers


def test_in_place_boxes_go_on_top_as_far_as_the_rules_allow():
    """Under the bridge there are two tiers. One stack changes at Wuhan, and one is topped by a flat rack."""
    boxes = box("0020002"), box("0020102", destination="Wuhan"), box("0020202", top_only=True)
    plan = by_hand(*boxes, legs=[{"from": "Nanjing", "max_stack_height_m": 5.2}])
    room = RoomQuestion(plan, offer(in_place=True)).answer()
    assert (room.boxes, room.bound, verify(room.plan), room.plan.changes.moved) == (7, 13, [], ())


def test_the_room_leaves_the_plans_margin_for_wrong_weights():
    """Five boxes of 10 t meet the limit exactly, and four leave more than the 1.7 t that the margin needs."""
    legs = [{"from": "Chongqing", "max_cargo_t": 50}]
    plans = [by_hand(box("0020002", weight_t=10), legs=legs, options={"weight_error": one}) for one in (0, 5)]
    rooms = [RoomQuestion(plan, offer(in_place=True)).answer() for plan in plans]
    assert [room.boxes for room in rooms] == [4, 3]
    assert rooms[1].plan.weight_margin.percent >= rooms[1].plan.options.weight_error == 5


def test_a_plan_that_never_shares_stacks_is_not_topped_up_for_another_port():
    plan = by_hand(box("0020002"), vessel={"rows": 1}, level=1, options={"sharing": "never"})
    room = RoomQuestion(plan, offer(destination="Wuhan", in_place=True)).answer()
    assert {one.slot for one in room.plan.changes.added} == {"0060002", "0060004", "0060006"}


def test_boxes_that_have_sailed_do_not_make_room():
    before = by_hand(box("0010002", id="A"), box("0050002", id="B"), vessel=FLAT)
    plan = planned(keeping(before.voyage, before, sailed="Chongqing"), workers=1)
    assert RoomQuestion(plan, offer(length_ft=20)).answer().bound == 0
    forties = find_room(plan, offer(origin="Wuhan"))
    twenties = find_room(plan, offer(origin="Wuhan", length_ft=20, in_place=True))
    assert (forties.boxes, forties.bound, twenties.boxes, twenties.bound) == (0, 0, 2, 2)


@pytest.mark.parametrize(("facts", "most"), [({"weight_t": 31}, 0), ({"length_ft": 45}, 0), ({}, 3)])
def test_no_more_are_offered_than_the_tightest_leg_could_take(facts, most):
    plan = by_hand(box("0020002"), legs=[{"from": "Wuhan", "max_cargo_t": 40}])
    question = RoomQuestion(plan, offer(**facts))
    assert (question.offered, question.answer().bound) == (most, most)


@pytest.mark.parametrize(
    ("plan", "facts", "code"),
    [
        (scattered(), {"origin": "Wuhn"}, "not_a_port_of_voyage"),
        (scattered(), {"origin": "Shanghai"}, "cargo_travels_backwards"),
        (with_a_floating_box(), {}, "room_in_invalid_plan"),
    ],
)
def test_a_question_without_an_answer_is_refused(plan, facts, code):
    with pytest.raises(InputError) as refusal:
        find_room(plan, offer(**facts))
    assert refusal.value.problems[0].code == code


@pytest.mark.long
def test_an_answer_that_falls_short_of_its_bound_gets_one_longer_search(monkeypatch):
    monkeypatch.setattr("riverstow_coordinator.room.question._FIRST_EFFORT", 0.01)
    plan = planned(read_voyage(FOLDER / "river" / "R6-down-92.json"), workers=1)
    ports = plan.voyage.ports
    forties = offer(origin=ports[0], destination=ports[-1], weight_t=14)
    question = RoomQuestion(plan, forties)
    brief = planned(question.voyage, question.options, workers=1)
    first, room = question.answer(brief), find_room(plan, forties)
    assert first.boxes < room.boxes == room.bound and verify(room.plan) == []
    longer = brief.model_copy(update={"options": question.next_options(brief, first)})
    assert longer.options.effort > brief.options.effort and question.next_options(longer, first) is None


def test_a_program_asks_over_http_around_a_batch(stage):
    from riverstow_coordinator import Client

    stage.start_desk()
    ask = {"plan": scattered().model_dump(mode="json"), "offer": offer().model_dump()}

    def post(route, body):
        return stage.http.post(f"{stage.url}/api/v1/{route}", json=body)

    batch = post("batches", post("room", ask).json()["batch"]).raise_for_status().json()["id"]
    with Client(stage.url) as client:
        client.wait(batch, timeout=300)
        ask["planned"] = client.plan(batch, 0).model_dump(mode="json")
    answer = post("room", ask).raise_for_status().json()
    assert (answer["boxes"], answer["bound"], answer["batch"]) == (1, 1, None)
    stale = post("room", ask | {"offer": offer(weight_t=11).model_dump()})
    assert stale.json()["notices"]["problems"][0]["code"] == "room_for_other_question"


@pytest.mark.parametrize(("percent", "boxes"), [(4, 1), (5, 0)])
def test_the_room_keeps_the_plans_margin_for_wrong_weights(percent, boxes):
    """Two boxes of 10 t leave 1 t in hand, which is three deviations at an error of 4.08%."""
    vessel = {"bays": 1, "rows": 1, "tiers": 2, "stack_weight_t": 21}
    plan = by_hand(box("0020002"), vessel=vessel, options={"weight_error": percent})
    question = RoomQuestion(plan, offer(in_place=True))
    room = question.answer()
    assert (room.boxes, room.plan.options.weight_error, question.options.weight_error) == (
        boxes,
        percent,
        percent,
    )
