"""The routes that read, judge, draw and export. They store nothing."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any, TypeVar

from anyio import CapacityLimiter, to_thread
from fastapi import APIRouter, Query, Response
from pydantic import BaseModel
from pydantic_core import to_json

from riverstow import Voyage
from riverstow.book import TableSettings
from riverstow.loadlists import ListSettings
from riverstow_coordinator.service.bodies import (
    TAKES_BYTES,
    Body,
    Upload,
    parsed,
    refuse_large_upload,
    takes,
)
from riverstow_coordinator.service.desk import reading
from riverstow_coordinator.service.desk.checks import Check, Verdict, verdict
from riverstow_coordinator.service.desk.examples import Examples, examples
from riverstow_coordinator.service.desk.exports import Export, Exported, exported
from riverstow_coordinator.service.desk.reader_process import ReaderProcess
from riverstow_coordinator.service.desk.repairs import Repair, RepairVoyage, repair_voyage
from riverstow_coordinator.service.desk.store import Store
from riverstow_coordinator.service.desk.vessels import VesselReading, read_vessel_file

BODY_MODELS = (reading.Assembly, Check, Repair, Export)

Settings = Annotated[str, Query(max_length=20_000, description="How to read the file, as a JSON object.")]
Result = TypeVar("Result")


def _answers(model: type[BaseModel]) -> dict[int | str, dict[str, Any]]:
    return {200: {"model": model}}


def _json(answer: object, status: int = 200) -> Response:
    """FastAPI would validate the answer again, which takes as long as making it."""
    return Response(to_json(answer), status, media_type="application/json")


def desk_routes(store: Store) -> APIRouter:
    api, reader = APIRouter(), ReaderProcess()
    # Requests wait their turn here without holding one of the threads that serve the rest of the API.
    reading_turns, judging_turns = CapacityLimiter(1), CapacityLimiter(2)

    async def read(work: Callable[[], Result]) -> Result:
        return await to_thread.run_sync(work, limiter=reading_turns)

    async def judged(work: Callable[[], object]) -> Response:
        return await to_thread.run_sync(lambda: _json(work()), limiter=judging_turns)

    def stored(file: str) -> bytes:
        refuse_large_upload(len(content := store.file(file)))
        return content

    @api.post("/lists", openapi_extra=TAKES_BYTES)
    async def read_list(content: Upload, settings: Settings = "{}", file: str | None = None) -> Response:
        """Reads a load list from the body, or from a stored `file`. A refusal has the `account` too."""
        given = parsed(ListSettings, settings.encode())
        found = await read(lambda: reader.call(reading.read_list, stored(file) if file else content, given))
        return await read(partial(_explained, found))

    @api.post("/tables/{kind}", openapi_extra=TAKES_BYTES)
    async def read_table(kind: reading.TableKind, content: Upload, settings: Settings = "{}") -> Response:
        """Reads a table of the stability book, or of water levels, as the `value` of its field."""
        given = parsed(TableSettings, settings.encode())
        return _explained(await read(partial(reader.call, reading.read_table, content, kind, given)))

    @api.post("/vessels", openapi_extra=TAKES_BYTES, responses=_answers(VesselReading))
    async def read_vessel(content: Upload) -> Response:
        """Checks and draws a vessel file."""
        return _json(await read(partial(reader.call, read_vessel_file, content)))

    @api.post("/voyages", openapi_extra=takes(reading.Assembly), responses=_answers(Voyage))
    async def assemble_voyage(body: Body) -> Response:
        """Puts a voyage together from its route, its ship and stored lists."""

        def assemble() -> Response:
            parts = parsed(reading.Assembly, body)
            contents = {one.file: stored(one.file) for one in (parts.cargo, parts.on_board) if one}
            return _json(reader.call(reading.assembled_voyage, parts, contents))

        return await read(assemble)

    @api.post("/checks", openapi_extra=takes(Check), responses=_answers(Verdict))
    async def check_stowage(body: Body) -> Response:
        """The verifier's verdict on a stowage, each leg's figures, and on request a drawing."""
        return await judged(lambda: verdict(parsed(Check, body)))

    @api.post("/repairs", openapi_extra=takes(Repair), responses=_answers(RepairVoyage))
    async def prepare_repair(body: Body) -> Response:
        """The voyage to submit for the valid plan that is nearest to a stowage."""
        return await judged(lambda: repair_voyage(parsed(Repair, body)))

    @api.post("/exports", openapi_extra=takes(Export), responses=_answers(Exported))
    async def export_plan(body: Body) -> Response:
        """Writes a valid plan as BAPLIE, MOVINS, a list, the report or a plan file."""
        return await judged(lambda: exported(parsed(Export, body)))

    @api.get("/examples")
    def get_examples() -> Examples:
        return examples()

    return api


def _explained(found: dict[str, Any]) -> Response:
    """`warnings` and `problems` are lines of text, as everywhere. `remarks` has them with their places."""
    remarks = {kind: found[kind] for kind in ("warnings", "problems")}
    lines = {kind: [remark["text"] for remark in own] for kind, own in remarks.items()}
    return _json(found | lines | {"remarks": remarks}, 422 if found["problems"] else 200)
