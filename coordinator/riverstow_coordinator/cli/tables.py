"""A plan as the terminal shows it."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from riverstow import Departure, Plan, departures
from riverstow.cargo import Box
from riverstow_coordinator.cli.terminal import counted, percent, printable, say, write
from riverstow_coordinator.statuses import VoyageStatus

_COLOURS = {
    "optimal": "green",
    "infeasible": "red",
    "failed": "red",
    "time_limit": "yellow",
    "dominated": "dim",
}
_MOST_DANGEROUS_LINES = 20


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]], words: Sequence[int]) -> None:
    """`words` are the columns that align left. When piped there are no rules, colours or wrapped lines."""
    on_screen = sys.stdout.isatty()
    table = Table(
        box=box.SIMPLE_HEAD if on_screen else None,
        pad_edge=False,
        show_edge=False,
        collapse_padding=on_screen,
    )
    for index, header in enumerate(headers):
        table.add_column(header, justify="left" if index in words else "right", overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell), style=_COLOURS.get(cell, "")) for cell in row))
    console = Console(force_terminal=on_screen, width=None if on_screen else 2000)
    with console.capture() as captured:
        console.print(table)
    write(sys.stdout, "".join(f"{line.rstrip()}\n" for line in captured.get().splitlines()))


def headline(voyage: VoyageStatus) -> str:
    if voyage.objective is None:
        return f"{voyage.label}: {voyage.status}, no plan. {voyage.notes}".rstrip()
    figures = f"level {voyage.level}, occupancy {percent(voyage.objective)}, gap {percent(voyage.gap)}"
    return f"{voyage.label}: {voyage.status}, {figures}. {voyage.notes}".rstrip()


def print_plan(plan: Plan, status: VoyageStatus, file: Path) -> None:
    voyage = plan.voyage
    route = f"{voyage.ports[0]} to {voyage.ports[-1]}"
    boxes = counted(voyage.box_count, "box", "boxes")
    say(
        f"{voyage.name}: {route}, {boxes} on {voyage.vessel.name}, {plan.rules} rules",
        "",
    )
    _print_levels(plan)
    say(*(f"Level {one.level} failed: {one.reason}" for one in plan.levels if one.status == "failed"), "")
    if plan.has_stowage:
        print_legs(plan)
        say(*_dangerous_goods(plan), "")
    say(headline(status), f"Wrote {file}", "")


def _print_levels(plan: Plan) -> None:
    rows = [
        (
            str(level.level),
            str(level.units_per_bay),
            level.status,
            *map(percent, (level.objective, level.bound, level.gap)),
            f"{level.seconds:.2f} s",
            "winner" if level.level == plan.level else "",
        )
        for level in plan.levels
    ]
    print_table(("Level", "Units/bay", "Status", "Occupancy", "Bound", "Gap", "Time", ""), rows, words=(2, 7))


def print_legs(plan: Plan) -> None:
    voyage = plan.voyage
    dangerous = [row for row in voyage.cargo if row.is_dangerous]
    rows = [
        _leg(departure)
        | (
            {"Dangerous": str(sum(row.count for row in dangerous if leg in voyage.legs_of(row)))}
            if dangerous
            else {}
        )
        for leg, departure in enumerate(departures(plan))
    ]
    print_table(list(rows[0]), [list(row.values()) for row in rows], words=(0,))
    if voyage.vessel.stability:
        say("KG is a planning figure. The ship's approved stability book governs.")


def _leg(departure: Departure) -> dict[str, str]:
    heel, kg, margin = departure.worst_heel_kg, departure.kg_m, departure.kg_margin_m
    cells = {
        "Leaving": departure.port,
        "TEU": f"{departure.teu:,}",
        "Tonnes": f"{departure.cargo_kg / 1000:,.1f}",
        "Units in use": f"{departure.units_in_use}/{departure.unit_count}",
        "Worst heel": "-" if heel is None else f"{heel / 1000:,.1f} t",
        "Trim": f"{departure.trim_kg / 1000:,.1f} t",
    }
    if kg is not None:
        cells |= {
            "KG": f"{float(kg):.2f} m",
            "KG margin": "-" if margin is None else f"{float(margin):.3f} m",
        }
    return cells


def _dangerous_goods(plan: Plan) -> list[str]:
    placed: list[tuple[Box, str]] = [(one, f"slot {one.slot}") for one in plan.containers if one.is_dangerous]
    placed = placed or [
        (row, f"bay {unit.bay} rows {list(unit.rows)}, count {row.count}")
        for unit in plan.units
        for row in unit.cargo
        if row.is_dangerous
    ]
    lines = [
        f"DG  {one.label}{f', class {one.imdg_class}' if one.imdg_class else ''}: {place}"
        for one, place in placed[:_MOST_DANGEROUS_LINES]
    ]
    if (more := len(placed) - len(lines)) > 0:
        lines.append(f"DG  and {more:,} more, which the plan file and the report mark")
    return lines
