"""Planners' own load lists: CSV, TSV, workbooks, BAPLIE, COPRAR and MOVINS.

The names in `__all__` are public and stay compatible; submodules are internal.
"""

from riverstow.loadlists.load_list import InputWarning, LoadList
from riverstow.loadlists.reading import explain_load_list, read_load_list
from riverstow.loadlists.settings import ListSettings

__all__ = ["InputWarning", "ListSettings", "LoadList", "explain_load_list", "read_load_list"]
