import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.command_reference import PAGE, current_page

ROOT = Path(__file__).parents[1]


def test_the_command_reference_is_current():
    assert PAGE.read_text() == current_page(), "Run: python -m tests.command_reference"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_every_link_within_the_docs_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{path}#{anchor}"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def makes_a_plan(program, script, folder):
    (folder / "examples").symlink_to(ROOT / "examples")
    run = subprocess.run(program, input=script, cwd=folder, capture_output=True, text=True, timeout=600)
    assert run.returncode == 0, run.stdout + run.stderr
    return any(folder.glob("*/*.plan.json"))


@pytest.mark.long
@pytest.mark.parametrize("page", ["README.md", "docs/commands.md", "docs/changes.md", "docs/load-lists.md"])
def test_the_commands_of_a_planners_page_run_as_written(page, tmp_path):
    """All but those that set up the environment in which this test runs."""
    commands = re.sub(r"^(make|\. \.venv).*", "", "".join(blocks(page, "sh")), flags=re.MULTILINE)
    assert makes_a_plan(["sh", "-ex"], f'PATH="{Path(sys.executable).parent}:$PATH"\n{commands}', tmp_path)


@pytest.mark.long
def test_planning_from_python_runs_as_written(tmp_path):
    assert makes_a_plan([sys.executable], blocks("docs/api.md", "python")[0], tmp_path)
