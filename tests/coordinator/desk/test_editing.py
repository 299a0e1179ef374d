"""Looking at a plan, editing it, repairing it and changing it, in a browser."""

import os
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

from riverstow import Options, Voyage, verify
from tests.coordinator.desk.planner import SHIP, as_csv, list_rows, middle, number, stowed, voyage

pytestmark = pytest.mark.long


@pytest.fixture
def editor(planner):
    """Leaving Basel, bay 02 holds boxes 6, 3 and 0 from the floor up, and bay 06 holds 7, 4 and 1."""
    planner.open(stowed())
    planner.is_valid()
    return planner


def test_every_view_of_the_example_can_be_read_and_coloured(planner, tmp_path):
    """With DESK_SCREENSHOT=docs/images/desk.png, this also makes the README's picture."""
    page = planner.page
    page.set_viewport_size({"width": 1440, "height": 760})
    planner.home().press("Plan the example")
    planner.is_valid()
    planner.fill({"Find a box by number": "xmpu 100074-3"})
    expect(page.locator("#box h2")).to_have_text("XMPU1000743")
    expect(page.locator(".box.selected")).to_contain_text("XMPU1000743")
    planner.fill({"Find a box by number": ""})
    planner.press("Leaving Mannheim")
    planner.sees("limit 2.600 m")
    page.locator("#drawing .box").nth(9).click()
    page.evaluate("scrollTo(0, 0)")
    page.screenshot(path=Path(os.environ.get("DESK_SCREENSHOT", tmp_path / "desk.png")))
    for figure in ("List", "Trim", "Draught", "KG", "Air draught"):
        expect(page.locator(".tiles").get_by_text(figure, exact=True)).to_be_visible()
    boxes = page.locator("#drawing .box").count()
    for view, caption in {"Top": "Tier 02 from above", "Side": "Row 01 from port", "Bays": "Bay 02"}.items():
        planner.press(view)
        expect(page.locator("figcaption", has_text=caption)).to_be_visible()
        assert page.locator("#drawing .box").count() == boxes
        palettes = set()
        for colour in ("weight", "kind", "destination"):
            planner.choose("Colour by", colour)
            fills = page.locator(".box > rect").evaluate_all(
                "all => all.map(one => getComputedStyle(one).fill)"
            )
            palettes.add(frozenset(fills))
        assert len(palettes) == 3 and min(map(len, palettes)) > 1
    planner.is_accessible()
    for view, shape in {"Stacks": "svg.plan", "Stability": "svg.side-view"}.items():
        planner.press(view)
        expect(page.locator(shape)).to_be_visible()
        planner.is_accessible()


def test_a_drag_is_judged_on_every_leg_and_can_be_undone_and_redone(editor):
    editor.drag(editor.box(0), editor.slot("0090002"))
    editor.stands(0, "0100002")
    editor.is_invalid()
    expect(editor.page.locator("#drawing .fault").first).to_be_visible()
    editor.is_accessible()
    editor.page.locator(".faults button", has_text="shares its slot").click()
    expect(editor.page.locator('.departures [aria-pressed="true"]')).to_contain_text("Mainz")
    editor.press("Undo", "Leaving Basel")
    editor.is_valid()
    editor.stands(0, "0020006")
    editor.page.keyboard.press("Control+Y")
    editor.stands(0, "0100002")
    editor.step("Send")
    editor.sees("This plan cannot be sent, because it breaks the rules.")
    editor.sees("shares its slot")
    expect(editor.button("BAPLIE")).to_be_disabled()


