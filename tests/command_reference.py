"""The table of commands and options in docs/commands.md. `python -m tests.command_reference` rewrites it."""

import re
from itertools import groupby
from pathlib import Path

import typer.main

from riverstow_coordinator.cli.main import app
from tests.released.surface import choices

PAGE = Path(__file__).parents[1] / "docs" / "commands.md"
MARK = "<!-- The rest is written by `python -m tests.command_reference`. -->\n"


def current_page():
    """The page's own text, then the program's. An option that several commands share is described once."""
    lines, described = ["| Command or option | Default | Meaning |", "|---|---|---|"], {}
    for name, command in typer.main.get_command(app).commands.items():
        arguments = [one for one in command.params if one.param_type_name == "argument"]
        shared, rows = {}, []
        for option in (one for one in command.params if one not in arguments):
            first, place = described.setdefault(row := _row(option), (name, len(described)))
            rows += [row] if first == name else []
            shared.setdefault(first, {})[place] = f"`{option.opts[0]}`"
        also = [f"Takes {_runs(flags)} of `{first}`." for first, flags in shared.items() if first != name]
        usage = " ".join([name, *map(_argument, arguments)])
        lines += [_cells(f"**`{usage}`**", "", " ".join([command.help.split("\n\n")[0], *also])), *rows]
    return PAGE.read_text().partition(MARK)[0] + MARK + "\n" + "\n".join(lines) + "\n"


def _runs(flags):
    """From flags by their place in the table: three or more in a row are named by the first and the last."""
    places = groupby(enumerate(sorted(flags)), key=lambda entry: entry[1] - entry[0])
    runs = [[flags[place] for _, place in run] for _, run in places]
    return ", ".join(f"{run[0]} to {run[-1]}" if run[2:] else ", ".join(run) for run in runs)


def _argument(one):
    text = ("|".join(choices(one)) or one.metavar or one.name.upper()) + "..." * (one.nargs == -1)
    return text if one.required else f"[{text}]"


def _row(option):
    meaning, _, stated = (option.help or "").partition("[default: ")
    value = "" if option.is_flag else "|".join(choices(option)) or option.metavar or option.name.upper()
    flags = f"{', '.join([*option.opts, *option.secondary_opts])} {value}".strip()
    default = "" if option.default in (None, "") or option.default is False else f"`{option.default}`"
    variable = f" Also `{option.envvar}`." if option.envvar else ""
    return _cells(
        f"`{flags}`", "required" if option.required else stated.rstrip("]") or default, meaning + variable
    )


def _cells(*cells):
    return "| " + " | ".join(re.sub(r"\s+", " ", cell).strip().replace("|", r"\|") for cell in cells) + " |"


if __name__ == "__main__":
    PAGE.write_text(current_page())
