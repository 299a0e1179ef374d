"""Seeded voyages small enough to solve by other means, with limits close enough to bind."""

from random import Random

from riverstow import Voyage
from riverstow.slots import bay_numbers, row_numbers

REAL_SHIP = ("uneven", "reefers", "bridges", "high_cubes", "on_board", "stability")


def tiny_voyage(seed, features=(), boxes=6, stacks=6):
    random = Random(seed)
    shapes = [(bays, rows) for bays in (1, 2, 3) for rows in (1, 2, 3, 4, 5) if 2 <= bays * rows <= stacks]
    bays, rows = random.choice(shapes)
    tiers = random.choice([1, 2, 2, 3, 3])
    ports = list("ABCD"[: random.choice([2, 3, 3, 4])])
    low = random.choice([0, -10, -30, -200, -200])
    vessel = {
        "bays": bays,
        "rows": rows,
        "tiers": tiers,
        "stack_weight_t": random.choice([30, 42, 60, 100]),
        "max_heel_difference_t": random.choice([7, 14, 25, 50, 200]),
        "min_trim_difference_t": low,
        "max_trim_difference_t": random.choice([10, 25, 200, 200]),
    }

    def box(origin, destination, length):
        row = {"from": ports[origin], "to": ports[destination], "length_ft": length}
        row["weight_t"] = random.choice([7, 7, 14, 21, 6.999] if length == 20 else [10, 10, 20, 30, 14.001])
        row["high_cube"] = "high_cubes" in features and random.random() < 0.4
        row["reefer"] = "reefers" in features and random.random() < 0.25
        return row

    grid = {(bay, row): {"bay": bay, "row": row} for bay in bay_numbers(bays) for row in row_numbers(rows)}
    for index, stack in enumerate(grid.values()):
        if "uneven" in features and random.random() < 0.5:
            stack["tiers"] = random.randint(0 if index else 1, 3)
            stack["weight_t"] = random.choice([20, 35, 80])
        if "reefers" in features:
            stack["reefer_plugs"] = random.choice([0, 1, 1, 2])
    if {"uneven", "reefers"} & set(features):
        vessel["stacks"] = list(grid.values())
    cargo = _on_board(random, grid, tiers, len(ports), box) if "on_board" in features else []
    for _ in range(max(1, random.randint(boxes // 2, boxes) - len(cargo))):
        origin = random.randrange(len(ports) - 1)
        destination = max(random.randint(origin + 1, len(ports) - 1) for _ in range(2))
        cargo.append(box(origin, destination, random.choice([20, 20, 40])))
    voyage = {"vessel": vessel, "ports": ports, "cargo": cargo}
    if "bridges" in features:
        heights = [2.6, 2.9, 5.182, 5.487, 5.5, 5.8, 7.8, 8.1, None]
        voyage["legs"] = [
            {
                "from": port,
                "max_stack_height_m": random.choice(heights),
                "max_cargo_t": random.randint(60, 300),
            }
            for port in ports[:-1]
        ]
    if "stability" in features:
        permissible = random.randint(1400, 2100) / 1000
        table = [[100, permissible - 0.3], [150, permissible], [260, permissible + 0.4]]
        vessel["stability"] = {
            "lightship_t": 100,
            "lightship_kg_m": 1,
            "floor_height_m": 0.5,
            "permissible_kg": table,
        }
    return Voyage.model_validate(voyage)


def _on_board(random, grid, tiers, ports, box):
    """Up to three boxes, often on one another or side by side, and often for different ports."""
    stacks = [key for key, stack in grid.items() if stack.get("tiers", tiers)]
    columns, cargo, key = {}, [], random.choice(stacks)
    for _ in range(random.randint(1, 3)):
        key = key if random.random() < 0.6 else random.choice(stacks)
        halves = random.choice([(key[0] - 1,), (key[0] + 1,), (key[0] - 1, key[0] + 1)])
        piles = [columns.setdefault((half, key[1]), []) for half in halves]
        beneath = [row for pile in piles for row in pile]
        last = min(("ABCD".index(row["to"]) for row in beneath), default=ports - 1)
        row = box(0, random.randint(1, last), 20 * len(halves))
        is_level = len({(len(pile), sum(one["high_cube"] for one in pile)) for pile in piles}) == 1
        bears = all(one["length_ft"] <= row["length_ft"] for one in beneath)
        if is_level and bears and len(piles[0]) < grid[key].get("tiers", tiers):
            row["slot"] = f"{sum(halves) // len(halves):03}{key[1]:02}{2 * len(piles[0]) + 2:02}"
            cargo.append(row)
            for pile in piles:
                pile.append(row)
    return cargo
