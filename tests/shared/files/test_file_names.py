import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from riverstow.files.file_names import safe_name


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("S1P4R1W3-weighed", "S1P4R1W3-weighed"),
        ("重庆 果园港", "重庆_果园港"),
        ("Köln", "Köln"),
        ("../../up", "up"),
        ("C:\\plans\\a?", "C_plans_a"),
        ("--help", "help"),
        ("nul.txt", "_nul.txt"),
        ("Constanta", "Constanta"),
        ("..", "unnamed"),
    ],
)
def test_text_becomes_a_plain_name(text, name):
    assert safe_name(text) == name


@settings(derandomize=True, deadline=None)
@given(st.text(max_size=60) | st.text(alphabet="重./\\ -", min_size=60, max_size=200))
def test_any_text_gives_one_short_visible_path_component(text):
    name = safe_name(text)
    assert 0 < len(name.encode()) <= 100
    assert not set(name) & set("/\\<>:\"|?*\0 $`'") and ".." not in name
    assert name[0] not in ".-" and name[-1] != "."
