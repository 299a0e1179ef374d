from typer.testing import CliRunner

from riverstow import read_plan, verify, write_plan, write_voyage
from riverstow_coordinator.cli.main import app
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
