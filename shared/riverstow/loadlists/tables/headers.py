"""Which column of a table holds what."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from riverstow.errors import InputError, suggestion
from riverstow.loadlists.weights import split_unit
from riverstow.spelling import fold, plain, quoted

# For each field its headers, the surest first. A header gives way to those of an earlier line.
_HEADERS = {
    "id": (
        "containerid containerno containernumber containernr containernum cntrno cntrnumber cntrnr cntrid "
        "cntno ctnrno ctnno ctrno contno boxno boxnumber boxid equipmentno equipmentid equipmentnumber "
        "containernummer 箱号 集装箱号 集装箱箱号 柜号 货柜号 箱號 櫃號",
        "container cntr box unitno unitnbr unitnumber unitid",
        "id",
    ),
    "count": (
        "count containercount boxcount numberofcontainers noofcontainers numberofboxes 箱量 箱数",
        "qty quantity boxes containers units noofboxes noofunits containerqty cntrqty boxqty 数量 數量",
    ),
    "from": (
        "pol loadport loadingport portofloading portofload polcode ldport 装货港 装港 装船港 裝貨港",
        "from fromport 起运港 启运港 起運港",
        "origin originport 始发港",
    ),
    "to": (
        "pod dischargeport dischargingport dischport portofdischarge podcode 卸货港 卸港 卸船港 卸貨港",
        "to toport dstport discharge",
        "destination destinationport dest destport 目的港",
    ),
    "size": (
        "size lg cntsize cntrsize ctnsize containersize boxsize length lengthft sizeft len ft feet "
        "containerlength sz 尺寸 箱尺寸 尺码 箱长",
    ),
    "type": (
        "type iso isocode isotype isosize isosizetype sizetype sizetypecode sizeandtype typesize sztp szty "
        "typeiso cnttype cntrtype ctntype containertype boxtype equipmenttype eqtype tp "
        "containersizetype cntrsizetype sizetypeiso isotypecode isosizecode "
        "箱型 箱类 柜型 箱型尺寸 尺寸箱型 尺寸类型 箱型代码 iso代码",
    ),
    "height": ("height ht heightft containerheight 箱高",),
    "weight": (
        "vgm vgmweight weightvgm verifiedgrossmass vgm重量",
        "grossweight gross grosswt grosswgt grossmass weightgross gw gwt totalweight "
        "总重 总重量 箱货总重 總重",
        "毛重 weightperbox weighteach unitweight 单箱重量 单箱重 单重",
        "weight wt wgt containerweight boxweight mass 重量",
    ),
    "full_empty": ("fe ef fullempty emptyfull fullorempty fm 空重 重空 空重箱 空重标志", "status"),
    "empty": ("empty isempty 空箱",),
    "high_cube": ("highcube hc ishighcube 高箱",),
    "reefer": (
        "reefalive reeferalive livereefer reeferlive activereefer reeferplug plug needsplug 插电",
        "reefer isreefer reef rf 冷藏 冷藏箱 冷箱",
    ),
    "temperature": ("temperature temp tempc temperaturec settemp setpoint reefertemp 温度 设定温度",),
    "dangerous": (
        "dg imodg dangerous dangerousgoods isdangerous hazardous hazard haz hazmat imo imdg adr adn "
        "危险品 危品",
    ),
    "imdg_class": ("imdgclass imoclass dgclass hazardclass 危险品类别 危险品等级 危类 危险等级",),
    "un_number": ("unnumber unno unnr un undg undgno un编号 un号 联合国编号 危规号",),
    "out_of_gauge": (
        "oog outofgauge overheight overwidth overlength oversize overdimension 超限 超限箱 超高 超宽 超长",
    ),
    "slot": (
        "slot",
        "stowage stowageposition stowposition stow cell cellposition bayrowtier 船箱位 贝位 箱位",
    ),
    "bay": ("bay",),
    "row": ("row",),
    "tier": ("tier",),
    "loaded_at": ("loadedat",),
}
FIELDS = tuple(_HEADERS)
_KNOWN = {
    header: (field, rank)
    for field, ranks in _HEADERS.items()
    for rank, headers in enumerate(ranks)
    for header in headers.split()
}
_SAME_FIELD = {"size": "type"}
_PARTS = re.compile(r"[\u3400-\u9fff]+|[^\u3400-\u9fff()\[\]]+")

NEEDED = {"from": "load port", "to": "discharge port", "type": "size or type", "weight": "gross weight"}


class Column(NamedTuple):
    position: int
    header: str
    rank: int
    """0 for the surest headers of its field, and -1 for one that the user named."""


Columns = dict[str, list[Column]]


@lru_cache(maxsize=4096)
def meaning(header: str) -> tuple[str, int] | None:
    """The field that a header stands for, and its rank."""
    if len(header) > 100:
        return None
    if found := _KNOWN.get(fold(header)):
        return found
    rest, unit = split_unit(header)
    if unit and not fold(rest):
        return ("weight", 4) if fold(header) not in ("t", "mt") else None
    if unit and (found := _KNOWN.get(fold(rest))) and found[0] == "weight":
        return found
    # A header in two languages, or with a remark in brackets. "Weight (net)" is no gross weight.
    parts = [
        _KNOWN.get(key) for part in _PARTS.findall(rest if unit else plain(header)) if (key := fold(part))
    ]
    known = [part for part in parts if part]
    fields = {_SAME_FIELD.get(field, field) for field, _ in known}
    if len(fields) != 1 or (None in parts and (parts[0] is None or fields & {"weight", "count"})):
        return None
    return max(known) if fields == {"to"} else min(known)


def field_named(name: str) -> str | None:
    """The field that a user means by `name`: its own name, or any of its headers."""
    own = next((field for field in FIELDS if fold(field) == fold(name)), None)
    return own or (found[0] if (found := meaning(name)) else None)


def named_columns(columns: Mapping[str, str]) -> dict[str, str]:
    """The user's mapping, by field."""
    named = {}
    for name, header in columns.items():
        field = field_named(name)
        if field is None:
            raise InputError(
                f"--column: {quoted(name)} is not a field.{suggestion(name, FIELDS)} "
                f"Write FIELD=HEADER; the fields are {', '.join(FIELDS)}."
            )
        named[field] = header.strip()
    return named


def columns_of(headers: Sequence[str], named: Mapping[str, str]) -> Columns:
    """For each field the columns that may hold it, the surest first."""
    columns: Columns = defaultdict(list)
    wanted = [(field, header, fold(header)) for field, header in named.items() if header]
    for position, header in enumerate(headers):
        fields = [
            field
            for field, name, key in wanted
            if name == f"#{position + 1}"
            or (name[0] != "#" and header and (key or name) == (fold(header) or header))
        ]
        for field in fields:
            columns[field].append(Column(position, header or f"#{position + 1}", -1))
        if header and not fields and (found := meaning(header)) and found[0] not in named:
            columns[found[0]].append(Column(position, header, found[1]))
    return {field: sorted(found, key=lambda column: column.rank) for field, found in columns.items()}


def lacking(columns: Columns, *, has_load_port: bool) -> list[str]:
    """The fields without which the table is no load list."""
    present = {_SAME_FIELD.get(field, field) for field in columns} | ({"from"} if has_load_port else set())
    return [field for field in NEEDED if field not in present]
