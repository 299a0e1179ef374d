from typer.testing import CliRunner

from riverstow import read_plan, verify, write_plan, write_voyage
from riverstow_coordinator.cli.main import app
from tests.shared.by_hand import pontoon
from tests.shared.plans import box, laid_out


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def test_an_edited_slot_list_is_judged_and_only_a_valid_one_can_be_exported(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    night = laid_out([box("0020002", id="A"), box("0020102", id="B")])
    write_voyage(night.voyage, "v17.json")
    write_plan(night, "v17.plan.json")

    (tmp_path / "slots.csv").write_text("id;slot\nA;20002\nB;20004\n")
    valid = run("check", "v17.json", "slots.csv", "--keep", "v17.plan.json")
    assert valid.exit_code == 0 and "slots.csv: valid: level 3" in valid.stdout and "Nanjing" in valid.stdout
    assert verify(read_plan("checked/v17.plan.json")) == []
    changes = (tmp_path / "checked" / "v17.changes.csv").read_bytes()
    assert b"moved,B,Chongqing,Shanghai,40,10000,0020102,0020004" in changes
    assert run("export", "checked/v17.plan.json", "--format", "changes").exit_code == 0
    assert (tmp_path / "v17.changes.csv").read_bytes() == changes

    (tmp_path / "slots.csv").write_text("id;slot\nA;20002\nB;20006\n")
    broken = run("check", "v17.json", "slots.csv")
    assert broken.exit_code == 1 and "slots.csv: support: B in 0020006 floats" in broken.stdout
    assert [file.name for file in (tmp_path / "checked").iterdir()] == ["v17.plan.json"]
    assert run("export", "checked/v17.plan.json", "--format", "csv").exit_code == 1


def test_a_nights_gauges_decide_the_ballast_and_the_terminal_names_the_bridge(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tank = {"name": "middle", "capacity_t": 100, "x_m": 0, "y_m": 0, "height_m": 0.2}
    bridge = {"name": "Old bridge", "gauge": "Kaub", "clearance_m": 2.2, "at_reading_m": 1}
    plan = pontoon(box("0020002", id="A"), vessel={"tanks": [tank]}, bridges=[bridge], gauges={"Kaub": 1})
    write_voyage(plan.voyage, "v.json")
    (tmp_path / "slots.csv").write_text("id;slot\nA;20002\n")
    (tmp_path / "gauges.csv").write_text("Gauge;Reading (cm)\nKaub;115\nEmmerich;200\n")
    assert "BALLAST" not in run("check", "v.json", "slots.csv").stdout
    risen = run("check", "v.json", "slots.csv", "--gauges", "gauges.csv")
    assert risen.exit_code == 0 and "BALLAST  Chongqing: Full: middle (100 t)." in risen.stdout
    assert "Leaving Chongqing, the air draught may be 2.05 m (Old bridge)." in risen.stdout