def test_a_click_counts_however_soon_it_follows_a_drop(editor):
    """The browser is told that every event of the mouse falls in one and the same instant."""
    browser, now = editor.page.context.new_cdp_session(editor.page), time.time()

    def press_and_release(source, target):
        for kind, shape in (("mousePressed", source), ("mouseMoved", target), ("mouseReleased", target)):
            x, y = middle(shape)
            event = {"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1, "timestamp": now}
            browser.send("Input.dispatchMouseEvent", event)

    press_and_release(editor.box(0), editor.slot("0010102"))
    editor.stands(0, "0020102")
    expect(editor.box(0)).to_contain_class("selected")
    press_and_release(editor.button("Undo"), editor.button("Undo"))
    editor.stands(0, "0020006")


def test_a_button_that_is_redrawn_while_it_is_held_down_acts_once_and_only_if_released_there(editor):
    def hold_undo_through_a_verdict(key):
        editor.button("Undo").hover()
        pressed = editor.button("Undo").element_handle()
        editor.page.mouse.down()
        editor.page.keyboard.press(key)
        editor.page.wait_for_function("button => !button.isConnected", arg=pressed)

    for row in (1, 2):
        editor.drag(editor.box(0), editor.slot(f"0010{row}02"))
        editor.stands(0, f"0020{row}02")
    hold_undo_through_a_verdict("Control+Z")
    editor.button("Redo").hover()
    editor.page.mouse.up()
    editor.is_valid()
    editor.stands(0, "0020102")

    hold_undo_through_a_verdict("Control+Y")
    editor.stands(0, "0020202")
    editor.button("Undo").hover()
    editor.page.mouse.up()
    editor.is_valid()
    editor.stands(0, "0020102")


def test_a_swap_is_repaired_with_the_edits_and_pins_kept(editor):
    editor.box(7).click()
    editor.press("Pin")
    editor.sees("In 0060002, pinned")
    editor.drag(editor.box(1), editor.box(3))
    editor.stands(3, "0060006")
    editor.is_invalid()
    editor.press("Repair")
    editor.sees("The plan could not be repaired.")
    editor.press("Undo")
    editor.drag(editor.box(6), editor.slot("0050102"))
    editor.is_invalid()
    editor.press("Repair")
    editor.is_valid()
    plan = editor.sent_plan()
    assert {box.id: box.pin for box in plan.containers if box.pin} == {
        number(6): "0060102",
        number(7): "0060002",
    }
    assert verify(plan) == [] and 1 <= len(plan.changes.moved) <= 2
    assert {box.id for box in plan.changes.moved} <= {number(0), number(3)}


def test_a_box_goes_to_the_quay_and_back_and_stays_there_through_a_repair(editor):
    quay = editor.page.locator("#quay")
    editor.drag(editor.box(0), quay)
    editor.is_invalid()
    editor.press("Sail without them")
    editor.is_valid()
    editor.drag(quay.get_by_text(number(0)), editor.slot("0010102"))
    editor.stands(0, "0020102")
    editor.drag(editor.box(7), quay)
    editor.is_invalid()
    editor.press("Repair")
    editor.is_valid()
    plan = editor.sent_plan()
    assert ([row.id for row in plan.left_ashore], plan.voyage.box_count, verify(plan)) == ([number(7)], 9, [])


def test_a_late_list_shows_what_moved_came_and_went_and_keeps_an_edit(editor):
    editor.drag(editor.box(0), editor.slot("0010102"))
    editor.stands(0, "0020102")
    editor.step("Change")
    editor.replace_list(
        "late.csv", as_csv([list_rows(12)[n] for n in (0, 1, 2, 3, 4, 5, 6, 8, 11)]), "The late list"
    )
    for change, serial in {"Added": 11, "Removed": 7}.items():
        expect(editor.page.get_by_role("row").filter(has_text=number(serial))).to_contain_text(change)
    editor.sees("1 moved, 1 added, 1 removed")
    editor.is_accessible()
    editor.step("Send")
    assert b"removed" in editor.download("Changes")
    editor.step("Look and edit")
    editor.stands(0, "0020102")
    editor.press("Undo")
    editor.stands(7, "0060002")
    editor.step("Send")
    expect(editor.button("BAPLIE")).to_be_enabled()


def test_a_plan_that_the_route_has_outdated_is_not_sent_until_it_is_updated(editor):
    editor.step("Route")
    editor.fill({"Bridge above hold floor, m, leaving Basel": 5.5})
    editor.step("Send")
    expect(editor.button("BAPLIE")).to_be_disabled()
    editor.press("Update it, moving the fewest boxes")
    editor.sees("The plan is valid on every leg.")
    assert {box.id for box in editor.sent_plan().changes.moved} == {number(0), number(1)}


def test_the_keyboard_does_all_that_the_mouse_does(editor):
    keys = editor.page.keyboard
    for _ in range(30):
        keys.press("Tab")
        if editor.page.locator("[data-slot]:focus").count():
            break
    expect(editor.box(6)).to_be_focused()
    for key in ("ArrowUp", "ArrowUp", "Enter", "ArrowRight", "ArrowDown", "ArrowDown", "Enter"):
        keys.press(key)
    editor.stands(0, "0020102")
    expect(editor.box(0)).to_be_focused()
    keys.press("p")
    editor.sees("pinned")
    keys.press("q")
    editor.page.locator("[data-quay-box]").press("Enter")
    expect(editor.slot("0010102")).to_be_focused()
    keys.press("Enter")
    editor.stands(0, "0020102")
    keys.press("PageDown")
    expect(editor.button("Leaving Mainz")).to_have_attribute("aria-pressed", "true")


def test_a_finger_taps_and_drags_at_a_tablets_width(seat, desk):
    planner = seat(desk.url, viewport={"width": 768, "height": 1024}, has_touch=True, is_mobile=True)
    planner.open(stowed())
    planner.box(0).tap()
    planner.button("Move").tap()
    planner.slot("0010102").tap()
    planner.stands(0, "0020102")
    screen = planner.page.context.new_cdp_session(planner.page)
    (x, y), (to_x, to_y) = middle(planner.box(1)), middle(planner.slot("0090202"))
    for kind, share in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1), ("touchEnd", None)):
        points = [] if share is None else [{"x": x + share * (to_x - x), "y": y + share * (to_y - y)}]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    planner.stands(1, "0100202")
    for step in ("Ship", "Cargo", "Route", "Plan", "Look and edit", "Change", "Send"):
        planner.step(step)
        expect(planner.page.locator("main .card:visible").last).to_be_visible()
        assert planner.page.evaluate("document.documentElement.scrollWidth") <= 768


