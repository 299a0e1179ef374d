"""Making sure that this is the only coordinator on its queue and its port."""

import socket
from math import inf
from time import sleep

from redis.exceptions import AuthenticationError

from riverstow import InputError
from riverstow_coordinator.core.broker import Broker, BrokerError
from riverstow_coordinator.service.guard import is_loopback


def claim_queue(broker: Broker) -> None:
    """A dead coordinator's lease is waited out. A broker that is down is not: the engine keeps trying it."""
    left = inf
    try:
        while broker.survey(0).holder != broker.identity:
            before, left = left, broker.lease_left()
            # A lease that is running out has half a second less at each look; one that is renewed does not.
            if left > 0 and left > before - 0.25:
                raise InputError(
                    f"{broker.url}: another coordinator is using this queue. "
                    "Stop it first, or give this one another Redis database."
                )
            sleep(0.5)
    except BrokerError as error:
        if isinstance(error.__cause__, AuthenticationError):
            raise InputError(f"{broker.url}: the broker refuses the password. Correct --broker.") from None


def claim_port(host: str, port: int, token: str | None) -> socket.socket:
    if not token and not is_loopback(host):
        raise InputError(
            f'--host: "{host}" can be reached from other machines, so it needs an API token. '
            "Set RIVERSTOW_TOKEN or --token."
        )
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise InputError(
            f"cannot listen on {host} port {port}: {error.strerror}. Choose another --port."
        ) from None
    # Connections inherit this. Without it each answer waits 40 ms for an acknowledgement of its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
