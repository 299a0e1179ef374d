"""First looks, which keep a level that can be neither planned nor ruled out from holding up shared stacks.

The levels before that of shared stacks give way if they have no plan after a short look. Shared stacks then
open, and give way in turn once they have one. After that each goes on for the rest of its time limit.
"""

from riverstow_coordinator.core.job import Job

_SECONDS, _SECONDS_A_BOX = 0.5, 0.0005
"""Nearly every level that has a plan at all has one by then."""


def look_for(job: Job, number: int, limit: float, gap: float) -> float | None:
    """How long the level's next attempt goes on before it may give way. None if it never does."""
    findings, shared, seconds = (
        job.findings,
        job.findings.outline.shared_level,
        _SECONDS + _SECONDS_A_BOX * job.boxes,
    )
    if findings.levels[number].looked or findings.winner or limit < 2 * seconds:
        return None
    if number < shared:
        return seconds if findings.finer_levels == [shared] else None
    # With an accepted gap, a shared plan within it may end the run, so shared stacks keep their turn.
    others_wait = any(level.looked and not level.settled for level in findings.levels.values())
    return seconds if others_wait and not gap else None
