"""The reports and the desk's drawings, in a made-up language that shows up any English that is left."""

import re
from typing import get_args

import pytest

from riverstow.languages import placeholders, speaking, translated
from riverstow.languages.choice import LANGUAGES
from riverstow.model.plan import LevelStatus
from riverstow.model.water_levels import Shoal
from riverstow.outputs.report.calls import port_calls
from riverstow.outputs.report.wording import status
from riverstow.outputs.week_report.page import allocation_page
from riverstow.report import render_allocation, render_report
from riverstow.verifier import is_measurable
from riverstow.verifier.lifts import replayed_order
from riverstow_coordinator.service.desk.drawing import View, drawn, drawn_ship, drawn_step
from tests.shared.outputs.report.pseudo_language import pseudo_catalogue, seen_texts
from tests.shared.outputs.report.samples import PLANS, WEEKS, book_ship
from tests.shared.outputs.report.test_printing import A4_TEXT_WIDTH
from tests.shared.plans import box, laid_out, real_ship, with_a_floating_box

A4_LANDSCAPE_WIDTH = 1032
CODES = r"TEU|UN|HC|I{2,3}|t|m|[A-Z]|^[A-Z]{3}U$|^[a-z_]+(?=: )"
"""These are the same in every language. The last are a port's letter, a box's owner and a broken rule."""
NAMES = {"name", "id", "ports", "call_sign", "iso_code", "loaded_at", "gauge", "pin"}
NAMES |= {"booking", "customer", "operator", "seal"}


@pytest.fixture
def made_up(monkeypatch):
    monkeypatch.setattr(placeholders, "catalogue", pseudo_catalogue)
    with speaking("de"):
        yield


def names_in(data, key=""):
    """Yields the user's own words in a voyage or a line."""
    if isinstance(data, dict):
        yield from (name for key, one in data.items() for name in names_in(one, key))
    elif isinstance(data, list | tuple):
        yield from (name for one in data for name in names_in(one, key))
    elif isinstance(data, str) and key in NAMES:
        yield data


def english_in(pages, *records):
    """Returns the texts that have an English letter outside names, codes and commands."""
    names = {name for record in records for name in names_in(record.model_dump())}
    longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    allowed = re.compile(rf"(?<![A-Za-z])({longest_first}|{CODES})(?![A-Za-z])")
    texts = {text for page in pages for text in seen_texts(re.sub("<code>.*?</code>", "", page))}
    return sorted(text for text in texts if re.search("[A-Za-z]", allowed.sub("", text)))


def desk_drawings(plan):
    calls, order = port_calls(plan), replayed_order(plan)
    views = [view for view in get_args(View.model_fields["view"].annotation) if view != "lifts"]
    yield drawn_ship(plan.voyage.vessel)
    yield from (drawn(plan, call, View(view=view)) for call in calls[:2] for view in views)
    yield from (
        drawn_step(plan, calls, order, index, min(1, len(order.calls[index].steps))) for index in (0, 1)
    )


def pages_of(plan):
    yield render_report(plan)
    if plan.rules == "loadable" and plan.voyage.vessel.teu < 1000:
        ports = plan.voyage.ports
        yield from (render_report(plan, call=port) for port in (*ports[:2], ports[-1]))
        yield from desk_drawings(plan) if is_measurable(plan) else ()


@pytest.mark.long
@pytest.mark.parametrize("sample", PLANS)
def test_a_plan_shows_no_english(made_up, sample):
    plan = PLANS[sample]()
    assert english_in(pages_of(plan), plan.voyage) == []


@pytest.mark.long
@pytest.mark.parametrize("sample", WEEKS)
def test_a_week_shows_no_english(made_up, sample):
    allocation, plans = WEEKS[sample]()
    pages = render_allocation(allocation, plans), allocation_page(allocation, plans, [], at_the_desk=True)
    assert english_in(pages, allocation.line, *(plan.voyage for plan in plans.values())) == []


def test_english_is_found_in_text_tooltips_labels_and_margins():
    plan = with_a_floating_box()
    found = "\n".join(english_in([render_report(plan)], plan.voyage))
    for words in ("Legs", "40 ft, 10 t, from Chongqing", "Storage units leaving Wuhan", "NOT VALID. Do not"):
        assert words in found


def test_every_status_has_its_words():
    assert all(status(code) == code.replace("_", " ") for code in get_args(LevelStatus))


