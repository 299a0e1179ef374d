"""The UN/LOCODE of every port that a voyage's BAPLIE messages name."""

import re
from collections.abc import Mapping

from riverstow.errors import InputError, suggestion
from riverstow.voyage import Voyage

_SHAPE = re.compile(r"[A-Z]{2}[A-Z0-9]{3}")

# ISO 3166-1, and XZ for international waters.
_COUNTRIES = """
    AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS BT BV BW
    BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM DO DZ EC EE EG EH ER ES ET FI
    FJ FK FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS GT GU GW GY HK HM HN HR HT HU ID IE IL IM IN
    IO IQ IR IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME
    MF MG MH MK ML MM MN MO MP MQ MR MS MT MU MV MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF
    PG PH PK PL PM PN PR PS PT PW PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV
    SX SY SZ TC TD TF TG TH TJ TK TL TM TN TO TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI VN VU WF WS XZ
    YE YT ZA ZM ZW
"""

# Ports whose five-letter names happen to begin with a country's code.
_NAMES_LIKE_CODES = """
    AARAU ARLES ASWAN BASEL BASRA BELEM BERNE BRAKE BREDA BREST BUSAN CADIZ CAIRO CUIJK DELFT DOUAI ESSEN
    GENOA GHENT GIVET KAZAN KREMS LAGOS LIEGE LILLE LUXOR MACAO MACAU MACON MAINZ MALMO MELUN MIAMI NAMUR
    NANCY NEUSS OMAHA PARIS PATNA PORTO REIMS RIESA ROUEN SISAK STADE TAMPA TEMSE TOKYO TRIER VENLO
    VIDIN
"""


def is_plainly_locode(name: str) -> bool:
    """CNSHG is; WUHAN is not, as no country is WU; nor is MAINZ, a known port, though MA is Morocco."""
    return bool(_SHAPE.fullmatch(name)) and name[:2] in _COUNTRIES and name not in _NAMES_LIKE_CODES


def port_codes(voyage: Voyage, given: Mapping[str, str]) -> dict[str, str]:
    """From `given`, else from the voyage, else the name itself. Raises InputError if any is missing."""
    earlier = [row.loaded_at for row in voyage.cargo if row.loaded_at and row.count]
    ports = list(dict.fromkeys([*voyage.ports, *earlier]))
    problems = []
    for port, code in given.items():
        if port not in ports:
            problems.append(f'--locode: "{port}" is not a port of this voyage.{suggestion(port, ports)}')
        if not _SHAPE.fullmatch(code):
            problems.append(
                f'--locode: "{code}" for {port} should be a country\'s two letters and three more letters or '
                "digits, such as CNSHG."
            )
    codes = {port: port for port in ports if is_plainly_locode(port)} | voyage.locodes | dict(given)
    for port in ports:
        if port in codes:
            continue
        option = f'--locode "{port}=CODE"'
        if port in voyage.ports:
            fix = f'Add {option}, or put "locodes": {{"{port}": "CODE"}} in the voyage file.'
            problems.append(f'locodes: BAPLIE needs the UN/LOCODE of "{port}". {fix}')
        else:
            problems.append(f'loaded_at: BAPLIE needs the UN/LOCODE of "{port}". Add {option}.')
    if problems:
        raise InputError(*problems)
    return codes
