"""Asking at the desk how many more boxes fit, in a browser."""

import json

import pytest

from benchmarks.voyage_sets import FOLDER
from riverstow import Plan, read_voyage, verify
from riverstow_coordinator import plan as planned

pytestmark = pytest.mark.long


def test_the_desk_searches_longer_when_the_first_answer_falls_short(planner):
    """The brief search finds too little room on this full ship."""
    plan = planned(read_voyage(FOLDER / "river" / "R6-down-92.json"), workers=1)
    responses = []
    planner.page.on("response", lambda one: one.url.endswith("/room") and responses.append(one))
    planner.open(json.loads(plan.model_dump_json()))
    planner.is_valid()
    planner.step("Room")
    planner.fill({"Gross weight, t": 14})
    planner.press("How many fit?")
    planner.sees("There is room for 9 boxes more.")
    planner.sees("No plan carries more.")
    unsearched, brief, longer = (response.json() for response in responses)
    assert brief["boxes"] < longer["boxes"] and longer["batch"] is None
    assert brief["batch"]["options"]["effort"] > unsearched["batch"]["options"]["effort"]
    fuller = Plan.model_validate_json(planner.download("Download the plan that carries them"))
    assert (len(fuller.containers), verify(fuller)) == (len(plan.containers) + 9, [])
