"""The HTTP API."""

import gzip
from typing import Annotated, Literal

from fastapi import APIRouter, Header, Path, Query, Request, Response
from pydantic import BaseModel

from riverstow import Plan
from riverstow_coordinator.service.batch_service import BatchService
from riverstow_coordinator.service.bodies import Body, takes
from riverstow_coordinator.service.metrics import Gauges
from riverstow_coordinator.service.submissions import MoreVoyages, NewBatch
from riverstow_coordinator.statuses import BatchPage, BatchStatus, ClusterStatus, VoyagePage


class Problems(BaseModel):
    """Each names the place, the value and the fix."""

    problems: list[str]


BODY_MODELS = (NewBatch, MoreVoyages)

Offset = Annotated[int, Query(ge=0, le=10**9)]
Limit = Annotated[int, Query(ge=1, le=1000)]
Position = Annotated[int, Path(ge=0, le=10**9)]


def api_routes(service: BatchService, gauges: Gauges) -> APIRouter:
    api = APIRouter()

    @api.get("/status")
    def get_status() -> ClusterStatus:
        """The broker, the workers and the work left."""
        return gauges.status()

    @api.post(
        "/batches",
        status_code=201,
        openapi_extra=takes(NewBatch),
        responses={200: {"model": BatchStatus, "description": "The batch that the key already stands for"}},
    )
    def submit_batch(
        body: Body, response: Response, idempotency_key: Annotated[str | None, Header(max_length=600)] = None
    ) -> BatchStatus:
        """With an Idempotency-Key, a repeated request returns the first one's batch and adds nothing."""
        batch, is_new = service.submit(body, idempotency_key or None)
        response.status_code = 201 if is_new else 200
        return batch

    @api.post("/batches/{batch}/voyages", openapi_extra=takes(MoreVoyages))
    def add_voyages(batch: str, body: Body) -> BatchStatus:
        """Continues a batch that was submitted with `complete` false. Repeating it is harmless."""
        return service.add(batch, body)

    @api.get("/batches")
    def list_batches(
        offset: Offset = 0, limit: Limit = 100, order: Literal["newest", "attention"] = "newest"
    ) -> BatchPage:
        items, total = service.batches(offset, limit, order == "attention")
        return BatchPage(items=items, total=total)

    @api.get("/batches/{batch}")
    def get_batch(batch: str) -> BatchStatus:
        return service.batch(batch)

    @api.get("/batches/{batch}/voyages")
    def list_voyages(
        batch: str,
        offset: Offset = 0,
        limit: Limit = 100,
        order: Literal["position", "attention"] = "position",
    ) -> VoyagePage:
        items, total = service.voyages(batch, offset, limit, order == "attention")
        return VoyagePage(items=items, total=total)

    @api.get("/batches/{batch}/voyages/{position}/plan", responses={200: {"model": Plan}})
    def get_plan(batch: str, position: Position, request: Request) -> Response:
        """The final plan, or the best so far. 409 while an unfinished voyage has none."""
        content, headers = service.gzipped_plan(batch, position), {"Vary": "Accept-Encoding"}
        if "gzip" in request.headers.get("accept-encoding", "").replace(" ", "").split(","):
            return Response(
                content, headers=headers | {"Content-Encoding": "gzip"}, media_type="application/json"
            )
        return Response(gzip.decompress(content), headers=headers, media_type="application/json")

    @api.post("/batches/{batch}/cancel")
    def cancel_batch(batch: str) -> BatchStatus:
        """Ends the batch within seconds. Every voyage keeps its best plan so far."""
        return service.cancel(batch)

    @api.post("/batches/{batch}/retry")
    def retry_batch(batch: str) -> BatchStatus:
        """Runs again each failed level, and each voyage that a cancel or the deadline left without a plan."""
        return service.retry(batch)

    @api.delete("/batches/{batch}", status_code=204)
    def delete_batch(batch: str) -> None:
        """Deletes a batch that has ended, with its plans."""
        service.delete(batch)

    return api
