"""The read-only pages: batches, their voyages, and each plan's report."""

import gzip
from datetime import datetime

from fastapi import APIRouter
from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined

from riverstow import Plan
from riverstow.report import render_report
from riverstow_coordinator.service.api import Offset, Position
from riverstow_coordinator.service.batch_service import BatchService
from riverstow_coordinator.service.metrics import Gauges

ROWS_PER_PAGE = 50
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def _moment(moment: datetime | None) -> str:
    return "" if moment is None else f"{moment.astimezone():%Y-%m-%d %H:%M %Z}"


def page_routes(service: BatchService, gauges: Gauges) -> APIRouter:
    pages = APIRouter(include_in_schema=False)
    templates = Environment(
        loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    templates.filters["moment"] = _moment
    templates.filters["percent"] = lambda share: "" if share is None else f"{share:.2%}"

    def page(template: str, **values: object) -> HTMLResponse:
        html = templates.get_template(template).render(cluster=gauges.status(), limit=ROWS_PER_PAGE, **values)
        return HTMLResponse(html, headers=_HEADERS)

    @pages.get("/")
    def batches_page(offset: Offset = 0) -> HTMLResponse:
        batches, total = service.batches(offset, ROWS_PER_PAGE, attention_first=True)
        return page("batches.html", batches=batches, offset=offset, total=total)

    @pages.get("/batches/{batch}")
    def batch_page(batch: str, offset: Offset = 0) -> HTMLResponse:
        voyages, total = service.voyages(batch, offset, ROWS_PER_PAGE, attention_first=True)
        return page("batch.html", batch=service.batch(batch), voyages=voyages, offset=offset, total=total)

    @pages.get("/batches/{batch}/voyages/{position}/report")
    def report_page(batch: str, position: Position) -> HTMLResponse:
        plan = Plan.model_validate_json(gzip.decompress(service.gzipped_plan(batch, position)))
        return HTMLResponse(render_report(plan), headers=_HEADERS)

    return pages
