"""A voyage with no plan says why, with the numbers."""

import pytest

from tests.shared.voyages import row, stability, voyage_of
from tests.workers.solver.solving import planned, solved

FORTY = row(0, 1, 40, 20)
HIGH_45 = [{"bay": 2, "row": 1, "forty_five_from_tier": 4}]
PLUGS = [{"bay": 2, "row": 1, "reefer_plugs": 12}]


@pytest.mark.parametrize(
    ("voyage", "words"),
    [
        (
            voyage_of({**FORTY, "count": 196}, bays=6, rows=5, tiers=4),
            "Leaving Chongqing needs 49 stacks and the ship has 30.",
        ),
        (voyage_of(row(0, 1, 40, 101, id="ABCU1234560")), "100 t, too little for ABCU1234560"),
        (
            voyage_of(row(1, 2, 20, 7, count=14, reefer=True), stacks=PLUGS),
            "14 reefers leaving Wuhan and 12 plugs",
        ),
        (
            voyage_of(row(0, 1, 20, 3, count=27)),
            "27 TEU and the ship holds 24. That is 3 TEU too much. With --leave-ashore",
        ),
        (
            voyage_of({**FORTY, "imdg_class": "3"}, {**FORTY, "imdg_class": "1.1"}),
            "classes 1.1 and 3 need a bulkhead between them and the ship has one hold",
        ),
        (
            voyage_of({**FORTY, "imdg_class": "3"}, {**FORTY, "imdg_class": "5.1"}),
            "no stowage meets the segregation of dangerous goods (boxes: 2, classes: 3, 5.1, reefers: 0)",
        ),
        (
            voyage_of({**FORTY, "top_only": True, "count": 5}),
            "10 TEU are top only or over height, and the ship has 8",
        ),
        (
            voyage_of(row(0, 1, 45, 9, count=3), stacks=[{"bay": 2, "row": 1, "forty_five_from_tier": 4}]),
            "3 45 ft boxes and 2 slots for them",
        ),
        (
            voyage_of(row(0, 2, 45, 9), FORTY, row(1, 2, 40, 20), stacks=HIGH_45),
            "45 ft box from Chongqing to Nanjing needs 2 TEU beneath it all the way, and only 0 are",
        ),
        (voyage_of(row(0, 1, 20, 30), twenty_ft_weight_t=29), "the limit of 29 t on a 20 ft column"),
        (voyage_of(FORTY, max_ship_heel_difference_t=19), "the whole ship's heel limit of 19 t"),
        (
            voyage_of({**FORTY, "pin": "0020104"}),
            "the pins (40 ft box of 20 t from Chongqing to Wuhan in 0020104)",
        ),
        (
            voyage_of(FORTY, legs=[{"from": "Chongqing", "max_cargo_t": 19}]),
            "weighs 20 t and the draught allows 19 t",
        ),
        (
            voyage_of({**FORTY, "count": 5}, legs=[{"from": "Chongqing", "max_stack_height_m": 5}]),
            "needs 5 stacks and the ship has 4. The bridges after Chongqing keep stacks to 5 m.",
        ),
        (
            voyage_of({**FORTY, "high_cube": True}, legs=[{"from": "Chongqing", "max_stack_height_m": 2.7}]),
            "allow 2.7 m and a single box is 2.896 m high",
        ),
        (voyage_of(FORTY, stability=stability(1.1)), "KG is at least 1.133 m, and 1.100 m is permissible"),
        (voyage_of(row(0, 1, 40, 80, count=4), stability=stability(9)), "420 t, outside the stability table"),
        (voyage_of({**FORTY, "slot": "0020102", "reefer": True}), "bay 2 row 1 has 1 reefer and 0 plugs"),
        (
            voyage_of(FORTY, row(0, 1, 20, 0.5), max_heel_difference_t=19),
            "The cargo fits, but no stowage meets the heel limit of 19 t",
        ),
        (
            voyage_of(FORTY, row(0, 1, 20, 0.5), min_trim_difference_t=0, max_trim_difference_t=19),
            "The cargo fits, but no stowage meets the trim limits of 0 t to 19 t",
        ),
        (
            voyage_of({**FORTY, "count": 41}, bays=6, rows=6, max_heel_difference_t=19),
            "the sides of some bay differ by at least 20 t, and the limit is 19 t",
        ),
        (
            voyage_of(
                {**FORTY, "count": 41}, bays=6, rows=6, min_trim_difference_t=0, max_trim_difference_t=19
            ),
            "no nearer the limits of 0 t to 19 t than -20 t or 20 t",
        ),
        (voyage_of(FORTY, min_trim_difference_t=21), "aft minus fore weight is at most 20 t"),
    ],
)
def test_the_reason_names_the_limit(voyage, words):
    plan = planned(voyage)
    assert plan.status == "infeasible"
    assert words in plan.reason


def test_two_destinations_share_the_only_stack_with_plugs_unless_that_is_ruled_out():
    voyage = voyage_of({**FORTY, "reefer": True}, row(0, 2, 40, 9, reefer=True), stacks=PLUGS)
    assert "reefers: 2, plugs: 12, stacks with plugs: 1" in planned(voyage, sharing="never").reason
    assert planned(voyage).shares_stacks


def test_boxes_that_must_be_loaded_and_do_not_fit_leave_no_plan():
    plan = planned(voyage_of(row(0, 1, 20, 3, count=25, must_load=True), FORTY), leave_ashore=True)
    assert plan.status == "infeasible"
    assert "must be loaded do not fit" in plan.reason
    assert "1 TEU too much" in plan.reason


def test_the_paper_rules_count_stacks_too():
    voyage = voyage_of({**FORTY, "count": 196}, bays=6, rows=5, tiers=4)
    assert "needs 49 stacks and the ship has 30" in planned(voyage, rules="paper").reason


def test_a_coarse_level_says_that_it_has_too_few_units():
    result = solved(voyage_of(FORTY, row(0, 2, 40, 20), bays=1), 1)
    assert "needs 2 storage units at level 1 and the ship has 1" in result.reason


def test_a_restow_gives_a_45_ft_box_another_to_stand_on():
    voyage = voyage_of(row(0, 2, 45, 9), FORTY, row(1, 2, 40, 20), stacks=HIGH_45)
    plan = planned(voyage, restows=1, gap=0.99)
    assert (plan.restows.count, plan.restows.bound) == (1, 1)
