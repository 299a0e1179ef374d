import csv

from hypothesis import given
from hypothesis import strategies as st

from riverstow_coordinator.cli.plan_folder import Labels, PlanFolder
from riverstow_coordinator.cli.terminal import printable
from riverstow_coordinator.statuses import VoyageStatus
from tests.shared.by_hand import by_hand, late_change
from tests.shared.plans import without_stowage

names = st.sampled_from(["v", "V", "v-2", "..", "../v", "a/b", "a b", "长" * 90, "\udcff"]) | st.text(
    max_size=4
)


@given(st.lists(names, max_size=12))
def test_labels_are_distinct_single_path_components(wanted):
    labels = Labels(wanted)
    taken = [labels.take(name) for name in wanted]
    assert len({label.casefold() for label in taken}) == len(wanted)
    assert all(label.strip(".") and "/" not in label and len(label.encode()) < 240 for label in taken)
    # `fetch` labels again what `submit` labelled, and must arrive at the names that `plan` gives.
    assert list(map(Labels().take, taken)) == taken


def test_a_numbered_label_does_not_take_a_later_files_own_name():
    wanted = ["v", "v", "v-2", "航次 7 (b)"]
    assert list(map(Labels(wanted).take, wanted)) == ["v", "v-3", "v-2", "航次 7 (b)"]


def test_a_control_code_in_a_file_name_is_shown_and_not_obeyed():
    assert printable("a\x1b[2Jb\r武汉") == "a\\x1b[2Jb\\r武汉"


def test_cargo_ashore_is_in_the_summary_and_the_exit_code_unless_a_voyage_has_no_plan(tmp_path, capsys):
    folder, codes = PlanFolder(tmp_path), []
    for position, plan in enumerate([by_hand(), late_change(), without_stowage("No room.")]):
        folder.add(VoyageStatus.of_plan(position, f"v{position}", plan), plan)
        codes.append(folder.exit_code)
    folder.summarise()
    assert codes == [0, 3, 1]
    row = list(csv.DictReader((tmp_path / "summary.csv").read_text("utf-8-sig").splitlines()))[1]
    assert [float(row[name]) for name in ("ashore_boxes", "ashore_value", "moved", "removed")] == [1, 2, 1, 2]
    assert "LEFT ASHORE: 1 box, on 1 voyage." in capsys.readouterr().out
