from hypothesis import given
from hypothesis import strategies as st

from riverstow_coordinator.cli.plan_folder import Labels
from riverstow_coordinator.cli.terminal import printable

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
