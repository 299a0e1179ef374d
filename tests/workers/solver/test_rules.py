"""Each rule changes the plan: with it the optimum is the second figure, and without it the first."""

import pytest

from riverstow import Vessel, departures
from tests.shared.voyages import row, stability, voyage_of
from tests.workers.solver.solving import hard_case, planned, solved

LONG, SHORT = row(0, 1, 40, 20), row(0, 1, 20, 20)
TWO = {**LONG, "count": 2}
FLAMMABLE, OXIDISER = {**LONG, "imdg_class": "3"}, {**LONG, "imdg_class": "5.1"}
EVERY_STACK = [{"bay": bay, "row": number} for bay in (2, 6, 10) for number in (2, 1)]


def stacks(**fields):
    return [{**stack, **fields} for stack in EVERY_STACK]


def afloat(leg=None, book=None, **limits):
    """A pontoon that draws 1 m empty and 2 m with 100 t."""
    keys = "displacement_t", "draught_m", "km_m", "lcb_m", "lcf_m", "mct_tm_per_cm"
    table = [dict(zip(keys, one, strict=True)) for one in ((100, 1, 9, 0, 0, 10), (300, 3, 9, 0, 0, 10))]
    hull = {"length_m": 40, "row_pitch_m": 2.5, "lightship_lcg_m": 0, "bay_centres_m": [13, 4, -13]}
    return {
        "stability": stability(9) | (book or {}),
        "hull": {**hull, "hydrostatics": table, **limits},
        "legs": [{"from": "Chongqing", **(leg or {})}],
    }


def free_surface(tm):
    return [{"weight_t": 0, "height_m": 1, "free_surface_tm": tm}]


TIGHT = {"permissible_kg": [[100, 1.7], [400, 1.7]]}
RULES = {
    "ship_heel": ([TWO], {}, [TWO], {"max_ship_heel_difference_t": 39}),
    "column_weight": ([TWO], {}, [TWO], {"twenty_ft_weight_t": 19}),
    "trim_of_a_leg": (
        [TWO],
        {},
        [TWO],
        {"legs": [{"from": "Chongqing", "min_trim_difference_t": 20, "max_trim_difference_t": 20}]},
    ),
    "kg_margin": ([TWO], afloat(book=TIGHT), [TWO], afloat(book=TIGHT | {"kg_margin_m": 0.15})),
    "box_centre": ([TWO], afloat(book=TIGHT), [TWO], afloat(book=TIGHT | {"box_centre": 0.7})),
    "free_surface": ([TWO], afloat(book=TIGHT), [TWO], afloat({"weights": free_surface(20)}, TIGHT)),
    "gm": ([TWO], afloat(), [TWO], afloat({"weights": free_surface(1050)})),
    "list": ([TWO], afloat(), [TWO], afloat(max_list_deg=1)),
    "hull_trim": ([TWO], afloat(), [TWO], afloat(min_trim_m=-0.1, max_trim_m=0.1)),
    "draught": ([TWO], afloat(), [TWO], afloat({"max_draught_m": 1.45})),
    "air_draught": ([TWO], afloat(), [TWO], afloat({"max_air_draught_m": 4})),
    "top_only": ([TWO], {}, [{**TWO, "top_only": True}], {}),
    "over_height": (
        [TWO],
        {"legs": [{"from": "Chongqing", "max_stack_height_m": 5.3}]},
        [LONG, {**LONG, "over_height_m": 0.2}],
        {"legs": [{"from": "Chongqing", "max_stack_height_m": 5.3}]},
    ),
    "half_bay": ([{**SHORT, "count": 4}], {}, [{**SHORT, "count": 4}], {"half_bays": [1, 5, 11]}),
    "segregation": ([FLAMMABLE, FLAMMABLE], {}, [FLAMMABLE, OXIDISER], {}),
    "reefer_distance": (
        [FLAMMABLE, LONG],
        {},
        [FLAMMABLE, {**LONG, "reefer": True}],
        {"stacks": stacks(reefer_plugs=1)},
    ),
    "pin": ([TWO], {}, [{**LONG, "pin": "0020102"}, {**LONG, "pin": "0060102"}], {}),
}


@pytest.mark.parametrize("level", [2, 3])
@pytest.mark.parametrize("rule", RULES)
def test_a_rule_takes_a_second_stack(rule, level):
    cargo, ship, cargo_with_it, ship_with_it = RULES[rule]
    without = solved(voyage_of(*cargo, ports=2, bays=3, **ship), level)
    with_it = solved(voyage_of(*cargo_with_it, ports=2, bays=3, **ship_with_it), level)
    assert [(one.status, one.cost) for one in (without, with_it)] == [("optimal", 1), ("optimal", 2)]


def slots(plan):
    return {box.id: box.slot for box in plan.containers}


def test_a_45_ft_box_stands_on_a_lighter_one_where_its_stack_says_so():
    cargo = row(0, 1, 45, 30, id="LONG"), row(0, 1, 40, 4, id="LIGHT")
    plan = planned(voyage_of(*cargo, stacks=[{"bay": 6, "row": 1, "forty_five_from_tier": 4}]))
    assert slots(plan) == {"LIGHT": "0060102", "LONG": "0060104"}


def test_classes_that_need_a_bulkhead_go_to_different_holds():
    cargo = {**FLAMMABLE, "id": "A"}, {**LONG, "imdg_class": "6.2", "id": "B"}
    plan = planned(voyage_of(*cargo, bays=4, rows=3, bulkheads_after=[2]))
    assert sorted(int(slot[:3]) > 2 for slot in slots(plan).values()) == [False, True]


def test_segregation_can_be_turned_off():
    assert solved(voyage_of(FLAMMABLE, OXIDISER, ports=2, bays=3), 2, segregation="off").cost == 1


def refitted(voyage, **fields):
    vessel = Vessel.model_validate(voyage.vessel.model_dump() | fields)
    return voyage.model_copy(update={"vessel": vessel})


def test_dangerous_goods_stay_out_of_barred_stacks():
    barred = [{"bay": bay, "row": number, "dangerous": False} for bay in (2, 10, 14) for number in (2, 1)]
    plan = planned(refitted(hard_case("dangerous-in-end-bay"), stacks=barred))
    assert {box.slot[:3] for box in plan.containers if box.imdg_class} == {"006"}


def test_one_heavy_box_needs_a_hull_in_place_of_the_tonne_limits():
    voyage = hard_case("one-box-infeasible")
    assert "With a hull in place of its limits in tonnes" in planned(voyage).reason
    ship = afloat(max_list_deg=2)
    hull = ship["hull"] | {"bay_centres_m": [30, 18, 6, -6, -18, -30]}
    voyage = refitted(voyage, hull=hull, stability=ship["stability"], max_heel_difference_t=None)
    assert abs(departures(planned(voyage))[0].afloat.list_deg) <= 2


def test_a_light_leg_can_have_its_own_trim_range():
    voyage = hard_case("trim-on-light-leg")
    assert planned(voyage).status == "infeasible"
    data = voyage.model_dump() | {"legs": [{"from": "B", "max_trim_difference_t": 0}]}
    assert planned(type(voyage).model_validate(data)).status == "optimal"
