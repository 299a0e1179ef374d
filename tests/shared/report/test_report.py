"""The page as a real browser shows and prints it."""

import os
import re
import shutil
from random import Random

import pytest
from playwright.sync_api import sync_playwright

from riverstow.report import render_report
from tests.shared.plans import box, laid_out, random_boxes, real_ship, with_a_floating_box, without_stowage

A4_TEXT_WIDTH = 718
POINT = 96 / 72


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on the PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])


@pytest.fixture(scope="module")
def show(browser, tmp_path_factory):
    """Opens a plan's page from a file, offline, and checks that it fetches nothing and logs no error."""
    page = browser.new_context(offline=True).new_page()
    file = tmp_path_factory.mktemp("report") / "report.html"
    events = []
    page.on("request", lambda request: events.append(request.url))
    page.on("console", lambda message: events.append(message.text))

    def show(plan, *, width=1280, media="screen"):
        html = render_report(plan)
        page.set_viewport_size({"width": width, "height": 900})
        page.emulate_media(media=media)
        if not file.exists() or file.read_text(encoding="utf-8") != html:
            file.write_text(html, encoding="utf-8")
            events.clear()
            page.goto(file.as_uri())
            assert events == [file.as_uri()]
        return page

    return show


def texts(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_text_contents()]


def cell(page, leg, slot):
    return page.locator(f"#leaving-{leg} .box", has_text=slot)


def outline(shape):
    return shape.locator("rect").evaluate("rect => rect.getBoundingClientRect().toJSON()")


def style(shape, name):
    return shape.locator("rect").evaluate(f"rect => getComputedStyle(rect).{name}")


def symbols(shape):
    return shape.locator("use").evaluate_all("all => all.map(use => use.getAttribute('href'))")


def test_both_occupancy_figures_are_given(show):
    tiles = " ".join(texts(show(real_ship()), "main > .tiles"))
    assert "by units, minimised 53.33%" in tiles  # 8 of 15 unit-legs
    assert "by capacity 57.14%" in tiles  # 48 of 84 TEU-legs


def test_each_figure_stands_against_its_limit(show):
    assert texts(show(real_ship()), "#leaving-2 .tiles > div") == [
        "Cargo 79.7 t draught limit 90 t",
        "Worst heel 9.7 t limit 40 t",
        "Trim, aft − fore 39.7 t limits -10 t to 50 t",
        "Highest stack 5.487 m bridge limit 6.000 m",
        "KG 2.144 m limit 3.602 m margin 1.457 m",
        "Reefers 1 2 plugs",
    ]


def test_the_stability_book_is_said_to_govern(show):
    assert "approved stability book governs" in show(real_ship()).inner_text("#legs")


def test_each_port_tells_its_work(show):
    page = show(real_ship())
    assert texts(page, "#leaving-1 .work span")[0] == "Load 4 boxes, 6 TEU, 53.7 t"
    assert texts(page, "#leaving-2 .work span") == [
        "Discharge 2 boxes, 4 TEU, 20 t",
        "Load 1 box, 2 TEU, 14 t",
        "Aboard 5 boxes, 8 TEU, in 3 of 5 units",
    ]
    assert texts(page, "#leaving-2 .loading li") == ["1 0060204 RSTU0000064 40HC 14 D"]


def test_the_view_from_above_gives_each_units_destination_boxes_and_tonnes(show):
    page = show(real_ship())
    assert texts(page, "#leaving-1 .unit text") == ["B+D ×3 · 40 t", "D ×2 · 20.7 t", "C ×1 · 25 t"]
    assert [page.locator(f"#leaving-{leg} .unit.mixed").count() for leg in (1, 2)] == [1, 0]


def test_a_heel_bar_points_to_the_heavy_side_as_the_ship_is_drawn(show):
    page = show(real_ship())
    assert [texts(page, f"#leaving-{leg} .heel")[1] for leg in (1, 2)] == ["4.3 t S", "9.7 t P"]
    units = page.locator("#leaving-2 .unit")
    assert (
        outline(units.filter(has_text="Bay 06 row 02"))["y"]
        > outline(units.filter(has_text="06 row 01"))["y"]
    )
    bar, level = (
        page.locator(f"#leaving-2 {name}").last.evaluate("path => path.getBBox().y")
        for name in (".heel path", ".rule")
    )
    assert bar == level


def test_a_section_has_port_on_the_left_and_high_cubes_at_true_height(show):
    page = show(real_ship(), media="print")
    low, high, starboard = (outline(cell(page, 2, slot)) for slot in ("0050202", "0060204", "0060102"))
    assert low["x"] == high["x"] < starboard["x"]
    assert high["height"] / low["height"] == pytest.approx(2.896 / 2.591, abs=0.01)
    assert high["bottom"] == pytest.approx(low["top"], abs=1.5)


def test_the_bridge_limit_is_drawn_to_the_boxes_scale_on_its_own_leg(show):
    page = show(real_ship(), media="print")
    low, high = (outline(cell(page, 2, slot)) for slot in ("0050202", "0060204"))
    bridge = page.locator("#leaving-2 figure").last.locator(".bridge").first
    clear = low["bottom"] - bridge.evaluate("line => line.getBoundingClientRect().y")
    assert clear / (low["bottom"] - high["top"]) == pytest.approx(6 / 5.487, abs=0.02)
    assert page.locator("#leaving-1 .bridge").count() == 0


def test_an_uneven_hold_shows_only_the_slots_that_exist(show):
    bow = show(real_ship()).locator("#leaving-3 figure").first.locator(".half").first
    assert (bow.locator(".gap").count(), bow.locator(".box").count()) == (1, 1)
    assert bow.locator(".free").get_attribute("d").count("M") == 3 + 2 - 1