def test_a_restow_is_marked_and_a_drag_moves_only_the_stay_that_is_shown(planner):
    planner.open(stowed(restows={0: [{"at": "Mainz", "slot": "0060002"}]}))
    planner.press("Leaving Mainz")
    planner.sees("Restow at Mainz: 1 box")
    expect(planner.box(0).locator('use[href="#restowed"]')).to_have_count(1)
    planner.drag(planner.box(0), planner.slot("0050102"))
    planner.sees("Restowed at Mainz, to 0060102")
    (box,) = (box for box in planner.sent_plan().containers if box.restows)
    assert (box.slot, box.restows[0].slot) == ("0020006", "0060102")


def test_slots_are_named_by_the_ships_own_bay_numbers(planner):
    planner.open(stowed(vessel=SHIP | {"bay_numbers": [4, 8, 12]}))
    planner.drag(planner.box(0), planner.slot("0010102"))
    planner.stands(0, "0020102")
    planner.sees("In 0040102")


def test_a_plan_of_a_batch_opens_from_the_batchs_page(planner, desk):
    batch = desk.client.submit([Voyage.model_validate(voyage())], Options(time_limit=5), name="Night")
    desk.client.wait(batch.id, timeout=200)
    planner.page.goto(f"{desk.url}/batches/{batch.id}")
    planner.page.get_by_role("link", name="Open in the desk").click()
    planner.is_valid()
    assert planner.sent_plan() == desk.client.plan(batch.id, 0)
