"""The sheets that come out of a real browser, for the whole voyage and for one call."""

from itertools import count
from random import Random

import pytest

from riverstow.analysis.lifts import order_lifts
from riverstow.outputs.report.calls import port_calls
from riverstow.outputs.report.quay import at_the_quay
from riverstow.report import render_report
from tests.shared.by_hand import ballasted, by_hand, late_change, pontoon, restowed, worked_case
from tests.shared.outputs.report.looking import texts
from tests.shared.plans import PORTS, box, laid_out, random_boxes, real_ship, without_stowage
from tests.shared.voyages import stability

A4_TEXT_WIDTH = 718
POINT = 96 / 72


def numbered_ship(bays, rows, tiers, ports=PORTS[:3], seed=4, **fields):
    serials = count(1_000_000)
    boxes = random_boxes(Random(seed), ports, bays, rows, tiers, lambda _: {"id": f"TSTU{next(serials)}"})
    return laid_out(boxes, ports=ports, vessel={"bays": bays, "rows": rows, "tiers": tiers}, **fields)


@pytest.mark.parametrize(
    ("size", "is_enlarged"),
    [
        ((7, 4, 4), False),
        pytest.param((9, 6, 4), False, marks=pytest.mark.long),
        pytest.param((15, 10, 8), True, marks=pytest.mark.long),
        pytest.param((60, 2, 2), True, marks=pytest.mark.long),
    ],
)
def test_a_calls_bay_plan_is_one_sheet_with_every_box_number(printed, show, size, is_enlarged):
    plan = numbered_ship(*size)
    first, second, *rest = printed(plan, "Wuhan")
    aboard = [one.id for one in plan.containers if one.destination == "Nanjing"]
    assert [number for number in aboard if number[4:] not in first] == []
    assert "Bay plan on leaving Wuhan" in first and "stays aboard" in first
    assert "Order of lifts at Wuhan" in second and "stays aboard" not in second
    assert any("The bays at Wuhan, larger" in sheet for sheet in rest) == is_enlarged
    page = show(plan, media="print", width=A4_TEXT_WIDTH, call="Wuhan")
    sizes = "all => all.map(text => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a)"
    legible = page.locator(".enlarged .serial" if is_enlarged else ".fitted .serial").evaluate_all(sizes)
    assert len(legible) == len(aboard) and min(legible) >= 5 * POINT
    assert (min(page.locator(".fitted .serial").evaluate_all(sizes)) < 5 * POINT) == is_enlarged


@pytest.mark.long
def test_the_bays_give_way_to_a_long_heading(printed):
    ports = tuple(f"Terminal {number} " + "on the river " * 6 + "quay" for number in range(20))
    first, second, *_ = printed(numbered_ship(9, 6, 4, ports, name="A long name " * 16), ports[0])
    assert "stays aboard" in first and "Order of lifts" in second and "Bay 34" not in second


def test_a_call_has_its_lifts_and_then_its_stability_sheet_with_lines_to_sign(printed):
    plan = pontoon(box("0060102", weight_t=50, id="TSTU1234565"))
    plan_sheet, *rest = printed(plan, "Chongqing")
    text = " ".join(rest)
    assert "TSTU 1234565" in plan_sheet and "lists 1.85° to starboard" in text
    assert "1 On 0060102 TSTU1234565 40′ 50 B 1.85° S" in text  # 125 t·m over 500 t and a GM of 7.753 m
    assert (
        text.index("Order of lifts") < text.index("Stability sheet, leaving Chongqing") < text.index("Master")
    )


@pytest.mark.parametrize(("port", "off", "staying"), [("Nanjing", 1, 4), ("Shanghai", 4, 0)])
def test_a_call_that_only_discharges_shows_the_arrival_with_what_comes_off(show, port, off, staying):
    page = show(real_ship(), call=port)
    assert texts(page, "h1")[0].endswith(f"Bay plan on arriving at {port}")
    shown = [page.locator(name).count() for name in (".box.on", ".lifts .off", ".box.stays", ".sheet")]
    assert shown == [off, off, staying, 1]
    assert "comes off at this port" in page.inner_text(".bay-plan")


