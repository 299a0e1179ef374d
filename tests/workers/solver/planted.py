"""Seeded voyages of middle size with a planted plan.

A stowage is built first, and the voyage's limits are then set to what it just meets. So at its level no bound
may exceed its score, and the answer may never be `infeasible`.
"""

from collections import Counter
from math import ceil, floor
from random import Random

from riverstow import Kept, Options, Voyage, departures, verify
from riverstow.granularity import level_count, storage_units
from riverstow.slots import bay_numbers, row_numbers
from riverstow.wire.results import LevelResult, Score, full_cost
from riverstow_coordinator.core.assembly import stowage_plan

FEATURES = (
    *("uneven", "reefers", "bridges", "high_cubes", "on_board", "stability", "light"),
    *("tonne_limits", "hull", "special_boxes", "half_bay", "dangerous", "pins", "ashore", "keep"),
)
LOOSE = 9000


def planted(seed, features=None, legs=None, shared=None, turning_port=None):
    """The voyage, its options with the level, and the planted plan's score.

    With a turning port, all boxes are loaded before it and discharged from it on.
    """
    return _Planter(seed, features, legs, shared, turning_port).planted()


class _Planter:
    def __init__(self, seed, features, legs, shared, turning_port):
        self.turning_port = turning_port
        self.random = random = Random(seed)
        chance = random.choice([0, 0.15, 0.3])
        self.has = (
            {one for one in FEATURES if random.random() < chance} if features is None else set(features)
        )
        bays, rows, tiers = random.randint(2, 6), random.choice([3, 3, 4, 5, 5, 6, 7]), random.randint(2, 5)
        self.ports = [chr(ord("A") + port) for port in range(1 + (legs or random.randint(1, 12)))]
        self.is_shared = random.random() < 0.25 if shared is None else shared
        self.level = level_count(rows) + 1 if self.is_shared else random.randint(1, level_count(rows))
        self.objective = random.choice(["units", "capacity"])
        self.stacks = {
            (bay, row): {"bay": bay, "row": row} for bay in bay_numbers(bays) for row in row_numbers(rows)
        }
        for stack in list(self.stacks.values())[1:]:
            if "uneven" in self.has and random.random() < 0.3:
                stack["tiers"] = random.randint(0, tiers)
        self.vessel = {"bays": bays, "rows": rows, "tiers": tiers, "stack_weight_t": LOOSE}
        self.vessel |= {
            "max_heel_difference_t": LOOSE,
            "max_trim_difference_t": LOOSE,
            "min_trim_difference_t": -LOOSE,
        }
        self.vessel |= {
            "stacks": list(self.stacks.values()),
            "half_bays": [4 * bays - 3] * ("half_bay" in self.has),
        }
        self.legs = [{"from": port} for port in self.ports[:-1]]
        self.cargo, self.slots, self.left = [], [], []
        self.weights = random.choice([(7, 14, 21), (2.3, 26), (24, 27.5), [kg / 10 for kg in range(22, 280)]])
        self.fill = random.uniform(0.1, 0.3) if "light" in self.has else random.choice([0.5, 0.7, 0.9, 1])
        self.twenties = random.choice([0.2, 0.5, 0.8])

    def voyage(self):
        data = {
            "vessel": self.vessel,
            "ports": self.ports,
            "legs": self.legs,
            "cargo": self.cargo + self.left,
        }
        return Voyage.model_validate(data)

    def plan(self, voyage=None):
        options = Options(level=self.level, objective=self.objective, leave_ashore="ashore" in self.has)
        placements = [(row, int(slot), 1) for row, slot in enumerate(self.slots)]
        result = LevelResult(level=self.level, status="feasible", cost=1, placements=placements)
        plan = stowage_plan(voyage or self.voyage(), options, result)
        return plan.model_copy(update={"objective": getattr(plan.occupancy, self.objective)})

    def planted(self):
        units = storage_units(self.voyage().vessel, self.level)
        for unit in units:
            self.fill_unit(unit)
        self.stack_limits()
        self.ship_limits()
        if "dangerous" in self.has:
            self.mark_dangerous_goods()
        for row, slot in zip(self.cargo, self.slots, strict=True):
            if "pins" in self.has and "slot" not in row and self.random.random() < 0.03:
                row["pin"] = slot
        if "ashore" in self.has:
            spare = [
                row for row in self.cargo if self.random.random() < 0.1 and not {"slot", "pin"} & row.keys()
            ]
            self.left = [{**row, "value": self.random.choice([0.5, 1, 3])} for row in spare]
        voyage = self.voyage()
        if "keep" in self.has:
            boxes = [
                box.model_copy(update={"slot": self.random.choice([box.slot] * 30 + self.slots[:1])})
                for box in self.plan().containers
            ]
            voyage = voyage.model_copy(update={"keep": Kept(level=self.level, containers=tuple(boxes[2:]))})
        plan = self.plan(voyage)
        assert verify(plan) == []
        cost = round(plan.objective * full_cost(units, voyage.leg_count, self.objective))
        ashore, displaced = (
            sum(row.worth for row in plan.left_ashore),
            plan.changes.displaced if plan.changes else 0,
        )
        return voyage, plan.options, Score(ashore, displaced, cost)

    def fill_unit(self, unit):
        random, last = self.random, len(self.ports) - 1
        columns = {(stack, half): [] for stack in unit.stacks for half in stack.halves}
        arrives, bound_for = "on_board" in self.has and random.random() < 0.3, 0
        for port in range(self.turning_port or last):
            nearest = self.turning_port or port + 1
            for column in columns.values():
                column[:] = [box for box in column if box["off"] > port]
            is_new = bound_for <= port or (self.is_shared and random.random() < 0.5)
            if is_new and random.random() > self.fill:
                continue
            bound_for = random.randint(nearest, last) if is_new else bound_for
            for stack in unit.stacks if is_new or random.random() < 0.3 else ():
                for _ in range(random.choice([2 * stack.tiers, random.randint(0, 2 * stack.tiers)])):
                    off = (
                        random.randint(nearest, bound_for)
                        if self.is_shared and random.random() < 0.3
                        else bound_for
                    )
                    self.put(
                        stack,
                        [columns[stack, half] for half in stack.halves],
                        port,
                        off,
                        arrives and not port,
                    )

    def put(self, stack, columns, port, off, on_board):
        """One more box, if the slot rules allow it."""
        random, has = self.random, self.has
        bay = stack.bay
        if (
            len(columns) == 1
            or len(columns[0]) != len(columns[1])
            or random.random() < self.twenties / (1 + len(columns[0]))
        ):
            lower = min(range(len(columns)), key=lambda half: len(columns[half]))
            bay, columns = stack.halves[lower], [columns[lower]]
        tops, teu, tier = [column[-1] for column in columns if column], len(columns), len(columns[0])
        is_level = len({sum(box["row"]["high_cube"] for box in column) for column in columns}) == 1
        if (
            tier == stack.tiers
            or not is_level
            or any(top["off"] < off or top["teu"] > teu or top["is_top"] for top in tops)
        ):
            return
        weight = min(
            [
                random.choice(self.weights),
                *(
                    top["row"]["weight_t"]
                    for top in tops
                    if (top["on"], top["off"], top["teu"]) == (port, off, teu)
                ),
            ]
        )
        row = {"from": self.ports[port], "to": self.ports[off], "length_ft": 20 * teu, "weight_t": weight}
        row["high_cube"] = "high_cubes" in has and random.random() < 0.25 * teu**2 / 2
        row["reefer"] = "reefers" in has and stack.bay > 6 and random.random() < 0.15
        if "special_boxes" in has and random.random() < 0.15:
            row |= random.choice(
                [{"top_only": True}, {"over_height_m": 0.4}, {"length_ft": 20 + 25 * (teu - 1)}]
            )
        if row["length_ft"] == 45:
            own = self.stacks[stack.bay, stack.row]
            own["forty_five_from_tier"] = min(own.get("forty_five_from_tier", 99), 2 * tier + 2)
        self.slots.append(f"{bay:03}{stack.row:02}{2 * tier + 2:02}")
        self.cargo.append(row | {"slot": self.slots[-1]} if on_board else row)
        for column in columns:
            column.append(
                {
                    "on": port,
                    "off": off,
                    "teu": teu,
                    "row": row,
                    "is_top": bool({"top_only", "over_height_m"} & row.keys()),
                }
            )

    def stack_limits(self):
        kg, column_kg, reefers = Counter({0: 1000}), Counter({0: 1000}), Counter()
        for row, slot in zip(self.cargo, self.slots, strict=True):
            bay, number, weight = int(slot[:3]), int(slot[3:5]), round(1000 * row["weight_t"])
            for leg in range(self.ports.index(row["from"]), self.ports.index(row["to"])):
                kg[bay // 4, number, leg] += weight
                reefers[bay // 4 * 4 + 2, number, leg] += row["reefer"]
                for half in [bay] if bay % 2 else [bay - 1, bay + 1]:
                    column_kg[half, number, leg] += weight / (2 - bay % 2)
        self.vessel["stack_weight_t"] = max(kg.values()) / 1000
        if "tonne_limits" in self.has:
            self.vessel["twenty_ft_weight_t"] = ceil(max(column_kg.values())) / 1000
        for (bay, number, _), count in reefers.items():
            self.stacks[bay, number]["reefer_plugs"] = max(
                count, self.stacks[bay, number].get("reefer_plugs", 0)
            )

    def ship_limits(self):
        vessel, has = self.vessel, self.has
        if has & {"stability", "hull"}:
            self.give_tables()
        legs = departures(self.plan())
        trims = [leg.trim_kg / 1000 for leg in legs]
        vessel["max_heel_difference_t"] = max(leg.worst_heel_kg for leg in legs) / 1000
        vessel["min_trim_difference_t"], vessel["max_trim_difference_t"] = (
            min(trims),
            round(max(*trims, min(trims) + 25), 3),
        )
        if "tonne_limits" in has:
            vessel["max_ship_heel_difference_t"] = max(abs(leg.ship_heel_kg) for leg in legs) / 1000
            self.legs[0] |= {
                "min_trim_difference_t": round(trims[0] - 10, 3),
                "max_trim_difference_t": trims[0],
            }
        for limits, leg in zip(self.legs, legs, strict=True):
            if "bridges" in has:
                limits |= {
                    "max_cargo_t": leg.cargo_kg / 1000,
                    "max_stack_height_m": leg.stack_height_mm / 1000,
                }
            if "hull" in has:
                limits |= {
                    "max_draught_m": up(leg.afloat.deepest_m),
                    "max_air_draught_m": up(max(0, leg.afloat.air_draught_m or 0)),
                }
        if book := vessel.get("stability"):
            table = {
                leg.displacement_kg / 1000: up(leg.kg_m) for leg in sorted(legs, key=lambda leg: leg.kg_m)
            }
            table |= {1: min(table.values()), LOOSE * 10: 1}
            book["permissible_kg"] = [
                [t, round(m + book["kg_margin_m"], 3)] for t, m in sorted(table.items())
            ]
        if hull := vessel.get("hull"):
            hull["max_list_deg"] = up(max(abs(leg.afloat.list_deg) for leg in legs))
            hull["min_trim_m"] = floor(1000 * min(leg.afloat.trim_m for leg in legs)) / 1000
            hull["max_trim_m"] = up(max(leg.afloat.trim_m for leg in legs))
            for key in ("max_heel_difference_t", "min_trim_difference_t", "max_trim_difference_t"):
                del vessel[key]

    def give_tables(self):
        random, lightship, bays = self.random, 40 * len(self.stacks), self.vessel["bays"]
        self.vessel["stability"] = {
            "lightship_t": lightship,
            "lightship_kg_m": 2.2,
            "floor_height_m": 0.6,
            "permissible_kg": [[1, 99], [LOOSE * 10, 99]],
            "kg_margin_m": random.choice([0, 0.1]),
            "box_centre": random.choice([0.5, 0.45]),
        }
        fuel = {"weight_t": 30, "x_m": -20, "y_m": 1.5, "height_m": 1, "free_surface_tm": 40}
        random.choice(self.legs)["weights"] = [fuel]
        keys = "displacement_t", "draught_m", "km_m", "lcb_m", "lcf_m", "mct_tm_per_cm"
        table = [
            (lightship, 0.8, 25, 1, 0.5, 70),
            (3 * lightship, 2.3, 14, 0.5, 0, 80),
            (9 * lightship, 6, 12, 0, -1, 90),
        ]
        if "hull" in self.has:
            self.vessel["hull"] = {
                "length_m": 13 * bays + 20,
                "row_pitch_m": 2.52,
                "lightship_lcg_m": -2,
                "bay_centres_m": [6.25 * (bays - 1 - 2 * bay) for bay in range(bays)],
                "hydrostatics": [dict(zip(keys, row, strict=True)) for row in table],
            }

    def mark_dangerous_goods(self):
        self.vessel["bulkheads_after"] = [2]
        for row in self.random.sample(self.cargo, min(14, len(self.cargo))):
            row["imdg_class"] = self.random.choice(["3", "3", "3", "5.1", "5.1", "5.1", "4.2", "6.2", "1.1"])
        too_close = {slot for violation in verify(self.plan()) for slot in violation.slots}
        for row, slot in zip(self.cargo, self.slots, strict=True):
            if slot in too_close:
                row.pop("imdg_class", None)
        used = {
            (int(slot[:3]) // 4 * 4 + 2, int(slot[3:5]))
            for row, slot in zip(self.cargo, self.slots, strict=True)
            if "imdg_class" in row
        }
        for key, stack in self.stacks.items():
            stack["dangerous"] = key in used or self.random.random() < 0.7


def up(metres):
    return ceil(1000 * metres) / 1000


def contradicts(result, score):
    """Whether a result rules out a plan with this score. Later bounds speak only of the best plans."""
    speaks_of = 1 + sum(score[:aim] <= (result.score or score)[:aim] for aim in (1, 2))
    return result.status == "infeasible" or any(
        least > own for least, own in zip(result.least[:speaks_of], score, strict=False)
    )
