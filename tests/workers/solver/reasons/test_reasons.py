"""A voyage with no plan says why, with the numbers."""

import pytest

from tests.shared.voyages import row, stability, voyage_of
from tests.workers.solver.solving import planned, solved

FORTY = row(0, 1, 40, 20)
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
            voyage_of({**FORTY, "reefer": True}, row(0, 2, 40, 9, reefer=True), stacks=PLUGS),
            "reefers: 2, plugs: 12, stacks with plugs: 1",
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


def test_the_paper_rules_count_stacks_too():
    voyage = voyage_of({**FORTY, "count": 196}, bays=6, rows=5, tiers=4)
    assert "needs 49 stacks and the ship has 30" in planned(voyage, rules="paper").reason


def test_a_coarse_level_says_that_it_has_too_few_units():
    result = solved(voyage_of(FORTY, row(0, 2, 40, 20), bays=1), 1)
    assert "needs 2 storage units at level 1 and the ship has 1" in result.reason
