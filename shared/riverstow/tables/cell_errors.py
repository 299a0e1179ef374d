"""Spreadsheet errors such as #DIV/0!."""

import re

NOT_AVAILABLE = ("#N/A", "#NV", "#N/B")

_ERROR = re.compile(r"#[A-Z][A-Z/0]+[!?]|#N/A|#NV|#N/B|Err:[0-9]{3}|#{3,}", re.IGNORECASE)


def is_error(cell: str) -> bool:
    return cell[:1] in ("#", "E") and _ERROR.fullmatch(cell) is not None