def test_boxes_loaded_here_look_unlike_those_that_stay_aboard(show):
    page = show(real_ship())
    loaded, staying, arrived = (cell(page, *at) for at in ((1, "0050202"), (2, "0050202"), (1, "0020002")))
    for name in ("fill", "stroke"):
        assert style(loaded, name) != style(staying, name) == style(arrived, name)
    assert style(loaded, "fill") != style(cell(page, 1, "0060102"), "fill")


def test_special_boxes_carry_their_marks(show):
    page = show(real_ship())
    marks = [symbols(cell(page, 1, slot)) for slot in ("0020002", "0050202", "0070202", "0060102", "0020006")]
    assert marks == [["#arrived"], ["#dangerous"], ["#empty"], ["#reefer"], []]
    assert [texts(page, f"#leaving-{leg} .plugs") for leg in (2, 3)] == [["1/2"], ["0/2"]]


def test_dangerous_goods_are_listed_and_warned_of_on_every_leg(show):
    page = show(real_ship())
    for leg in (1, 2, 3):
        assert "Segregation is not checked" in texts(page, f"#leaving-{leg} .notice")[0]
        assert "dangerous goods class 3 UN 1203" in texts(page, f"#leaving-{leg} table.dangerous")[0]


def test_a_phone_shows_the_page_without_sideways_scrolling(show):
    assert show(real_ship(), width=380).evaluate("document.documentElement.scrollWidth") == 380


def test_a_small_ship_prints_a_summary_and_a_sheet_for_each_departure(show):
    sheets = show(real_ship(), media="print").pdf(format="A4")
    assert len(re.findall(rb"/Type\s*/Page\b", sheets)) == 1 + 3


def test_users_text_stays_text(show):
    name = '</title></style><script>document.write(1)</script>"><img src=x>{{ 7 }}重庆'
    ports = (name, f"{name}2")
    facts = dict.fromkeys(("id", "iso_code", "imdg_class", "un_number"), name)
    plan = laid_out([box("0020002", *ports, **facts)], ports=ports, name=name, vessel={"name": name})
    page = show(plan.model_copy(update={"warnings": (name,)}))
    assert page.locator("script, img").count() == 0
    assert (page.inner_text("h1"), page.title()) == (name, f"{name}: stowage plan")


@pytest.mark.parametrize("level", [1, 2])
def test_a_paper_plan_shows_units_but_no_slots(show, level):
    page = show(laid_out([box("0020002", dangerous=True), box("0020004")], rules="paper", level=level))
    assert texts(page, "#leaving-1 .unit text") == ["D ×2 · 20 t"]
    assert symbols(page.locator("#leaving-1 .unit")) == ["#dangerous"]
    assert page.locator("figure").count() == 0 and "no slot" in page.inner_text("main")
    assert ("not applied at level 1" in page.inner_text("#legs")) == (level == 1)


def test_a_voyage_without_a_plan_shows_the_reason_and_the_levels(show):
    page = show(without_stowage("Leaving Chongqing needs 49 stacks."))
    assert "needs 49 stacks" in page.get_by_role("alert").inner_text()
    assert [row.count("infeasible") for row in texts(page, "#levels tbody tr")] == [1, 1, 1]


def test_a_plan_that_fails_verification_is_not_drawn(show):
    page = show(with_a_floating_box())
    assert "floats" in page.get_by_role("alert").inner_text()
    assert page.locator(".departure, .tiles, .chosen").count() == 0


def test_a_voyage_too_vast_for_cross_sections_keeps_its_units_and_dangerous_goods(show):
    vessel = {"bays": 60, "rows": 30, "tiers": 20}
    page = show(laid_out([box("0020102", dangerous=True)], vessel=vessel, level=1))
    assert "cross-sections are left out" in texts(page, "main > .notice")[0]
    assert [page.locator(name).count() for name in ("figure", ".unit.on", "table.dangerous")] == [0, 1, 3]


def test_a_long_empty_ship_is_drawn_in_strips_that_hold_every_bay(show):
    page = show(laid_out([], ports=("A", "B"), vessel={"bays": 31, "rows": 1, "tiers": 1}))
    assert [page.locator(name).count() for name in (".plan", ".vacant", "figure")] == [3, 31, 31]


@pytest.mark.parametrize(
    ("media", "width", "least"), [("screen", 1280, 9), ("print", A4_TEXT_WIDTH, 6 * POINT)]
)
def test_a_1150_teu_ship_is_whole_and_legible(show, media, width, least):
    ports = ("Wuhan", "Shanghai")
    boxes = random_boxes(Random(4), ports, 12, 8, 6)
    page = show(
        laid_out(boxes, ports=ports, vessel={"bays": 12, "rows": 8, "tiers": 6}), media=media, width=width
    )
    page.locator("figure").first.scroll_into_view_if_needed()
    drawn = [title.split()[0] for title in texts(page, ".box title")]
    assert sorted(drawn) == sorted(slot for slot, _ in boxes)
    sizes = "all => all.map(text => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a)"
    assert min(page.locator("svg text").evaluate_all(sizes)) >= least
    spills = """all => all.filter(text => {
        const own = text.getBBox(), room = text.parentNode.querySelector('rect').getBBox();
        return own.x < room.x || own.x + own.width > room.x + room.width;
    }).length"""
    assert page.locator(".box text, .unit text").evaluate_all(spills) == 0
    assert page.evaluate("document.documentElement.scrollWidth") == width