@pytest.mark.parametrize(
    ("language", "tag", "figure"),
    [("en", "en", "2.144 m"), ("zh", "zh-Hans", "2.144 m"), ("de", "de", "2,144 m"), ("nl", "nl", "2,144 m")],
)
def test_a_page_names_its_language_and_writes_figures_in_it(language, tag, figure):
    page = render_report(real_ship(), language=language)
    assert f'<html lang="{tag}">' in page and f"<dd>{figure}</dd>" in page


@pytest.mark.long
def test_coordinates_and_data_attributes_are_the_same_in_every_language(made_up):
    def attributes():
        week = render_allocation(*WEEKS["convoy"]())
        found = re.findall(r' ([\w-]+)="([^"]*)"', "".join([*pages_of(book_ship()), week]))
        return [one for one in found if one[0] not in ("lang", "aria-label", "textLength", "lengthAdjust")]

    in_german = attributes()
    with speaking("en"):
        assert attributes() == in_german


@pytest.mark.long
def test_no_figure_keeps_its_english_decimal_point(made_up):
    pages = [
        *pages_of(book_ship()),
        *pages_of(PLANS["special boxes"]()),
        render_allocation(*WEEKS["convoy"]()),
    ]
    texts = {re.sub(r"\d\d\.\d\d\.\d{4}", "", text) for page in pages for text in seen_texts(page)}
    assert [text for text in texts if re.search(r"\d\.\d\d?(?!\d)|\b0\.\d", text)] == []


@pytest.mark.long
@pytest.mark.parametrize(("media", "width"), [("screen", 1280), ("print", A4_TEXT_WIDTH)])
@pytest.mark.parametrize("call", [None, "Chongqing"])
@pytest.mark.parametrize("plan", [book_ship, real_ship])
def test_longer_words_fit(made_up, show, plan, call, media, width):
    page = show(plan(), call=call, media=media, width=width)
    beyond_its_drawing = """all => all.filter(text => {
        const own = text.getBoundingClientRect(), room = text.closest('svg').getBoundingClientRect();
        return own.left < room.left - 1 || own.right > room.right + 1;
    }).map(text => text.textContent)"""
    on_two_lines = """all => all.filter(cell => {
        const words = document.createRange();
        words.selectNodeContents(cell);
        return words.getClientRects().length > 1;
    }).map(cell => cell.textContent)"""
    assert page.locator("svg text").evaluate_all(beyond_its_drawing) == []
    assert page.locator(".lifts li > :not(small, :has(*))").evaluate_all(on_two_lines) == []
    assert page.evaluate("document.documentElement.scrollWidth") == width


@pytest.mark.long
@pytest.mark.parametrize(
    ("media", "width"), [("screen", 1024), ("screen", 1201), ("print", A4_LANDSCAPE_WIDTH)]
)
def test_a_convoy_fits_the_page_in_every_language(browser, media, width):
    page = browser.new_page(viewport={"width": width, "height": 900})
    page.emulate_media(media=media)
    beyond_the_edge = "all => all.map(table => table.offsetWidth - table.parentElement.clientWidth)"
    for language in LANGUAGES:
        page.set_content(render_allocation(*WEEKS["convoy"](), language=language))
        assert max(page.locator("table").evaluate_all(beyond_the_edge)) <= 1, language


@pytest.mark.long
def test_a_translation_and_the_names_in_it_stay_text(monkeypatch):
    markup, name = '"></style><img src=x>', "<b>A & B</b>"

    def catalogue(language, domain):
        return {key: text + markup for key, text in pseudo_catalogue(language, domain).items()}

    monkeypatch.setattr(placeholders, "catalogue", catalogue)
    valid = laid_out([box("0020002")], name=name)
    with speaking("de"):
        pages = [*pages_of(book_ship()), *pages_of(valid.model_copy(update={"containers": ()}))]
    assert not any("<img" in page or name in page or "&amp;amp;" in page for page in pages)
    assert all(any(markup in text for text in seen_texts(page)) for page in pages if "<li>" in page)
    assert "<code>riverstow room</code>" in pages[0]


def test_a_shoals_rule_has_the_languages_decimal_mark():
    limit = Shoal(gauge="Kaub", plus_m=1.12, name="Jungferngrund").limit(1.3)
    with speaking("de"):
        assert translated(str(limit)) == "2,42 m (Jungferngrund, Kaub + 1,12 m)"
    assert str(limit) == "2.42 m (Jungferngrund, Kaub + 1.12 m)"
