"""What a voyage must pass before it is planned, by whichever way it comes in."""

from riverstow import InputError, Options, Plan, Voyage, keeping, verify
from riverstow.pins import pin_problems


def admit(voyage: Voyage, options: Options) -> None:
    """Raises InputError if the options do not suit the voyage, or a pin cannot work."""
    if problems := pin_problems(voyage, options.segregation, restows=bool(options.restows)):
        raise InputError(*problems)
    options.check(voyage)


def keeping_verified(voyage: Voyage, plan: Plan) -> Voyage:
    """As `keeping`, but a plan that breaks a rule is refused: nobody may be loading by it."""
    if plan.has_stowage and (violations := verify(plan)):
        raise InputError(
            f"that plan fails verification ({len(violations)} in all): {violations[0]}. "
            "Mend it, or keep the last valid plan and pin the boxes that must move."
        )
    return keeping(voyage, plan)
