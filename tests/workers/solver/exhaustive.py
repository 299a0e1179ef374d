"""The `loadable` optimum of a tiny voyage, by trying every stowage. It borrows no rule from the product."""

from fractions import Fraction
from functools import cache
from itertools import pairwise, permutations, product
from typing import NamedTuple

from riverstow.granularity import storage_units


class Box(NamedTuple):
    on: int
    off: int
    teu: int
    kg: int
    mm: int
    reefer: bool
    slot: str | None


def exact(number, scale=1000):
    return round(number * scale)


def least_cost(voyage, level, objective="units"):
    """The least numerator of equation 4, or None if no stowage meets the rules."""
    return _Ship(voyage, level, objective).least_cost()


class _Ship:
    def __init__(self, voyage, level, objective):
        self.voyage, self.vessel, self.objective = voyage, voyage.vessel, objective
        self.units = storage_units(voyage.vessel, level)
        self.stacks = [stack for unit in self.units for stack in unit.stacks]
        self.legs = range(len(voyage.ports) - 1)
        port = voyage.ports.index
        self.boxes = [
            Box(
                port(row.origin),
                port(row.destination),
                row.length_ft // 20,
                exact(row.weight_t),
                2896 if row.high_cube else 2591,
                row.reefer,
                row.slot,
            )
            for row in voyage.cargo
            for _ in range(row.count)
        ]
        self.limits = {port(leg.origin): leg for leg in voyage.legs}
        self.arrangements = cache(self._arrangements)

    def least_cost(self):
        for leg, limits in self.limits.items():
            if limits.max_cargo_t is not None and self.weight(self.boxes, leg) > exact(limits.max_cargo_t):
                return None
        best = None
        for contents in self.assignments(0, dict.fromkeys(self.stacks, ())):
            cost = self.cost(contents)
            if cost is None or (best is not None and cost >= best) or not self.is_balanced(contents):
                continue
            if self.can_be_stacked(contents):
                best = cost
        return best

    def assignments(self, index, contents):
        if index == len(self.boxes):
            yield contents
            return
        box = self.boxes[index]
        for stack in self.stacks:
            if box.slot and (abs(int(box.slot[:3]) - stack.bay) > 1 or int(box.slot[3:5]) != stack.row):
                continue
            held = (*contents[stack], box)
            if all(self.fits(stack, [one for one in held if one.on <= leg < one.off]) for leg in self.legs):
                yield from self.assignments(index + 1, {**contents, stack: held})

    def fits(self, stack, boxes):
        return (
            sum(box.teu for box in boxes) <= 2 * stack.tiers
            and sum(box.kg for box in boxes) <= stack.limit_kg
            and sum(box.reefer for box in boxes) <= stack.reefer_plugs
            and len({box.off for box in boxes if not box.slot}) <= 1
        )

    def weight(self, boxes, leg):
        return sum(box.kg for box in boxes if box.on <= leg < box.off)

    def cost(self, contents):
        """None if a unit is given a second destination."""
        cost = 0
        for unit, leg in product(self.units, self.legs):
            boxes = [box for stack in unit.stacks for box in contents[stack] if box.on <= leg < box.off]
            added = {box.off for box in boxes if not box.slot}
            if len(added | set(sorted(box.off for box in boxes if box.slot)[:1])) > 1:
                return None
            cost += bool(boxes) * (unit.teu if self.objective == "capacity" else 1)
        return cost

    def is_balanced(self, contents):
        vessel = self.vessel
        for leg in self.legs:
            heel, trim = {}, 0
            for stack, boxes in contents.items():
                kg = self.weight(boxes, leg)
                if stack.row:
                    heel[stack.bay] = heel.get(stack.bay, 0) + (-kg if stack.row % 2 else kg)
                trim += kg if stack.bay > 2 * vessel.bays else -kg if stack.bay < 2 * vessel.bays else 0
            if any(abs(kg) > exact(vessel.max_heel_difference_t) for kg in heel.values()):
                return False
            if not exact(vessel.min_trim_difference_t) <= trim <= exact(vessel.max_trim_difference_t):
                return False
        return True

    def can_be_stacked(self, contents):
        choices = [self.arrangements(stack, boxes) for stack, boxes in contents.items()]
        return any(
            all(self.is_stable(leg, sum(moments[leg] for moments in chosen)) for leg in self.legs)
            for chosen in product(*choices)
        )

    def is_stable(self, leg, moment):
        book = self.vessel.stability
        if book is None:
            return True
        cargo, lightship = self.weight(self.boxes, leg), exact(book.lightship_t)
        moment += lightship * exact(book.lightship_kg_m) + cargo * exact(book.floor_height_m)
        table = [(exact(tonnes), exact(metres)) for tonnes, metres in book.permissible_kg]
        for (low, at_low), (high, at_high) in pairwise(table):
            if low <= lightship + cargo <= high:
                share = Fraction(lightship + cargo - low, high - low)
                return Fraction(moment) / (lightship + cargo) <= at_low * (1 - share) + at_high * share
        return False

    def _arrangements(self, stack, boxes):
        """The moments on each leg of every way to load these boxes into one stack."""
        found = set()
        for order in set(permutations(boxes)):
            if all((a.on, not a.slot) <= (b.on, not b.slot) for a, b in pairwise(order)):
                for columns in product(*([(0, 1)] if box.teu == 2 else [(0,), (1,)] for box in order)):
                    found.add(self.load(stack, order, columns))
        return found - {None}

    def load(self, stack, order, columns):
        piles, moments = ([], []), [0 for _ in self.legs]
        for box, own in zip(order, columns, strict=True):
            beneath = [[other for other in piles[column] if other.off > box.on] for column in own]
            heights = {sum(other.mm for other in pile) for pile in beneath}
            tier, base = len(beneath[0]), min(heights)
            if len(heights) > 1 or tier >= stack.tiers:
                return None
            if any(other.off < box.off or other.teu > box.teu for pile in beneath for other in pile):
                return None
            bay = stack.bay if box.teu == 2 else stack.bay - 1 + 2 * own[0]
            if box.slot and box.slot != f"{bay:03}{stack.row:02}{2 * tier + 2:02}":
                return None
            for leg in range(box.on, box.off):
                bridge = self.limits[leg].max_stack_height_m if leg in self.limits else None
                if bridge is not None and base + box.mm > exact(bridge):
                    return None
                moments[leg] += box.kg * (base + Fraction(box.mm, 2))
            for column in own:
                piles[column].append(box)
        return tuple(moments) if self.vessel.stability else (0,) * len(moments)
