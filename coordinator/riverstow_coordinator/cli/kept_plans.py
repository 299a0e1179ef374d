"""`--keep`: finding each voyage's earlier plan, and filing what has changed beside the new one."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Option

from riverstow import InputError, Plan, Voyage, read_plan, write_plan
from riverstow.changes import matches
from riverstow.export.change_list import change_list
from riverstow.files.atomic import write_atomically
from riverstow_coordinator.admission import keeping_verified
from riverstow_coordinator.cli.terminal import complain

Keep = Annotated[
    Path | None,
    Option(
        metavar="PLAN",
        help="Move the fewest boxes from this plan. A folder pairs its plans with the voyages by name.",
        readable=False,
        show_default=False,
    ),
]

_PLAN = ".plan.json"


class KeptPlans:
    def __init__(self, path: Path, labels: Sequence[str]) -> None:
        """Raises InputError at once if `path` is no plan, or is a folder with none for these voyages."""
        self._path = path
        self._the_plan = None if path.is_dir() else read_plan(path)
        if self._the_plan is None and not any(self._file(label).exists() for label in labels):
            raise InputError(
                f"--keep: {path} holds no plan for these voyages, such as {labels[0]}{_PLAN}. "
                "Name the plan file itself, or the folder that holds it."
            )

    def _file(self, label: str) -> Path:
        return self._path if self._the_plan else self._path / f"{label}{_PLAN}"

    def kept_in(self, label: str, voyage: Voyage) -> Voyage:
        """A voyage for which a folder has no stowage is new, and is planned from nothing."""
        file = self._file(label)
        plan = self._the_plan or (read_plan(file) if file.exists() else None)
        if plan is None or not (self._the_plan or plan.has_stowage or plan.voyage.keep):
            complain(f"warning: --keep: {file} is missing or has no stowage, so {label} is planned afresh.")
            return voyage
        try:
            voyage = keeping_verified(voyage, plan)
        except InputError as error:
            raise error.within(f"--keep {file}") from None
        if voyage.box_count and not any(match.rows and match.kept for match in matches(voyage)):
            complain(f"warning: --keep: {file} holds no box of {label}. Is it the right plan?")
        return voyage


def write_with_changes(plan: Plan, file: Path) -> None:
    """Writes NAME.plan.json, and NAME.changes.csv if it keeps a plan.

    A change that found no stowage leaves the plan that it would replace as NAME.kept.json.
    """
    name = file.name.removesuffix(_PLAN)
    if plan.voyage.keep and not plan.has_stowage:
        with suppress(InputError):
            if read_plan(file).has_stowage:
                aside = file.replace(file.with_name(f"{name}.kept.json"))
                complain(f"warning: the change has no plan; the earlier {file.name} is now {aside}.")
    changes = file.with_name(f"{name}.changes.csv")
    changes.unlink(missing_ok=True)
    write_plan(plan, file)
    if plan.changes:
        write_atomically(changes, change_list(plan, plan.changes))
