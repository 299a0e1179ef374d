"""`riverstow coordinator` and `riverstow worker`."""

import os
from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Option

from riverstow_coordinator.address import DEFAULT_HOST, DEFAULT_PORT, checked_token
from riverstow_coordinator.cli.stop_signals import stop_requests
from riverstow_coordinator.cores import usable_cores
from riverstow_coordinator.worker_command import WORKER_COMMAND, worker_environment

_LOCAL_REDIS = "redis://127.0.0.1:6379/0"

BrokerOption = Annotated[
    str,
    Option(envvar="RIVERSTOW_BROKER", metavar="URL", help="Redis: redis://, rediss:// or redis+socket://."),
]
LogLevel = Annotated[
    Literal["debug", "info", "warning", "error"],
    Option(envvar="RIVERSTOW_LOG_LEVEL", case_sensitive=False, help="The least severity that is logged."),
]

app = typer.Typer()


@app.command()
def coordinator(
    broker: BrokerOption = _LOCAL_REDIS,
    data: Annotated[
        Path, Option(envvar="RIVERSTOW_DATA", metavar="DIR", help="The folder for the ledger.")
    ] = Path("riverstow-data"),
    host: Annotated[
        str, Option(envvar="RIVERSTOW_HOST", metavar="ADDRESS", help="Any but loopback needs --token.")
    ] = DEFAULT_HOST,
    port: Annotated[
        int,
        Option(
            envvar="RIVERSTOW_PORT", min=0, max=65535, metavar="N", help="0 takes a free one, and logs it."
        ),
    ] = DEFAULT_PORT,
    token: Annotated[
        str | None, Option(envvar="RIVERSTOW_TOKEN", help="The API token that clients must give.")
    ] = None,
    max_request_mib: Annotated[
        int,
        Option(envvar="RIVERSTOW_MAX_REQUEST_MIB", min=1, max=256, metavar="N", help="The largest request."),
    ] = 32,
    silence: Annotated[
        int,
        Option(
            envvar="RIVERSTOW_SILENCE",
            min=1,
            max=3600,
            metavar="SECONDS",
            help="A level is sent again when its worker has been silent for this long.",
        ),
    ] = 15,
    log_level: LogLevel = "info",
) -> None:
    """Run the service: HTTP API, pages and metrics."""
    with stop_requests() as is_stopping:
        from riverstow.wire.broker_url import BrokerUrl
        from riverstow.wire.logs import log_as_json
        from riverstow_coordinator.service.server import Settings, serve

        url, token = BrokerUrl.parse(broker), checked_token(token)
        log_as_json(log_level, [url.password, token])
        serve(Settings(url, data, host, port, token, max_request_mib * 2**20, silence), is_stopping)


@app.command()
def worker(
    broker: BrokerOption = _LOCAL_REDIS,
    concurrency: Annotated[
        int | None,
        Option(
            envvar="RIVERSTOW_CONCURRENCY",
            min=1,
            max=1024,
            metavar="N",
            help="Levels solved at once.  [default: the usable cores]",
        ),
    ] = None,
    health_file: Annotated[
        str, Option(envvar="RIVERSTOW_HEALTH_FILE", metavar="FILE", help="Touched every second, for probes.")
    ] = "",
    log_level: LogLevel = "info",
) -> None:
    """Run a Celery worker. It needs only the broker, and may join or leave at any time.

    On SIGTERM or Ctrl-C it hands in its best plans and gives back the rest.
    """
    from riverstow.wire.broker_url import BrokerUrl

    BrokerUrl.parse(broker)
    environment = worker_environment(broker, concurrency or usable_cores(), log_level, health_file)
    os.execve(WORKER_COMMAND[0], WORKER_COMMAND, environment)
