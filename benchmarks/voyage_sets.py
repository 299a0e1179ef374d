"""The benchmark voyages, and the best objectives that were known for them before Riverstow."""

import csv
from itertools import product
from pathlib import Path

from riverstow import Voyage, generate_voyage, read_voyage
from riverstow.generator import TRADE_DESIGNS

FOLDER = Path(__file__).parent / "voyages"


def voyages_in(folder: str | Path) -> list[Voyage]:
    return [read_voyage(path) for path in sorted((FOLDER / folder).glob("*.json"))]


def best_known(rules: str) -> dict[str, float]:
    rows = csv.DictReader((FOLDER / "best-known.csv").read_text().splitlines())
    return {row["voyage"]: float(row[f"best_{rules}"]) for row in rows if row[f"best_{rules}"]}


def generated_like(name: str, seed: int) -> list[Voyage]:
    """The designs and fills of `full` or `river`, from other seeds."""
    fills = {"full": (0.9, 0.95, 0.98), "river": (0.7, 0.92)}[name]
    return [
        generate_voyage(design, seed=seed + number, fill=fill, river=name == "river")
        for number, (design, fill) in enumerate(product(TRADE_DESIGNS, fills))
    ]
