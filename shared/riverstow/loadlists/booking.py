"""The cargo of a voyage, from its booked rows and what is on board at the port where planning starts."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from riverstow.errors import InputError, suggestion
from riverstow.loadlists.load_list import Listed, LoadList
from riverstow.loadlists.on_board import Booking, merged, paired
from riverstow.loadlists.port_names import Route
from riverstow.loadlists.remarks import Remarks, boxes
from riverstow.spelling import quoted


class Manifest:
    """Works out the rows of a voyage that starts at `route.ports[start]`. Remarks are kept by file."""

    def __init__(self, route: Route, from_port: str | None, aboard: LoadList | None) -> None:
        self.route, self.aboard = route, aboard
        self.remarks: dict[str, Remarks] = defaultdict(Remarks)
        self.start = self._start(from_port)
        self.first = route.ports[self.start]

    def _start(self, from_port: str | None) -> int:
        """The call that is asked for, or else the one that the bay plan was made at."""
        ports, aboard = self.route.ports, self.aboard
        sailed_from = aboard.sailed_from if aboard else None
        bound = self.route.calls(aboard.bound_for) if aboard else []
        # A ship that comes back to start its round again has left a port that the route also has later.
        left = [call for call in self.route.calls(sailed_from) if not bound or call < bound[-1]]
        if from_port is not None:
            start = self._named_start(from_port)
        else:
            start = left[0] if left and 0 not in bound and left[0] < len(ports) - 1 else 0
            if start:
                self._note(f"this bay plan is from later in the voyage: planning starts at {ports[start]}.")
        if start in bound or not sailed_from:
            return start
        if left and not {start - 1, start} & set(left):
            raise InputError(
                f"--on-board: the bay plan shows the ship leaving {ports[left[0]]}, not at {ports[start]}. "
                "Give the one on arrival there, or on departure."
            )
        if not left and bound and bound[0] > start and not self.route.is_earlier(sailed_from):
            raise InputError(
                f"--on-board: the bay plan is from {quoted(sailed_from)} to {ports[bound[0]]}. "
                f"If that is {ports[start]}, give it this UN/LOCODE, in locodes or in --ports."
            )
        return start

    def _named_start(self, port: str) -> int:
        calls, departures = self.route.calls(port), self.route.ports[:-1]
        if len(calls) != 1 or calls[0] == len(departures):
            fix = "" if calls else suggestion(port, departures)
            raise InputError(f"--from-port: {quoted(port)} is not one of {', '.join(departures)}.{fix}")
        return calls[0]

    def _note(self, message: str) -> None:
        self.remarks[self.aboard.file if self.aboard else ""].warn("", message)

    def _call(self, port: str) -> int | None:
        return self.route.ports.index(port) if port in self.route.ports else None

    def _is_before(self, port: str) -> bool:
        """Known to lie before the start. A port that is merely unknown may be a typing error."""
        call = self._call(port)
        return self.route.is_earlier(port) if call is None else call < self.start

    def rows(self, booked: Sequence[Listed]) -> list[Listed]:
        """Boxes on board first. A row that cannot be right is left in, for the voyage to refuse."""
        pending, gone = [], []
        for one in map(self._on_route, booked):
            starts, ends = self._call(one.row.origin), self._call(one.row.destination)
            forward = starts is None or ends is None or starts < ends
            ended = one.row.destination == self.first or self._is_before(one.row.destination)
            if forward and ended and (self._is_before(one.row.origin) or (one.row.slot and starts is None)):
                gone.append(one)
            else:
                pending.append(one)
        self._tell(gone, f"left out, as discharged by the time the ship leaves {self.first}")
        return self._with_bay_plan(pending, self.aboard) if self.aboard else self._alone(pending)

    def _on_route(self, one: Listed) -> Listed:
        try:
            origin, destination = self.route.trip(one.row.origin, one.row.destination)
        except InputError as error:
            self.remarks[one.file].refuse(one.place, *error.problems)
            return one
        same = (origin, destination) == (one.row.origin, one.row.destination)
        return one if same else one.changed(origin=origin, destination=destination)

    def _alone(self, pending: list[Listed]) -> list[Listed]:
        for one in pending:
            row, remarks = one.row, self.remarks[one.file]
            if self._is_before(row.origin) and row.count and not row.slot and self._call(row.destination):
                remarks.refuse(
                    one.place,
                    f"loaded before {self.first}, so on board by then. Give the bay plan with --on-board.",
                )
            elif row.slot and self._call(row.origin) is None:
                remarks.warn(
                    one.place,
                    f"{quoted(row.origin)} is not on the route; taken as an earlier port of call.",
                )
        return [self._carried_in(one) if one.row.slot else one for one in pending if self._counts(one)]

    def _counts(self, one: Listed) -> bool:
        return bool(one.row.count) or not self._is_before(one.row.origin)

    def _carried_in(self, one: Listed, *, whatever_origin: bool = False) -> Listed:
        """A box from an earlier port, as a voyage has it. Its UN/LOCODE is what a later BAPLIE needs."""
        origin = one.row.origin
        call = self._call(origin)
        if call is not None and call >= self.start and not whatever_origin:
            return one
        return one.changed(
            origin=self.first, loaded_at=one.row.loaded_at or self.route.locode(origin) or origin
        )

    def _with_bay_plan(self, pending: list[Listed], aboard: LoadList) -> list[Listed]:
        remarks = self.remarks[aboard.file]
        arriving = self.start in self.route.calls(aboard.bound_for)
        carried = [self._as_on_board(one, arriving=arriving) for one in aboard.listed]
        staying = [one for one in carried if one.row.destination != self.first]
        leaving = [one for one in carried if one.row.destination == self.first]
        self._tell(leaving, f"left out, as discharged at {self.first}")
        for one in staying:
            if one.row.slot is None:
                remarks.refuse(one.place, "a box on board needs its slot, as BBBRRTT.")

        bookings = [Booking(self._as_booked(one), one.row.count) for one in pending]
        early = [one for one in bookings if (self._call(one.listed.row.origin) or 0) <= self.start]
        # A box that lands at the first port may be booked to sail again from it.
        paired(leaving, [one for one in early if one.listed.row.destination == self.first])
        pairs = paired(staying, [one for one in early if one.listed.row.destination != self.first])
        rows = [merged(box, pair, remarks) if pair else box for box, pair in zip(staying, pairs, strict=True)]
        both = sum(pair is not None for pair in pairs)
        self._note(
            f"{boxes(len(rows))} on board at {self.first}, of which {both} booked too and counted once."
        )

        departed = self.start in self.route.calls(aboard.sailed_from) and not arriving
        for one, booking in zip(pending, bookings, strict=True):
            rest, say = one.changed(count=booking.left), self.remarks[one.file].warn
            if not booking.left:
                continue
            if self._is_before(one.row.origin) and (self._call(one.row.destination) or 0) > self.start:
                say(
                    one.place,
                    f"due on board at {self.first}, but not all found in the bay plan; those are left out.",
                )
                continue
            if departed and one.row.origin == self.first and not one.row.slot:
                say(
                    one.place, f"not all found in the bay plan leaving {self.first}; those are still to load."
                )
            rows.append(self._carried_in(rest) if rest.row.slot else rest)
        return rows

    def _as_on_board(self, one: Listed, *, arriving: bool) -> Listed:
        """Its load port is the last call so named up to the start, and its discharge port the next."""
        ports, row = self.route.ports, one.row
        onward = [call for call in self.route.calls(row.destination) if call >= self.start]
        loaded = [call for call in self.route.calls(row.origin) if call <= self.start]
        loaded = [call for call in loaded if not arriving or call < self.start] or loaded
        if loaded and loaded[-1] == self.start:
            onward = [call for call in onward if call > self.start] or onward
        if onward and onward[0] + 1 in onward:
            self.remarks[one.file].warn(
                one.place,
                f"{quoted(row.destination)} stands for several calls in a row; taken as {ports[onward[0]]}. "
                "If that is wrong, give each call its own code.",
            )
        one = one.changed(destination=ports[onward[0]] if onward else self.route.name(row.destination))
        if loaded:
            return self._carried_in(one.changed(origin=ports[loaded[-1]]))
        # A later port of the route can only mean the ship's last round, and only a header can vouch for that.
        if self.route.calls(row.origin) and not (arriving or (self.aboard and self.aboard.sailed_from)):
            self.remarks[one.file].refuse(
                one.place,
                f"loaded at {quoted(row.origin)}, so not yet on board at {self.first}. See --from-port.",
            )
        return self._carried_in(one, whatever_origin=True)

    def _as_booked(self, one: Listed) -> Listed:
        """A booking in the terms of a box on board, for comparing the two."""
        if one.row.loaded_at:
            one = one.changed(loaded_at=self.route.locode(one.row.loaded_at) or one.row.loaded_at)
        return self._carried_in(one)

    def _tell(self, rows: Iterable[Listed], what: str) -> None:
        by_file: dict[str, list[Listed]] = defaultdict(list)
        for one in rows:
            by_file[one.file].append(one)
        for file, listed in by_file.items():
            message = f"{boxes(sum(one.row.count for one in listed))} {what}."
            for one in listed:
                self.remarks[file].warn(one.place, message)

    def report(self, warn: Callable[[str], None]) -> None:
        """Passes on the warnings, and raises InputError with every problem."""
        problems: list[str] = []
        for file, remarks in self.remarks.items():
            problems += (f"{file}: {problem}" for problem in remarks.problems)
            for warning in remarks.warnings:
                warn(f"{file}: {warning}")
        if problems:
            raise InputError(*problems)
