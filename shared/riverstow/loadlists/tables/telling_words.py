"""By field: patterns that suggest it in a header or a cell, and what a warning calls it."""

TELLING_HEADERS = {
    "un_number": r"\b(?:un|undg|onu|vn|unno|unnr)\b|联合国",
    "imdg_class": r"\b(?:imdg|imo|dg|ad[nr]|haz\w*|danger) ?(?:cl|kl)",
    "dangerous": r"haz|danger|dng|imdg|\b(?:imo|dgs?|ad[nr])\b|gevaar|gevaren|gefahr|risk|risque|flash|危",
    "over_height": r"(?:over|ov|ue?ber|extra|excess|oog) ?(?:height|hoog|hoe?he)|超高",
    "out_of_gauge": r"\boog|gauge|gabarit|depass"
    r"|overhang|uitste|(?:over|ue?ber) ?(?:[wl][ie]|br|la|dim|si|ma|st)|超",
    "temperature": r"temp(?!l|or)|tmp|cool|celsius|温",
    "reefer": r"reef|refrig|koel|kue?hl|frigo|plug|冷",
    "top_only": r"\btop\b|stack?able|stapel|gerb",
    "empty": r"empty|\bleeg|\bleer|\bvide|空",
    "cancelled": r"cancel|annul|storn|取消|退关",
    "tare": r"\btar+[ae]|皮重",
    "must_load": r"\bmust\b",
}
TELLING_CELLS = {
    "un_number": r"\b(?:un|onu)[ -]?[0-9]{4}\b",
    "imdg_class": r"\b(?:class|klasse|classe|cl|imo|imdg|ad[nr])\W{0,2}[1-9]\b|[1-9]类",
    "dangerous": r"\b(?:dg|imdg|imo|ad[nr]|haz\w*|danger\w*|gevaarlijk\w*|gefahrgut"
    r"|flammable|corrosive|toxic)\b|危",
    "out_of_gauge": r"\boog\b|out of gauge|over[ -]?(?:height|width|length|hoogte|breedte)|\bo/?[hwl]\W?[0-9]"
    r"|ue?ber(?:hoe?he|breite)|hors gabarit|超[限高宽长]",
    "temperature": r"[0-9] ?(?:° ?[cf]?|deg\b)"
    r"|(?<![\w-])[+-][0-9]{1,2}(?:[.,][0-9])? ?c?(?![\w.,:/-]| [(0-9])",
    "top_only": r"\btop (?:only|stow)|no overstow",
    "cancelled": r"cancel|annul|storn|取消|退关|do not load|niet laden|nicht laden",
}
MEANINGS = {
    "un_number": "UN numbers",
    "imdg_class": "classes of dangerous goods",
    "dangerous": "dangerous goods",
    "over_height": "over-heights",
    "out_of_gauge": "overhangs",
    "overhang": "overhangs of the sides or ends",
    "marks": "empty boxes",
    "tare": "tares",
    "temperature": "temperatures",
    "reefer": "reefers",
    "top_only": "top-only boxes",
    "empty": "empty boxes",
    "cancelled": "cancellations",
    "must_load": "boxes that must load",
    "action": "load or discharge",
    "type": "sizes or types",
    "height": "heights",
    "count": "counts of boxes",
}
