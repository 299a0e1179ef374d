"""The web application: the API, the pages, the probe and the metrics, behind the guard."""

import logging
import sqlite3
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from prometheus_client.exposition import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from pydantic.json_schema import models_json_schema
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from riverstow import InputError
from riverstow_coordinator.service.api import BODY_MODELS, Problems, api_routes
from riverstow_coordinator.service.batch_service import BatchService, ConflictError, NotFoundError
from riverstow_coordinator.service.desk import routes, store_routes
from riverstow_coordinator.service.desk.page import desk_page
from riverstow_coordinator.service.desk.store import Store
from riverstow_coordinator.service.guard import OPEN_PATHS, Guard, refusal
from riverstow_coordinator.service.metrics import Gauges
from riverstow_coordinator.service.pages import page_routes

_MOST_PROBLEMS = 100

log = logging.getLogger(__name__)


class _Application(FastAPI):
    def openapi(self) -> dict[str, Any]:
        document = super().openapi()
        components = document["components"]
        if "securitySchemes" not in components:
            models = (*BODY_MODELS, *routes.BODY_MODELS, *store_routes.BODY_MODELS)
            bodies = [(model, "validation") for model in models]
            _, schemas = models_json_schema(bodies, ref_template="#/components/schemas/{model}")  # type: ignore[arg-type]
            components["schemas"] |= schemas["$defs"]
            components["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
            document["security"] = [{"token": []}]
            for path in OPEN_PATHS:
                document["paths"][path]["get"]["security"] = []
        return document


def application(
    service: BatchService, store: Store, gauges: Gauges, token: str | None, max_request_bytes: int
) -> FastAPI:
    # FastAPI's own documentation pages would load scripts from the internet.
    app = _Application(
        title="Riverstow",
        version=version("riverstow"),
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.add_middleware(Guard, token=token, max_bytes=max_request_bytes)
    for kind in (
        InputError,
        RequestValidationError,
        HTTPException,
        ClientDisconnect,
        sqlite3.OperationalError,
    ):
        app.add_exception_handler(kind, _refused)
    refused: dict[int | str, dict[str, Any]] = {"4XX": {"model": Problems, "description": "Refused"}}
    for api in (api_routes(service, gauges), routes.desk_routes(store), store_routes.store_routes(store)):
        app.include_router(api, prefix="/api/v1", responses=refused)
    app.include_router(desk_page())
    app.include_router(page_routes(service, gauges))

    @app.get("/healthz")
    def get_health() -> dict[str, str | bool]:
        """200 while the ledger answers. A lost broker is reported, but a restart would not mend it."""
        return {"status": "ok", "broker_reachable": gauges.status().broker_reachable}

    @app.get("/metrics", response_class=Response)
    def get_metrics() -> Response:
        """For Prometheus."""
        return Response(generate_latest(gauges.registry), media_type=CONTENT_TYPE_PLAIN_0_0_4)

    return app


async def _refused(_request: Request, error: Exception) -> Response:
    if isinstance(error, InputError):
        status = {NotFoundError: 404, ConflictError: 409}.get(type(error), 422)
        problems = [problem.encode(errors="replace").decode() for problem in error.problems[:_MOST_PROBLEMS]]
        if (more := len(error.problems) - len(problems)) > 0:
            problems.append(f"and {more} more problems.")
        return refusal(status, *problems)
    if isinstance(error, RequestValidationError):
        return refusal(422, *(f"{detail['loc'][-1]}: {detail['msg']}." for detail in error.errors()))
    if isinstance(error, HTTPException):
        response = refusal(error.status_code, error.detail)
        response.headers.update(error.headers or {})
        return response
    if isinstance(error, ClientDisconnect):
        return refusal(400, "the request was broken off.")
    log.error("the ledger cannot be written", extra={"reason": error})
    return refusal(507, f"the coordinator's ledger cannot be written: {error}.")
