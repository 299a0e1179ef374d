"""What a plan minimised, in order, and how much of that is proven."""

from typing import NamedTuple

from riverstow.plan import Plan


class Aim(NamedTuple):
    name: str
    reached: str
    proof: str

    def __str__(self) -> str:
        return f"{self.name}: {self.reached}; {self.proof}."


def aims_of(plan: Plan) -> list[Aim]:
    """Empty when occupancy was the only aim, which the gap tells, and for a stowage made elsewhere."""
    if not plan.levels or plan.objective is None:
        return []
    earlier: list[Aim] = []

    def rivals(where: str = "") -> str:
        return f"no plan{where}{' that is as good in the above' if earlier else ''}"

    if (ashore := plan.ashore) and plan.left_ashore:
        earlier.append(_aim("Value left ashore", ashore.value, ashore.bound, "no plan leaves less"))
    if (restows := plan.restows) and restows.count:
        earlier.append(_aim("Restows", restows.count, restows.bound, f"{rivals()} has fewer"))
    if changes := plan.changes:
        claim = f"{rivals(f' at level {plan.level}')} has fewer"
        aim = _aim("Boxes that lose their slot", changes.displaced, changes.bound, claim)
        earlier.append(
            aim if changes.displaced else aim._replace(proof="every box that is still booked keeps its slot")
        )
    if (ballast := plan.ballast) and ballast.tonnes:
        name = "Ballast, summed over the legs"
        earlier.append(_aim(name, ballast.tonnes, ballast.bound, f"{rivals()} has less", " t"))
    return [*earlier, _occupancy(plan)] if earlier else []


def _aim(name: str, reached: float, bound: float, claim: str, unit: str = "") -> Aim:
    """`claim` is what a proof would say, such as "no plan has fewer"."""
    if bound >= reached:
        proof = f"proven: {claim}"
    elif bound:
        proof = f"not proven, but {claim} than {bound:,.12g}{unit}"
    else:
        proof = f"not proven to be the {'fewest' if claim.endswith('fewer') else 'least'}"
    return Aim(name, f"{reached:,.12g}{unit}", proof)


def _occupancy(plan: Plan) -> Aim:
    reached, rivals = plan.objective or 0, "no plan that is as good in the above"
    if not plan.bound:
        proof = "proven" if reached == 0 else "no bound is known"
    elif plan.bound >= reached:
        proof = f"proven: {rivals} occupies less"
    else:
        proof = f"not proven, but {rivals} is below {plan.bound:.2%}"
    return Aim(f"Occupancy by {plan.minimises}", f"{reached:.2%}", proof)
