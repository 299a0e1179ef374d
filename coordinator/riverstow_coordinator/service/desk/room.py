"""Asks for a plan's room over HTTP, in steps around ordinary batches."""

from pydantic import Field

from riverstow import Options, Plan, Voyage
from riverstow_coordinator.room.question import Offer, RoomQuestion
from riverstow_coordinator.service.desk.stowage import PlanOrStowage
from riverstow_coordinator.statuses import Answer, Spoken


class RoomRequest(PlanOrStowage):
    """This request asks how many more of the offered boxes fit."""

    offer: Offer
    planned: Plan | None = Field(None, description="The plan of the last answer's `batch`.")


class RoomBatch(Answer):
    voyages: list[Voyage]
    options: Options


class RoomAnswer(Answer):
    boxes: int
    bound: int
    plan: Plan
    notes: tuple[Spoken, ...]
    batch: RoomBatch | None = Field(
        description="Unless it is null, send it to `POST /batches`, and ask again with its plan as `planned`."
    )


def room_answer(request: RoomRequest) -> RoomAnswer:
    question = RoomQuestion(request.given_plan(), request.offer)
    room = question.answer(request.planned)
    options = question.next_options(request.planned, room)
    batch = RoomBatch(voyages=[question.voyage], options=options) if options else None
    return RoomAnswer(**vars(room), batch=batch)
