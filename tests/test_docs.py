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


@pytest.mark.long
@pytest.mark.parametrize("page", ["commands.md", "changes.md"])
def test_the_commands_of_a_planners_page_run_as_written(page, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    script = f'PATH="{Path(sys.executable).parent}:$PATH"\n' + "".join(blocks)
    run = subprocess.run(
        ["sh", "-ex"], input=script, cwd=tmp_path, capture_output=True, text=True, timeout=600
    )
    assert run.returncode == 0 and list(tmp_path.glob("*/*.plan.json")), run.stdout + run.stderr
