"""Load lists in rows and columns."""
