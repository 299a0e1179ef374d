from importlib import import_module
from pathlib import Path

from tests.released.surface import PUBLIC_MODULES, surface

HERE = Path(__file__).parent


def test_nothing_that_a_release_offered_has_gone(stage):
    """The records stand for programs that users have written: never regenerate one."""
    stage.start_redis()
    stage.start_coordinator()
    released = {line for record in HERE.glob("surface-*.txt") for line in record.read_text().splitlines()}
    assert "command plan --time-limit" in released
    assert sorted(released - surface(stage.url)) == []


def test_the_api_page_names_all_that_is_public():
    page = (HERE.parents[1] / "docs" / "api.md").read_text()
    names = [name for module in PUBLIC_MODULES for name in (module, *import_module(module).__all__)]
    assert [name for name in names if f"`{name}`" not in page] == []
