"""A ship's own bay numbers, where they differ from the grid's: as 1, 4, 8 do after a lone first bay."""

from collections.abc import Iterator, Sequence

from riverstow.slots import bay_numbers


def own_bays(numbers: Sequence[int], half_bays: Sequence[int]) -> dict[int, int]:
    """The ship's own number for each of the grid's bays, of 20 and of 40 ft."""
    found: dict[int, int] = {}
    for bay, own in zip(bay_numbers(len(numbers)), numbers, strict=True):
        lone = [half for half in (bay - 1, bay + 1) if half in half_bays]
        found |= {bay: own, lone[0]: own} if lone else {bay - 1: own - 1, bay: own, bay + 1: own + 1}
    return found


def own_bay_problems(numbers: Sequence[int], bays: int, half_bays: Sequence[int]) -> Iterator[str]:
    if numbers and len(numbers) != bays:
        yield f"bay_numbers: {len(numbers)} are given for {bays} bays. Give one for each."
        return
    last = 0
    for index, (bay, own) in enumerate(zip(bay_numbers(len(numbers)), numbers, strict=True)):
        place, is_lone = f"bay_numbers[{index}]: {own}", bay - 1 in half_bays or bay + 1 in half_bays
        first_half, last_half = (own, own) if is_lone else (own - 1, own + 1)
        if is_lone and own % 2 == 0:
            yield f"{place} is even, but half_bays makes this a lone 20 ft bay. Give it an odd number."
        elif own % 2 and not is_lone:
            yield f"{place} is odd, as a lone 20 ft bay is. Add {bay - 1} to half_bays, or make it even."
        elif first_half <= last:
            yield f"{place} does not come after bay {last}. Number the bays from the bow."
        last = last_half
