"""Plans voyages from Python, on an embedded cluster."""

from collections.abc import Generator, Iterable, Iterator

from riverstow import InputError, Options, Plan, Voyage
from riverstow.model.granularity import level_count
from riverstow.model.line import Line
from riverstow.problems.notice import Notice
from riverstow_coordinator.admission import admit, keeping_verified
from riverstow_coordinator.cores import usable_cores
from riverstow_coordinator.embedded.processes import Processes
from riverstow_coordinator.errors import ClusterError
from riverstow_coordinator.room.question import Offer, Room, RoomQuestion
from riverstow_coordinator.weeks.request import Allocated, WeekRequest


def plan(
    voyage: Voyage, options: Options | None = None, *, workers: int | None = None, keep: Plan | None = None
) -> Plan:
    """Plans one voyage. If the result has a stowage, it has passed the verifier; if not, `reason` says why.

    `workers` is how many levels may be solved at once, by default one for each usable core. With `keep`,
    the fewest boxes get other slots than in that plan. Raises InputError if the options or `keep` do not suit
    the voyage, and ClusterError if the cluster cannot run.
    """
    options = options or Options()
    _check(voyage, options)
    if keep is not None:
        voyage = _keeping(voyage, keep)
    slots = min(_slots(workers), level_count(voyage.vessel.rows))
    (result,) = plan_many([voyage], options, workers=slots)
    return result


def plan_many(
    voyages: Iterable[Voyage], options: Options | None = None, *, workers: int | None = None
) -> Generator[Plan, None, None]:
    """Plans voyages on one cluster, and yields their plans in the same order.

    Voyages are read as they are needed, and work goes on while you iterate. The cluster stops when the
    generator is exhausted or closed. A voyage that the options do not suit raises InputError in its turn,
    after the plans of those before it. To keep a voyage's earlier plan, pass `keeping(voyage, plan)`.
    """
    options = options or Options()
    refusals: list[InputError] = []

    def checked() -> Iterator[tuple[str, Voyage]]:
        try:
            for voyage in voyages:
                _check(voyage, options)
                yield voyage.name, voyage
        except InputError as error:
            refusals.append(error)

    with Processes(_slots(workers)) as processes:
        from riverstow_coordinator.embedded.run import Run

        early: dict[int, Plan] = {}
        position = 0
        for outcome in Run(processes, checked(), options).outcomes():
            early[outcome.position] = outcome.plan
            while position in early:
                yield early.pop(position)
                position += 1
    if refusals:
        raise refusals[0]


def find_room(plan: Plan, offer: Offer) -> Room:
    """Finds how many more of the offered boxes fit a valid plan, with all that it carries still carried.

    Raises InputError if the plan is not valid or the offer is off its route, and ClusterError as `plan` does.
    """
    question = RoomQuestion(plan, offer)
    if not question.needs_planning:
        return question.answer()
    rooms: list[Room] = []
    options: Options | None = question.options
    while options:
        (planned,) = plan_many([question.voyage], options, workers=1)
        rooms.append(question.answer(planned))
        options = question.next_options(planned, rooms[-1])
    return max(reversed(rooms), key=lambda room: room.boxes)


def allocate(
    line: Line, options: Options | None = None, *, workers: int | None = None, keep: Allocated | None = None
) -> Allocated:
    """Shares a line's bookings among its sailings, and returns the verified allocation with its plans.

    `options` are those of each plan of a hull. With `keep`, few boxes change their sailing or their slot.
    Raises InputError for a line that cannot be planned, and ClusterError if no valid allocation is found.
    """
    with Processes(_slots(workers)) as processes:
        from riverstow_coordinator.embedded.week_run import run_week
        from riverstow_coordinator.weeks.entering import packed_week

        week, best = packed_week(WeekRequest(line=line, options=options or Options(), keep=keep)), None
        for news in run_week(processes, week):
            best = news.allocated or best
    if best is None or news.status.state == "failed":
        raise ClusterError(news.status.reason)
    return best


def _check(voyage: Voyage, options: Options) -> None:
    if not isinstance(voyage, Voyage):
        raise TypeError(
            f"expected a Voyage, not {type(voyage).__name__}. Read a file with riverstow.read_voyage."
        )
    try:
        admit(voyage, options)
    except InputError as error:
        raise error.within(voyage.name) from None


def _keeping(voyage: Voyage, kept: Plan) -> Voyage:
    if not isinstance(kept, Plan):
        raise TypeError(
            f"keep: expected a Plan, not {type(kept).__name__}. Read a file with riverstow.read_plan."
        )
    try:
        return keeping_verified(voyage, kept)
    except InputError as error:
        raise error.within("keep") from None


def _slots(workers: int | None) -> int:
    if workers is not None and workers < 1:
        raise InputError(Notice("too_few_workers", "workers", count=workers))
    return workers or usable_cores()
