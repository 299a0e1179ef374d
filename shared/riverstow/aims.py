"""What a plan minimised, in order, and how much of that is proven."""

from typing import NamedTuple

from riverstow.plan import Ashore, Changes, Plan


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
    earlier = [_ashore(plan.ashore)] if plan.ashore and plan.left_ashore else []
    if plan.changes:
        earlier.append(_displaced(plan, plan.changes))
    return [*earlier, _occupancy(plan)] if earlier else []


def _ashore(ashore: Ashore) -> Aim:
    if ashore.bound >= ashore.value:
        proof = "proven: no plan leaves less"
    elif ashore.bound:
        proof = f"not proven, but no plan leaves less than {ashore.bound:,.12g}"
    else:
        proof = "not proven to be the least"
    return Aim("Value left ashore", f"{ashore.value:,.12g}", proof)


def _displaced(plan: Plan, changes: Changes) -> Aim:
    plans = f"plan at level {plan.level}{' that leaves as little ashore' if plan.left_ashore else ''}"
    if changes.displaced == 0:
        proof = "every box that is still booked keeps its slot"
    elif changes.bound >= changes.displaced:
        proof = f"proven: no {plans} has fewer"
    elif changes.bound:
        proof = f"not proven, but no {plans} has fewer than {changes.bound:,}"
    else:
        proof = "not proven to be the fewest"
    return Aim("Boxes that lose their slot", f"{changes.displaced:,}", proof)


def _occupancy(plan: Plan) -> Aim:
    reached, rivals = plan.objective or 0, "no plan that is as good in the above"
    if not plan.bound:
        proof = "proven" if reached == 0 else "no bound is known"
    elif plan.bound >= reached:
        proof = f"proven: {rivals} occupies less"
    else:
        proof = f"not proven, but {rivals} is below {plan.bound:.2%}"
    return Aim(f"Occupancy by {plan.minimises}", f"{reached:.2%}", proof)
