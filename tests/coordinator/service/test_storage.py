import pytest

from riverstow import InputError, Options
from tests.coordinator.stage import riverstow, until
from tests.coordinator.voyages import easy


def test_only_batches_that_ended_before_the_retention_period_are_deleted_and_only_if_asked(rig):
    old = rig.submit(*[easy()] * 200)
    recent, unfinished = rig.submit(easy()), rig.submit(easy(), options=Options(level=4))
    for batch, days in ((old, 8), (recent, 6)):
        rig.service.cancel(batch)
        rig.step()
        with rig.ledger:
            rig.ledger.execute(
                "UPDATE batches SET ended_at = ended_at - ? WHERE id = ?", (days * 86_400, batch)
            )
            rig.ledger.execute("UPDATE batches SET submitted_at = 0")
    rig.step()
    assert rig.service.batch(old).has_ended
    used = rig.metric("ledger_used_bytes")

    rig.restart(retention_days=7)
    rig.step()
    assert [one.id for one in rig.service.batches(0, 10, False)[0]] == [unfinished, recent]
    with pytest.raises(InputError, match="there is no batch"):
        rig.plan(old)
    assert rig.metric("ledger_used_bytes") < used / 2


def test_the_retention_period_is_a_setting_of_the_coordinator(stage):
    coordinator = stage.start_coordinator(env={"RIVERSTOW_RETENTION_DAYS": "0.000001"})
    stage.client.cancel(stage.client.submit([easy()]).id)
    until(lambda: coordinator.events("batch expired"))
    assert list(stage.client.batches()) == []
    for days in ("0", "-1", "nan"):
        run = riverstow("coordinator", "--broker", stage.broker, "--retention-days", days, cwd=stage.folder)
        assert (run.returncode, f"--retention-days: {days} should be above 0" in run.stderr) == (2, True)
