"""The headers that stand for each field, in English, Dutch, German, French and Chinese.

Those that a list needs are also there in Spanish, Italian, Portuguese and Polish.

They are written as `spelling.fold` leaves them, without accents. A header gives way to those of an earlier
line of its field.
"""

from itertools import product


def _each(*parts: str) -> str:
    """Every header that joins one word of each part. A "-" stands for no word."""
    return " ".join("".join(words).replace("-", "") for words in product(*map(str.split, parts))) + " "


_BOX = "container cntr ctnr ctr cnt cont ctn box"
_CODES = "imdg imo adr adn dg dangerousgoods gefahrgut gevaarlijkestoffen"
_OVER = "oog over outofgauge overhang oversize"

HEADERS = {
    "id": (
        _each(_BOX, "id no number nr num nummer")
        + _each("n no num numero", "- de du", "conteneur tc")
        + "equipmentno equipmentid equipmentnumber behalternummer "
        "箱号 集装箱号 集装箱箱号 柜号 货柜号 箱號 櫃號 "
        + _each("n no num numero nr", "- de do", "contenedor contenitore contentor kontenera"),
        "container cntr box unitno unitnbr unitnumber unitid conteneur "
        "contenedor contenitore contentor kontener",
        "id",
    ),
    "count": (
        "count containercount boxcount numberofcontainers noofcontainers numberofboxes 箱量 箱数 "
        "aantalcontainers anzahlcontainer containeranzahl nombredeconteneurs nbconteneurs",
        "qty quantity boxes containers units noofboxes noofunits containerqty cntrqty boxqty 数量 數量",
        "aantal stuks anzahl stuck stueck stuckzahl menge nombre quantite qte",
    ),
    "from": (
        "pol loadport loadingport portofloading portofload polcode ldport 装货港 装港 装船港 裝貨港",
        "laadhaven laadplaats havenvanlading ladehafen verladehafen beladehafen ladeort ladestelle "
        "portdechargement portchargement lieudechargement portdembarquement "
        "puertodecarga puertodeembarque portodiimbarco portodicarico portodeembarque portzaładunku",
        "from fromport 起运港 启运港 起運港",
        "origin originport 始发港",
        "laadterminal ladeterminal van von de "
        "herkomst vertrekhaven abgangshafen herkunft origine portdedepart",
    ),
    "to": (
        "pod dischargeport dischargingport dischport portofdischarge podcode 卸货港 卸港 卸船港 卸貨港",
        "loshaven losplaats havenvanlossing loschhafen loeschhafen entladehafen "
        "loschort loeschort entladeort "
        "loschstelle portdedechargement lieudedechargement portdedebarquement "
        "puertodedescarga portodisbarco portodiscarico portodedescarga portwyładunku portrozładunku",
        "to toport dstport discharge",
        "destination destinationport dest destport 目的港",
        "losterminal loschterminal naar nach vers à bestemming bestimmungshafen zielhafen ziel portdarrivee "
        "portdedestination",
    ),
    "size": (
        _each(_BOX + " -", "size")
        + "lg length lengthft sizeft len ft feet containerlength sz 尺寸 箱尺寸 尺码 箱长 "
        + _each("- container", "maat grootte lengte grosse groesse lange laenge")
        + "voet fuss taille longueur pieds tamano tamanho dimensione rozmiar",
    ),
    "type": (
        "type iso isocode isotype isosize isosizetype sizetype sizetypecode sizeandtype typesize sztp szty "
        "typeiso cnttype cntrtype ctntype containertype boxtype equipmenttype eqtype tp "
        "containersizetype cntrsizetype sizetypeiso isotypecode isosizecode "
        "箱型 箱类 柜型 箱型尺寸 尺寸箱型 尺寸类型 箱型代码 iso代码 "
        "typ containertyp isotyp containerart containersoort maattype grossetyp typecontainer "
        "typedeconteneur typeconteneur typetc codeiso tailletype tipo",
    ),
    "height": ("height ht heightft containerheight 箱高 hoogte hohe hoehe hauteur",),
    "weight": (
        "vgm vgmweight weightvgm verifiedgrossmass vgm重量 vgmgewicht poidsvgm mbv massebruteverifiee",
        "grossweight gross grosswt grosswgt grossmass weightgross gw gwt totalweight "
        "总重 总重量 箱货总重 總重 "
        + _each("bruto brutto", "- gewicht masse massa")
        + "gewichtbruto gewichtbrutto totaalgewicht gesamtgewicht poidsbrut massebrute brut poidstotal "
        "pesobruto pesolordo wagabrutto masabrutto",
        "毛重 weightperbox weighteach unitweight 单箱重量 单箱重 单重 weightpercontainer "
        + _each("average avg mean", "weight")
        + "gewichtpercontainer gemiddeldgewicht gewichtprocontainer durchschnittsgewicht poidsunitaire "
        "poidsmoyen 平均重量",
        "weight wt wgt containerweight boxweight mass 重量 gewicht containergewicht poids peso waga",
        "masse massa",
    ),
    "tare": (
        _each("tare tara tarra", "- weight wt gewicht")
        + "eigengewicht leergewicht leeggewicht poidsavide 皮重 箱皮重 自重",
    ),
    "net": (
        _each("net nett netto cargo goods", "weight wt wgt mass gewicht")
        + "net nett netto weightnet gewichtnetto ladinggewicht ladungsgewicht warengewicht poidsnet "
        "pesoneto pesonetto waganetto 净重 货重 货物重量",
    ),
    "full_empty": (
        "fe ef fullempty emptyfull fullorempty fm 空重 重空 空重箱 空重标志 "
        "volleeg leegvol vollleer leervoll beladenleer leerbeladen beladenleeg pleinvide videplein",
        "status vl lv pv vp statut etat zustand ladezustand",
    ),
    "empty": ("empty isempty 空箱 leeg leer vide",),
    "high_cube": ("highcube hc ishighcube 高箱",),
    "reefer": (
        "reefalive reeferalive livereefer reeferlive reeflive activereefer reeferactive reeferplug plug "
        "needsplug 插电 stekker aansluiten stromanschluss branchement branche "
        "power reeferpower powersupply pluggedin plugin operatingreefer strom stroom stroomaansluiting 通电",
        "reefer isreefer reef rf 冷藏 冷藏箱 冷箱 koeling koelcontainer kuhlung kuehlung kuhlcontainer frigo",
    ),
    "temperature": (
        _each("- set reefer reef soll instel", "temperature temp temperatuur temperatur", "- c f")
        + "setpoint tempsetting temperaturesetting consigne temperaturedeconsigne 温度 设定温度",
    ),
    "temperature_unit": ("tempunit temperatureunit 温度单位",),
    "dangerous": (
        "dg imodg dangerous dangerousgoods isdangerous hazardous hazard haz hazmat "
        "imo imdg adr adn 危险品 危品 "
        "gevaarlijkestoffen gevaarlijkegoederen gevaarlijkelading gevaarlijk gefahrgut gefahrguter "
        "marchandisesdangereuses matieresdangereuses marchandisedangereuse dangereux",
    ),
    "imdg_class": (
        _each(_CODES + " hazard haz", "class klasse")
        + _each("classe class klasse", _CODES)
        + "gevarenklasse gefahrgutklasse gefahrenklasse gefahrklasse classededanger "
        "危险品类别 危险品等级 危类 危险等级",
    ),
    "subsidiary_risk": (
        _each("sub subsidiary secondary", "risk risks class hazard")
        + "nevengevaar bijkomendgevaar nebengefahr risquesubsidiaire 副危险性 副危",
    ),
    "un_number": (
        _each("un undg vn", "number no nr nummer code")
        + _each("- n no numero code", "onu")
        + "un undg un编号 un号 联合国编号 危规号",
    ),
    "packing_group": ("packinggroup pg vg verpakkingsgroep verpackungsgruppe groupedemballage 包装类别",),
    "out_of_gauge": (
        "oog outofgauge oversize overdimension 超限 超限箱 overmaat buitenprofiel ubermass uebermass "
        "lademassuberschreitung horsgabarit",
    ),
    "over_height": (
        _each(_OVER, "height top h", "- m cm mm")
        + "oh overhoogte uberhohe ueberhoehe surhauteur depassementhauteur 超高",
    ),
    "overhang": (
        _each(_OVER, "width length left right front back rear aft fore w l", "- m cm mm")
        + _each("overwidth ow overlength ol", "- left right front back rear aft")
        + "overbreedte overlengte uberbreite ueberbreite uberlange ueberlaenge surlargeur surlongueur "
        "超宽 超长 左超 右超 前超 后超",
    ),
    "top_only": (
        "toponly topstow topstowonly nooverstow nonstackable notstackable alleenbovenop nietstapelbaar "
        "nuroben nichtstapelbar nongerbable 仅限顶层",
    ),
    "marks": ("specials special specialstow marks handling handlingcode",),
    "action": (
        "action lduld loaddischarge loadunload loaddisch ladenlossen laadlos ladenloschen ladenloeschen "
        "chargementdechargement 装卸 装卸标志",
    ),
    "cancelled": ("cancelled canceled iscancelled geannuleerd storniert storno annule 取消 退关",),
    "value": ("value waarde wert valeur 价值",),
    "must_load": ("mustload mustgo mustship moetmee mussmit pflichtladung obligatoire 必装",),
    "pin": ("pin pinned pinnedslot fixedslot vasteplaats festerplatz emplacementimpose 指定箱位",),
    "slot": (
        "slot",
        "stowage stowageposition stowposition stow cell cellposition bayrowtier "
        "slotposition 船箱位 贝位 箱位 "
        "stuwpositie stuwplaats stauplatz stauposition",
    ),
    "bay": ("bay",),
    "row": ("row",),
    "tier": ("tier",),
    "loaded_at": ("loadedat",),
}

