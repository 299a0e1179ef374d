"""What the paper's model has no rule for."""

from collections.abc import Iterator

from riverstow.voyage import Voyage

_OF_THE_VESSEL = {
    "stability": "the permissible KG",
    "hull": "list, trim and draught",
    "max_ship_heel_difference_t": "the whole ship's heel limit",
    "twenty_ft_weight_t": "the limit on 20 ft columns",
    "half_bays": "the half bays",
    "bulkheads_after": "the holds",
    "tanks": "the ballast tanks",
    "max_free_tiers": "the limit on free-standing columns",
    "bay_numbers": "the ship's own bay numbers",
}
_OF_A_STACK = {
    "twenty_ft_weight_t": "the limit on 20 ft columns",
    "forty_five_from_tier": "where 45 ft boxes stand",
    "dangerous": "the stacks that are barred to dangerous goods",
}
_OF_CARGO = {
    "reefer": "the reefers' need of plugs",
    "slot": "the cargo on board",
    "top_only": "the boxes that bear nothing",
    "over_height_m": "the over-height boxes",
    "pin": "the pinned slots",
}


def beyond_paper_rules(voyage: Voyage) -> Iterator[tuple[str, str]]:
    """The place and meaning of each kind of field that the paper's model would have to ignore."""
    vessel = voyage.vessel
    for field, what in _OF_THE_VESSEL.items():
        if getattr(vessel, field) not in (None, ()):
            yield f"vessel.{field}", what
    if any(leg.model_dump().keys() != {"from"} for leg in voyage.legs):
        yield "legs", "the draught, bridge and trim limits of single legs"
    if voyage.gauges:
        yield "gauges", "the water levels"
    if voyage.keep:
        yield "--keep", "the slots to keep"
    for place, records, fields in (
        ("vessel.stacks", vessel.stacks, _OF_A_STACK),
        ("cargo", voyage.cargo, _OF_CARGO),
    ):
        for field, what in fields.items() if records else ():
            usual = type(records[0]).model_fields[field].default
            if given := [index for index, one in enumerate(records) if getattr(one, field) != usual]:
                yield f"{place}[{given[0]}].{field}", what