def test_a_call_names_its_own_cargo_ashore_and_its_pumping(show):
    assert [show(late_change(), call=port).locator("#ashore").count() for port in PORTS[:2]] == [1, 0]
    tanks = [{"name": "fore", "capacity_t": 20, "height_m": 0.2, "x_m": 0, "y_m": 0}]
    plan = by_hand(box("0020002"), vessel={"tanks": tanks, "stability": stability(9)})
    assert texts(show(ballasted(plan, [], ["fore"], []), call="Wuhan"), ".lifts li") == ["1 Fill fore 20"]


@pytest.mark.parametrize("call", [None, "Wuhan"])
def test_the_page_says_what_error_in_the_weights_the_plan_bears(call):
    plan = by_hand(box("0020002", weight_t=20), vessel={"stack_weight_t": 22}, options={"weight_error": 5})
    page = render_report(plan, call=call)
    assert "off by up to 5.77%" in page  # 2 t in hand, over three deviations of 20 t / √3
    assert "the weight limit of bay 2 row 0" in page and "required to bear 5%" in page


def test_the_page_says_when_a_plan_is_right_at_a_limit():
    page = render_report(by_hand(box("0020002", weight_t=20), vessel={"stack_weight_t": 20}))
    assert "bears almost no error in the weights. The first limit to give way is the weight limit" in page


def test_a_call_of_a_voyage_without_a_plan_says_why():
    assert "It needs 49 stacks." in render_report(without_stowage("It needs 49 stacks."), call="Wuhan")


@pytest.mark.long
@pytest.mark.parametrize("call", [None, "Wuhan"])
def test_every_sheet_of_a_broken_plan_is_marked_and_none_of_a_valid_one(printed, call):
    valid = real_ship()
    sheets = printed(valid.model_copy(update={"containers": valid.containers[1:]}), call)
    assert len(sheets) > 1 and all("NOT VALID. Do not load" in sheet for sheet in sheets)
    assert not any("NOT VALID" in sheet for sheet in printed(valid, call))


@pytest.mark.long
def test_the_whole_report_ends_with_the_levels(printed):
    text = " ".join(printed(real_ship()))
    assert (
        text.index("Leaving Nanjing for") < text.index("Arriving at Shanghai") < text.index("Levels compared")
    )


@pytest.mark.long
def test_a_full_barge_prints_in_about_a_sheet_for_each_call(printed):
    plan = worked_case()
    assert len(printed(plan)) <= len(plan.voyage.ports) + 1


@pytest.mark.long
def test_names_and_numbers_stay_text_on_a_printed_call(printed, show):
    name = '"}</style><img src=x>\\'
    plan = laid_out([box("0020002", name, "B", id=name)], ports=(name, "B"), name=name)
    assert show(plan, call=name).locator("img").count() == 0
    assert all(f"Jiang Yun, {name}, {name}" in sheet for sheet in printed(plan, name))


def restowed_twice():
    under = box("0020002", id="A", on_board=True)
    return by_hand(
        under, restowed(box("0020004", id="B", on_board=True), Chongqing="0060102", Wuhan="0020004")
    )


@pytest.mark.parametrize(
    "plan", [restowed_twice(), *(numbered_ship(2, 3, 3, PORTS, seed) for seed in range(5))]
)
def test_each_step_adds_or_takes_just_its_box_from_one_departure_to_the_next(plan):
    def places(call):
        return {(lift.stowed.box.id, str(lift.stowed.slot)) for lift in call.lifts}

    calls, aboard = port_calls(plan), {(row.id, row.slot) for row in plan.voyage.cargo if row.slot}
    for index, work in enumerate(order_lifts(plan).calls):
        assert places(at_the_quay(plan, calls, index)) == aboard
        for step in work.steps:
            aboard ^= {(step.lift.box.id, step.lift.slot)}
            assert places(at_the_quay(plan, calls, index, work.steps[: step.number])) == aboard
        assert aboard == (places(calls[index]) if index < len(calls) else set())