LABELS = {
    "id": "container number",
    "count": "count of boxes",
    "from": "load port",
    "to": "discharge port",
    "size": "size",
    "type": "size or type",
    "height": "height",
    "weight": "gross weight",
    "tare": "tare",
    "net": "net weight",
    "full_empty": "full or empty",
    "empty": "empty, yes or no",
    "high_cube": "high cube",
    "reefer": "need of a plug",
    "temperature": "set temperature",
    "temperature_unit": "unit of the temperature",
    "dangerous": "dangerous goods",
    "imdg_class": "class of dangerous goods",
    "subsidiary_risk": "subsidiary risk",
    "un_number": "UN number",
    "packing_group": "packing group",
    "out_of_gauge": "out of gauge",
    "over_height": "over-height",
    "overhang": "overhang of a side or an end",
    "top_only": "top only",
    "marks": "handling marks",
    "action": "load or discharge",
    "cancelled": "cancellation",
    "value": "value",
    "must_load": "must load",
    "pin": "fixed slot",
    "slot": "slot",
    "bay": "bay",
    "row": "row",
    "tier": "tier",
    "loaded_at": "earlier load port",
    "ignore": "nothing: pass it over",
}

NOT_NEEDED = {
    "a reference": r"book|boek|buch|\bb ?l\b|\b[mh]bl\b|bill of|seal|zegel|siegel|plomb"
    r"|\bref(?:erence|erenz)?\b"
    r"|order|auftrag|\bseq|index|volg|lfd|^(?:no|nr|n|s n|pos|item)$|提单|订舱|封|序号",
    "a party": r"shipper|consignee|customer|client|klant|kunde|carrier|operator|owner|\bline\b|reeder|rederij"
    r"|agent|phone|mail|货主|客户|箱主|公司",
    "a date or a time": r"date|datum|time|zeit|tijd|\bet[ad]\b|cut ?off|closing|日期|时间",
    "the ship or the voyage": r"vessel|ship|barge|schiff|schip|voyage|reis|船名|航次",
    "a figure that follows from the box": r"^teus?$|payload|\bmax|\bmgw|volume|cbm",
}
"""By the reason to pass a column over, the words of its header. Its cells are still looked at."""
