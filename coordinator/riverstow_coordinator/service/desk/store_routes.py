"""The routes for what planners keep: ships, drafts, list layouts and files."""

from typing import Annotated

from fastapi import APIRouter, Path, Response
from fastapi.responses import JSONResponse

from riverstow import Vessel
from riverstow.files.json_layout import laid_out
from riverstow_coordinator.service.api import Limit, Offset
from riverstow_coordinator.service.bodies import TAKES_BYTES, Body, parsed, takes
from riverstow_coordinator.service.desk.corrections import Corrections
from riverstow_coordinator.service.desk.store import Draft, DraftSave, Entry, EntryPage, Store

Id = Annotated[str, Path(pattern=r"^[A-Za-z0-9_-]{1,64}$")]
BODY_MODELS = (DraftSave, Corrections)
_NEVER_A_PAGE = {"Content-Disposition": "attachment", "X-Content-Type-Options": "nosniff"}


def store_routes(store: Store) -> APIRouter:
    api = APIRouter()

    @api.get("/ships")
    def list_ships(offset: Offset = 0, limit: Limit = 100) -> EntryPage:
        return store.entries("ship", offset, limit)

    @api.post("/ships", openapi_extra=takes(Vessel))
    def save_ship(body: Body) -> Entry:
        """Saves a vessel, in place of any that has its name."""
        return store.save_ship(parsed(Vessel, body))

    @api.get("/ships/{id}", responses={200: {"model": Vessel}})
    def get_ship(id: Id) -> Response:
        """As a vessel file."""
        vessel = Vessel.model_validate_json(store.body("ship", id))
        return Response(laid_out(vessel), media_type="application/json")

    @api.delete("/ships/{id}", status_code=204)
    def delete_ship(id: Id) -> None:
        store.delete("ship", id)

    @api.get("/drafts")
    def list_drafts(offset: Offset = 0, limit: Limit = 100) -> EntryPage:
        return store.entries("draft", offset, limit)

    @api.get("/drafts/{id}")
    def get_draft(id: Id) -> Draft:
        return store.draft(id)

    @api.put("/drafts/{id}", openapi_extra=takes(DraftSave), responses={200: {"model": Entry}})
    def save_draft(id: Id, body: Body) -> Response:
        """409 if another writer has saved since `revision`. This version is then kept too, as `copy`."""
        entry = store.save_draft(id, parsed(DraftSave, body))
        if entry.id == id:
            return JSONResponse(entry.model_dump(mode="json"))
        problem = f'this draft was changed elsewhere. Both are kept, and this one is now "{entry.name}".'
        return JSONResponse({"problems": [problem], "copy": entry.model_dump(mode="json")}, 409)

    @api.delete("/drafts/{id}", status_code=204)
    def delete_draft(id: Id) -> None:
        store.delete("draft", id)

    @api.get("/layouts/{id}")
    def get_layout(id: Id) -> Corrections:
        """What was corrected in the lists whose `account.layout` is this id."""
        return store.layout(id)

    @api.put("/layouts/{id}", status_code=204, openapi_extra=takes(Corrections))
    def save_layout(id: Id, body: Body) -> None:
        store.save_layout(id, parsed(Corrections, body))

    @api.post("/files", openapi_extra=TAKES_BYTES)
    def add_file(body: Body) -> dict[str, str]:
        """Stores any bytes and returns their `id`. A file that no draft names is deleted after a week."""
        return {"id": store.add_file(body)}

    @api.get("/files/{id}", response_class=Response)
    def get_file(id: Id) -> Response:
        return Response(store.file(id), media_type="application/octet-stream", headers=_NEVER_A_PAGE)

    return api
