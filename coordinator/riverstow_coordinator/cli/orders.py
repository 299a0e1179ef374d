"""`riverstow orders`."""

from collections.abc import Sequence
from dataclasses import replace
from math import factorial
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from riverstow import InputError, Options, Plan, Restows, Voyage, call_orders
from riverstow.fields import counted
from riverstow.limits import MAX_RESTOWS
from riverstow.loadlists.port_names import Route
from riverstow_coordinator.admission import admit
from riverstow_coordinator.cli.option_groups import with_option_groups
from riverstow_coordinator.cli.plan import Workers
from riverstow_coordinator.cli.plan_folder import Labels, PlanFolder
from riverstow_coordinator.cli.plan_options import Out, PlanOptions
from riverstow_coordinator.cli.sources import SourceOptions, read_source
from riverstow_coordinator.cli.stop_signals import stop_requests
from riverstow_coordinator.cli.terminal import complain, percent, say
from riverstow_coordinator.cores import usable_cores
from riverstow_coordinator.embedded.processes import Processes

app = typer.Typer()


@app.command()
@with_option_groups
def orders(
    *,
    path: Annotated[Path, Argument(metavar="VOYAGE", help="A voyage file or a load list.", readable=False)],
    calls: Annotated[str, Option(metavar="A,B,C", help="The calls that may change places: 2 to 6.")],
    out: Out = Path("orders"),
    planning: PlanOptions,
    workers: Workers = None,
    reading: SourceOptions,
) -> None:
    """Compare orders of calls by their fewest restows.

    Every order is planned, as one batch, with as many restows as it needs unless --restows says otherwise.
    """
    options = replace(
        planning, restows=MAX_RESTOWS if planning.restows is None else planning.restows
    ).checked()
    voyage = read_source(path, reading, leave_ashore=options.leave_ashore, restows=bool(options.restows))
    route = Route(voyage.ports, voyage.locodes)
    named = [route.name(call.strip()) for call in calls.strip(" ,").split(",")]
    if limited := [leg.origin for leg in voyage.legs if leg.origin in named]:
        complain(f"warning: a leg's limits follow the port that it leaves: see {', '.join(limited)}.")
    possible = call_orders(voyage, named)
    if left_out := factorial(len(named)) - len(possible):
        complain(f"Left out: {counted(left_out, 'order')} in which some cargo could not travel as booked.")
    voyages = _admitted(path, possible, options)
    folder = PlanFolder(out)
    plans = _planned(voyages, options, folder, workers or usable_cores())
    _print_orders(plans, named, voyage)
    folder.summarise()
    planned = [plan for plan in plans.values() if plan.has_stowage]
    raise typer.Exit(1 if not planned else 3 if all(plan.left_ashore for plan in planned) else 0)


def _admitted(path: Path, voyages: Sequence[Voyage], options: Options) -> dict[str, Voyage]:
    """By label. An order that is refused is named and passed over, unless all are."""
    stem, admitted, refused = Labels().take(path.stem), {}, []
    for number, voyage in enumerate(voyages, 1):
        try:
            admit(voyage, options)
            admitted[f"{stem}-{number:0{len(str(len(voyages)))}}"] = voyage
        except InputError as error:
            refused.append(f"{path}: in the order {', '.join(voyage.ports)}: {error.problems[0]}")
    if not admitted:
        raise InputError(refused[0])
    complain(*(f"warning: {problem}" for problem in refused))
    return admitted


def _planned(voyages: dict[str, Voyage], options: Options, folder: PlanFolder, slots: int) -> dict[str, Plan]:
    plans: dict[str, Plan] = {}
    with stop_requests() as is_cancelled, Processes(slots) as processes:
        from riverstow_coordinator.cli.progress import Progress
        from riverstow_coordinator.embedded.run import Run
        from riverstow_coordinator.statuses import VoyageStatus

        def show(_: object) -> None:
            if progress.is_due:
                progress.show([f"{len(plans):,} of {counted(len(voyages), 'order')} done"])

        with Progress() as progress:
            for one in Run(processes, iter(voyages.items()), options).outcomes(is_cancelled, show):
                file = folder.add(VoyageStatus.of_plan(one.position, one.label, one.plan), one.plan)
                plans[str(file)] = one.plan
    return dict(sorted(plans.items()))


def _merit(plan: Plan) -> tuple[float, ...]:
    """The aims, in their order."""
    return (
        not plan.has_stowage,
        plan.ashore.value if plan.ashore else 0,
        plan.restows.count if plan.restows else 0,
        plan.ballast.tonnes if plan.ballast else 0,
        plan.objective or 0,
    )


def _print_orders(plans: dict[str, Plan], calls: Sequence[str], booked: Voyage) -> None:
    from riverstow_coordinator.cli.tables import print_table

    rows = []
    for file, plan in sorted(plans.items(), key=lambda entry: _merit(entry[1])):
        order = ", ".join(port for port in plan.voyage.ports if port in calls)
        restows = (plan.restows or Restows(count=0)) if plan.has_stowage else None
        row = {
            "Order": order + " (as booked)" * (plan.voyage.ports == booked.ports),
            "Restows": f"{restows.count:,}" if restows else "-",
            "At least": f"{restows.bound:,}" if restows else "-",
        }
        if plan.options and plan.options.leave_ashore:
            row["Ashore"] = f"{plan.ashore.value:,.12g}" if plan.ashore else "-"
        if booked.vessel.tanks:
            row["Ballast"] = f"{plan.ballast.tonnes:,.1f} t" if plan.ballast else "-"
        rows.append(row | {"Occupancy": percent(plan.objective), "Status": plan.status, "Plan": file})
    if rows:
        last = len(rows[0]) - 1
        print_table(list(rows[0]), [list(row.values()) for row in rows], words=(0, last - 1, last))
        say("")
