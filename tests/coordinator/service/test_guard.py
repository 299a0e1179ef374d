"""Which requests of a browser may change anything."""

import asyncio
from base64 import b64encode

import httpx
import pytest
from starlette.responses import Response

from riverstow_coordinator.service.guard import Guard

OWN = "http://127.0.0.1:8080"
PASSWORD = {"Authorization": f"Basic {b64encode(b'any:token').decode()}"}


def posted(url, token, headers):
    """Straight to the guard, with no network."""
    transport = httpx.ASGITransport(Guard(Response(), token, 100))
    return asyncio.run(transport.handle_async_request(httpx.Request("POST", url, headers=headers)))


@pytest.mark.parametrize("token", [None, "token"])
@pytest.mark.parametrize(
    ("headers", "may_write"),
    [
        ({"Origin": OWN, "Sec-Fetch-Site": "same-origin"}, True),
        ({"Origin": OWN}, True),
        ({"Origin": "http://127.0.0.1:9090", "Sec-Fetch-Site": "same-site"}, False),
        ({"Origin": "https://other.invalid", "Sec-Fetch-Site": "cross-site"}, False),
        ({"Origin": "https://other.invalid"}, False),
        ({"Origin": "null"}, False),
    ],
)
def test_only_the_services_own_page_may_write(token, headers, may_write):
    assert posted(OWN, token, headers | PASSWORD).is_success == may_write


def test_without_a_token_a_page_under_another_name_is_refused_though_it_is_its_own_origin():
    headers = {"Origin": "http://other.invalid", "Sec-Fetch-Site": "same-origin"}
    assert posted("http://other.invalid", None, headers).status_code == 403
