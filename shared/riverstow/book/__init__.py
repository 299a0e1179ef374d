"""Tables of figures from the ship's stability book, and the readings of the gauges.

The names in `__all__` are public and stay compatible; submodules are internal.
"""

from riverstow.book.gauges import explain_gauges, read_gauges
from riverstow.book.settings import TableSettings
from riverstow.book.ship_tables import explain_ship_table

__all__ = ["TableSettings", "explain_gauges", "explain_ship_table", "read_gauges"]
