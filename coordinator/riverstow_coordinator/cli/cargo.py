"""`riverstow cargo`."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated

import typer

from riverstow import Cargo, InputError, read_voyage
from riverstow.fields import tonnes_text
from riverstow.files.json_file import holds_json_object, read_bytes
from riverstow.limits import MAX_VOYAGE_BYTES
from riverstow.loadlists.account import Account
from riverstow.loadlists.reading import open_load_list
from riverstow.loadlists.remarks import boxes
from riverstow_coordinator.cli.list_options import ListOptions
from riverstow_coordinator.cli.option_groups import with_option_groups
from riverstow_coordinator.cli.terminal import complain

app = typer.Typer()


@app.command()
@with_option_groups
def cargo(
    file: Annotated[
        Path,
        typer.Argument(help="A CSV file, a workbook, an EDI message or a voyage.", metavar="FILE"),
    ],
    options: ListOptions,
    explain: Annotated[
        bool, typer.Option("--explain", help="Also say on stderr what became of each cell or segment.")
    ] = False,
) -> None:
    """Print a load list as a JSON array of cargo rows, and on stderr how it was understood."""
    settings = options.settings()
    try:
        content = read_bytes(file, MAX_VOYAGE_BYTES)
    except InputError as error:
        raise error.within(file) from None
    warnings: list[str] = []
    if holds_json_object(content):
        rows, account = read_voyage(file, settings=settings, warn=warnings.append).cargo, ["format: voyage"]
    else:
        whole = Account()
        try:
            found = open_load_list(file, settings, content, whole).complete()
        finally:
            complain(*whole.lines() if explain else ())
        rows, account, warnings = found.cargo, [*found.account], [*found.warnings]
    lines = ",\n".join(f"  {row.model_dump_json()}" for row in rows)
    # JSON is UTF-8 whatever the terminal's locale.
    sys.stdout.buffer.write((f"[\n{lines}\n]\n" if rows else "[]\n").encode())
    sys.stdout.buffer.flush()
    warnings += (f"{file}: {warning}" for warning in _for_the_planner(rows))
    complain(*account, _totals(rows), *(f"warning: {warning}" for warning in warnings))


def _totals(rows: Sequence[Cargo]) -> str:
    count, teu = sum(row.count for row in rows), sum(row.count * row.teu for row in rows)
    parts = [boxes(count), f"{teu:,} TEU", tonnes_text(sum(row.count * row.kg for row in rows))]
    for field, name in (("high_cube", "high cube"), ("reefer", "needing a plug"), ("empty", "empty")):
        if marked := sum(row.count for row in rows if getattr(row, field)):
            parts.append(f"{marked:,} {name}")
    return f"read: {'; '.join(parts)}"


def _for_the_planner(rows: Sequence[Cargo]) -> Iterator[str]:
    if dangerous := sum(row.count for row in rows if row.is_dangerous):
        yield f"{boxes(dangerous)} with dangerous goods. Segregation is checked by plan, not here."
    beyond = (
        row
        for row in rows
        if row.length_ft not in (20, 40, 45) or (row.out_of_gauge and not row.over_height_m)
    )
    if refused := sum(row.count for row in beyond):
        yield (
            f"{boxes(refused)} cannot be planned: out of gauge other than by a known over-height, "
            "or not 20, 40 or 45 ft long."
        )
