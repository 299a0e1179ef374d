"""A file of several messages, in which later ones add to, change, replace or cancel earlier ones."""

from collections.abc import Hashable, Sequence

from riverstow.errors import InputError
from riverstow.loadlists.account import Account
from riverstow.loadlists.box_numbers import box_number
from riverstow.loadlists.edi.groups import Group, Layout
from riverstow.loadlists.remarks import boxes
from riverstow.spelling import quoted

_CANCEL, _ADD, _DELETE, _CHANGE, _REPLACE, _DUPLICATE, _FINAL = "1", "2", "3", "4", "5", "7", "22"
_AMENDING = (_CANCEL, _ADD, _DELETE, _CHANGE, _REPLACE, _DUPLICATE, _FINAL)
_OF_AN_EARLIER_MESSAGE = "ACW"
_MOST_MESSAGES = 1000


def standing(messages: Sequence[Layout], account: Account) -> list[Layout]:
    """The messages as they stand at the end of the file. Raises InputError if that is not plain."""
    if len(messages) > _MOST_MESSAGES:
        raise InputError(f"{len(messages):,} messages are more than the limit of {_MOST_MESSAGES:,}.")
    series: list[list[Layout]] = []
    for message in messages:
        start = message.header.first("BGM").use("the function of the message")
        function, place = start.at(2), f"segment {start.number}"
        earlier = _amended(series, message, place) if function in _AMENDING else None
        if earlier is not None:
            _amend(earlier, message, function, place, account)
        elif function in (_CANCEL, _DELETE):
            raise InputError(
                f"{place}: this message cancels boxes of one that the file lacks, and books none. "
                "Put the earlier message before it in one file."
            )
        else:
            series.append([message])
            if function in (_ADD, _CHANGE):
                account.warn(place, "this message amends one that the file lacks, so boxes may be missing.")
    if len(series) > 1 and any(one[0].kind == "BAPLIE" for one in series):
        raise InputError(f"the file holds {len(series)} messages, but a BAPLIE is a whole ship. Keep one.")
    return [message for one in series for message in one]


def _amended(series: list[list[Layout]], message: Layout, place: str) -> list[Layout] | None:
    """The series with this message's number, or the one that it refers to, or else that of its voyage."""
    references = [one.at(0, 1) for one in message.header.all("RFF") if one.code(0) == _OF_AN_EARLIER_MESSAGE]
    numbers = {_number(message), *references} - {""}
    alike = [one for one in series if one[0].kind == message.kind]
    found = [one for one in alike if any(_number(its) in numbers for its in one)]
    found = found or [one for one in alike if _voyage(one[0]) == _voyage(message) and not references]
    if len(found) > 1:
        raise InputError(
            f"{place}: message {quoted(_number(message))} amends one of {len(found)} earlier ones, and does "
            "not say which. Remove the one that it replaces."
        )
    return found[0] if found else None


def _amend(earlier: list[Layout], message: Layout, function: str, place: str, account: Account) -> None:
    if function == _ADD:
        earlier.append(message)
        return
    is_whole = function not in (_DELETE, _CHANGE)
    named = {_identity(group) for group in message.loads}
    verb = {_CANCEL: "cancels", _DELETE: "cancels", _CHANGE: "changes"}.get(function, "replaces")
    gone = [group for one in earlier for group in one.loads if is_whole or _identity(group) in named]
    for group in gone:
        group.pass_over(f"a later message {verb} it")
    for one in earlier:
        for total in one.loads[-1].all("CNT") if one.loads and gone else ():
            total.pass_over("a later message changes the count")
        one.loads[:] = [] if is_whole else [group for group in one.loads if _identity(group) not in named]
        for group in one.other_moves if is_whole else ():
            group.pass_over(f"a later message {verb} it")
        one.other_moves[:] = [] if is_whole else one.other_moves
    if function in (_CANCEL, _DELETE):
        for group in message.loads:
            group.pass_over("it names a box to cancel")
        message.loads.clear()
    earlier.append(message)
    account.warn(place, f"this message {verb} {boxes(len(gone))} of message {quoted(_number(earlier[0]))}.")


def _number(message: Layout) -> str:
    return message.header.first("BGM").at(1)


def _voyage(message: Layout) -> Hashable:
    ship = message.header.first("TDT")
    return ship.at(1), ship.at(7), message.header.place("5", "9")


def _identity(group: Group) -> Hashable:
    """A box without a number is known by its slot, or else by its booking and its size."""
    equipment = group.first("EQD")
    return (
        box_number(equipment.at(1)) or group.place("147") or (group.first("RFF").at(0, 1), equipment.code(2))
    )
