"""What the search is after in each of its tasks. The figures were fitted by random trials on full ships."""

from typing import NamedTuple


class Weights(NamedTuple):
    """A charge of 1 is about that of a TEU which breaks a rule."""

    ashore: float = 0
    """For a TEU of average value."""
    displaced: float = 0
    occupied: float = 0
    """For an average unit on one leg."""
    looseness: float = 0
    shared: float = 0
    offset: float = 0
    """For each row width by which a leg's cargo is off the centreline."""
    height: float = 0
    """For an average box that stands one tier higher on one leg."""

    temperature: float = 0.1
    """The usual worsening that a move may cause."""
    fault_penalty: float = 1
    limit_penalty: float = 0.4
    """The least penalties: of a TEU at fault, and of an average box's weight beyond a limit of the ship."""
    rise: float = 0.3
    """At each review, the share of its least penalty that a broken rule's penalty gains."""
    early_rise: float = 0.12
    """The same for the ship's limits, while some box has no sound slot."""
    decay: float = 0.00005
    optimism: float = 0.25
    """The share of the broken limits' penalty that a trial is hoped to win back."""

    in_trouble: float = 0.42
    like_for_like: float = 0.05
    segments: float = 0.18
    """Shares of the moves: those that begin at a box in trouble, and two of their kinds."""
    whole_stacks: float = 0.08
    """The share of the segments that are whole stacks."""
    making_way: float = 0.9
    """The share of the exchanges in which the boxes in the way are the ones that come back."""


SETTLING = Weights(ashore=0.1, displaced=0.3, occupied=0.03, looseness=0.3)
"""Any plan at all. Prices hardly sink, so no fault can last."""

MENDING = Weights(
    ashore=2,
    displaced=1,
    occupied=1,
    looseness=0.2,
    temperature=0.05,
    fault_penalty=2,
    segments=0.3,
    like_for_like=0.2,
)
"""A plan close to one that breaks a few rules."""

_PATIENT = Weights(fault_penalty=1.6, rise=0.15, early_rise=0.15, in_trouble=0.3, like_for_like=0.09)
BY_AIM = (
    _PATIENT._replace(
        ashore=1,
        displaced=0.03,
        occupied=0.005,
        looseness=0.1,
        temperature=0.1,
        fault_penalty=1.3,
        limit_penalty=0.2,
        rise=0.08,
        early_rise=0.08,
        decay=0.003,
        optimism=0.4,
        segments=0.13,
    ),
    _PATIENT._replace(
        ashore=3,
        displaced=1,
        occupied=0.01,
        temperature=0.13,
        limit_penalty=1.2,
        rise=0.35,
        early_rise=0.35,
        decay=0.002,
        optimism=0.4,
        in_trouble=0.6,
        segments=0.1,
    ),
    _PATIENT._replace(
        ashore=1.5,
        displaced=1,
        occupied=0.55,
        looseness=0.65,
        shared=0.005,
        temperature=0.055,
        limit_penalty=0.1,
        decay=0.0015,
    ),
)
"""For the value ashore, the boxes displaced, and the occupancy."""

_PROHIBITIVE = 1e9
_FINISHING = Weights(
    ashore=1,
    displaced=1,
    occupied=1,
    shared=1e4,
    temperature=1e-9,
    fault_penalty=_PROHIBITIVE,
    limit_penalty=_PROHIBITIVE,
    optimism=1,
    in_trouble=0,
)
UNSHARING = _FINISHING._replace(shared=1, temperature=0.2, segments=0.4)
LOWERING = _FINISHING._replace(offset=100, height=1, like_for_like=0.8, segments=0.1)
RIGHTING = _FINISHING._replace(offset=2000, height=0.1, like_for_like=0.6, segments=0.3)
"""For a plan whose aims are capped. While KG comes down, the offset is only kept in sight."""
