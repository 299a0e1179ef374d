"""Reloads, closed tabs, second tabs, lost connections and a killed desk, in a browser."""

import psutil
import pytest
from playwright.sync_api import expect

from tests.coordinator.desk.planner import stowed, voyage
from tests.coordinator.stage import is_gone, until

pytestmark = pytest.mark.long


def test_work_and_its_history_survive_a_kill_and_the_page_recovers_by_itself(seat, stage):
    running, planner = stage.start_desk(), seat(stage.url)
    listening = [
        one.laddr.ip for one in psutil.Process(running.pid).net_connections() if one.status == "LISTEN"
    ]
    assert listening == ["127.0.0.1"]
    planner.open(stowed())
    planner.drag(planner.box(0), planner.slot("0010102"))
    planner.stands(0, "0020102")
    planner.is_saved()
    family = running.family()
    running.kill()
    planner.sees("The connection to Riverstow is lost")
    until(lambda: all(map(is_gone, family)))
    planner.drag(planner.box(7), planner.slot("0050102"))
    stage.start_desk()
    planner.stands(7, "0060102")
    expect(planner.page.locator("#connection")).to_be_empty()
    planner.is_saved()

    colleague = seat(stage.url).home()
    colleague.page.get_by_role("link", name="Week 12").click()
    colleague.step("Look and edit")
    colleague.press("Repair")
    colleague.is_valid()
    colleague.stands(7, "0060102")
    colleague.press("Undo", "Undo", "Undo")
    colleague.stands(0, "0020006")


def test_an_edit_in_a_tab_that_is_closed_while_offline_is_saved_by_the_next(planner, seat, desk):
    planner.open(stowed())
    planner.is_valid()
    address = planner.page.url
    planner.page.context.set_offline(True)
    planner.drag(planner.box(0), planner.slot("0010102"))
    planner.sees("The connection to Riverstow is lost")
    planner.page.close()
    planner.page.context.set_offline(False)
    later = seat(desk.url, beside=planner)
    later.page.goto(address)
    later.stands(0, "0020102")


def test_of_two_tabs_the_later_to_save_is_told_and_both_versions_are_kept(planner, seat, desk):
    planner.open(stowed(name="Two tabs"))
    planner.is_valid()
    other = seat(desk.url, beside=planner)
    other.page.goto(planner.page.url)
    other.is_valid()
    planner.drag(planner.box(0), planner.slot("0010102"))
    planner.is_saved()
    other.drag(other.box(0), other.slot("0010202"))
    other.sees("Another tab saved this draft first")
    expect(other.field("Voyage name")).to_have_value("Two tabs (copy)")
    for tab, slot in ((planner, "0020102"), (other, "0020202")):
        tab.page.reload()
        tab.stands(0, slot)


def test_a_coordinators_desk_works_with_the_token_as_its_password(seat, stage):
    stage.start_redis()
    stage.start_coordinator("--token", "s3cret")
    stage.start_worker()
    assert stage.http.get("/desk").status_code == 401
    seat(stage.url, http_credentials={"username": "planner", "password": "s3cret"}).plan(voyage())
