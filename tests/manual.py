"""The commands of docs/operations.md, so that tests can run them as they are written."""

import re
from pathlib import Path


def commands_under(heading):
    """The shell blocks from this heading to the next."""
    text = (Path(__file__).parents[1] / "docs/operations.md").read_text()
    section = re.search(rf"^#+ {re.escape(heading)}\n(.*?)(?=^##+ |\Z)", text, re.MULTILINE | re.DOTALL)
    return re.findall(r"```sh\n(.*?)```", section[1], re.DOTALL)
