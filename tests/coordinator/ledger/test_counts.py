"""The triggers keep each batch's figures equal to those of its voyages."""

from math import inf

from riverstow import Options
from riverstow_coordinator.ledger.batches import BatchTable, batch_status
from riverstow_coordinator.ledger.connection import open_ledger
from riverstow_coordinator.ledger.voyages import Entry, Rank, VoyageTable
from riverstow_coordinator.statuses import VoyageStatus


def test_cargo_ashore_is_summed_as_plans_improve_and_is_listed_after_voyages_without_a_plan(tmp_path):
    ledger = open_ledger(tmp_path / "ledger.sqlite", durable=False)
    batches, voyages = BatchTable(ledger), VoyageTable(ledger)
    batch = batches.add(None, Options(leave_ashore=True), 0, None, None)
    some_ashore = {"status": "running", "ashore_boxes": 9, "ashore_value": 0.7}
    histories = {
        "plain": [{"status": "optimal"}],
        "warned": [{"status": "optimal", "warnings": "Heavy on empties."}],
        "all aboard at last": [some_ashore, {"status": "optimal"}],
        "improving": [some_ashore, some_ashore | {"ashore_boxes": 2, "ashore_value": 0.1}],
        "short": [{"status": "optimal", "ashore_boxes": 1, "ashore_value": 0.2}],
        "hopeless": [{"status": "infeasible"}],
    }
    for position, (label, history) in enumerate(histories.items()):
        status = VoyageStatus(position=position, label=label, name=label, boxes=20)
        voyage = voyages.add(
            batch["number"], position, Entry(label, label, 20, None, 4, b"", b""), Rank(0, 2, inf)
        )
        for figures in history:
            voyages.save(voyage, status.model_copy(update=figures), b"", False, 2)

    total = batch_status(batches.by_id(batch["id"]))
    assert (total.ashore_voyages, total.ashore_boxes, total.ashore_value) == (2, 3, 0.3)
    assert total.ashore_note == "LEFT ASHORE: 3 boxes of value 0.3, on 2 of 6 voyages."
    listed = voyages.page(batch["number"], 0, 10, attention_first=True)
    assert [one.label for one in listed if one.needs_attention] == [one.label for one in listed[:4]]
    assert [one.label for one in listed[:4]] == ["hopeless", "improving", "short", "warned"]
    assert (total.needing_attention, listed[2].notes) == (4, "LEFT ASHORE: 1 box of value 0.2.")
