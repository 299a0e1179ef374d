import pytest
from hypothesis import given
from hypothesis import strategies as st

from riverstow import InputError, generate_voyage
from riverstow.generator import PAPER_DESIGNS


def test_the_paper_has_36_designs():
    assert len(set(PAPER_DESIGNS)) == 36


def test_the_seed_decides_the_voyage():
    assert generate_voyage("S2P4R1W2", seed=1) == generate_voyage("S2P4R1W2", seed=1)
    assert generate_voyage("S2P4R1W2", seed=1) != generate_voyage("S2P4R1W2", seed=2)


@given(st.sampled_from(PAPER_DESIGNS), st.integers(0, 1000), st.floats(0.1, 1))
def test_each_port_tops_the_ship_up_to_the_fill(design, seed, fill):
    voyage = generate_voyage(design, seed=seed, fill=fill)
    for leg in range(voyage.leg_count):
        teu = sum(row.teu * row.count for row in voyage.cargo if leg in voyage.legs_of(row))
        assert 0 <= fill * voyage.vessel.teu - teu < 2.001


def test_the_design_sets_the_mix_of_lengths_and_weights():
    voyage = generate_voyage("S5P10R2W1")
    twenties = sum(row.count for row in voyage.cargo if row.length_ft == 20)
    light = sum(row.count for row in voyage.cargo if row.weight_t <= 10)
    assert twenties / voyage.box_count == pytest.approx(0.7, abs=0.03)
    assert light / voyage.box_count == pytest.approx(0.6, abs=0.03)


def test_weighed_boxes_have_weights_of_their_own():
    voyage = generate_voyage("S1P4R1W1", weighed=True)
    assert len({row.weight_t for row in voyage.cargo}) > 0.9 * voyage.box_count


@pytest.mark.parametrize("design", ["S9P4R1W1", "S1P1R1W1", "S1P99R1W1", "yangtze"])
def test_an_unknown_design_is_refused(design):
    with pytest.raises(InputError, match=design):
        generate_voyage(design)
