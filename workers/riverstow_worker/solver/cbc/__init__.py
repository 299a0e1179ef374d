"""The one door to CBC. A model is written down here, solved with safe settings, and its solution checked."""

from riverstow_worker.solver.cbc.door import dive, load, minimise, minimise_relaxed
from riverstow_worker.solver.cbc.growing import Growing
from riverstow_worker.solver.cbc.isolation import isolated
from riverstow_worker.solver.cbc.model import HALF_KG, TONNE, Answer, Model, Tally, Terms, Values, summed
from riverstow_worker.solver.cbc.parts import Mask, Part, Whole

__all__ = [
    "HALF_KG",
    "TONNE",
    "Answer",
    "Growing",
    "Mask",
    "Model",
    "Part",
    "Tally",
    "Terms",
    "Values",
    "Whole",
    "dive",
    "isolated",
    "load",
    "minimise",
    "minimise_relaxed",
    "summed",
]
