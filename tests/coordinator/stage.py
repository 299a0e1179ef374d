"""Real processes on loopback for the tests: Redis, a coordinator and workers. Each ends with its test."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import partial
from itertools import cycle
from pathlib import Path
from random import sample

import httpx
import psutil
import pytest
import redis
from prometheus_client.parser import text_string_to_metric_families

from riverstow_coordinator import Client
from riverstow_coordinator.embedded.processes import _valkey_server
from riverstow_worker.forking import _die_with
from tests.coordinator.forked import Forked

ROOT = Path(__file__).parents[2]
RIVERSTOW = str(Path(sys.executable).with_name("riverstow"))
COMMAND_LINE = "riverstow_coordinator.cli.main:main"
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("RIVERSTOW_")}


def until(condition, seconds=90):
    """The first true value of `condition`. The limit is generous, since it only ends a failing test."""
    give_up = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < give_up, "the condition never held"
        time.sleep(0.05)
    return value


def program(name):
    """Skips the test if the program is not installed, except in CI, which must install it."""
    if (path := shutil.which(name)) is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


_FIRST_PORT = 20_000 + 1000 * (int(os.environ.get("PYTEST_XDIST_WORKER", "gw0")[2:]) % 12)
_PORTS = cycle(sample(range(_FIRST_PORT, _FIRST_PORT + 1000), 1000))


def free_port():
    """One below the range from which the system picks, so that it stays free across a restart.

    Each test process has its own, and takes them in turn: one that is handed out may not be in use yet.
    """
    while True:
        port = next(_PORTS)
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port


def riverstow(*arguments, env=None, cwd=None):
    """Runs a command to its end. Python reads some variables only as it starts, so those get a new one."""
    environment = ENVIRONMENT | (env or {})
    if not all(name.startswith("RIVERSTOW_") for name in env or ()):
        command = [RIVERSTOW, *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, timeout=240, env=environment, cwd=cwd)
    with tempfile.TemporaryDirectory() as folder:
        out, err = Path(folder, "out"), Path(folder, "err")
        process = Forked(COMMAND_LINE, arguments, out, err, environment, cwd or Path.cwd())
        try:
            return subprocess.CompletedProcess(
                process.args, process.wait(240), out.read_text(), err.read_text()
            )
        finally:
            process.kill()


def plain_http(url):
    """A client that spares the tenth of a second that loading the certificate authorities takes."""
    return httpx.Client(base_url=url, trust_env=False, verify=False, timeout=60)


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Program:
    """Runs in its own process group, with its output in a file. It dies if the test run is killed."""

    def __init__(self, process, log):
        self.log, self.pid = log, process.pid
        self.poll, self.wait = process.poll, process.wait
        self.kill, self.terminate = process.kill, process.terminate

    @property
    def output(self):
        return self.log.read_text()

    def events(self, event):
        lines = [
            json.loads(line)
            for line in self.output.splitlines()
            if line.startswith("{") and line.endswith("}")
        ]
        return [line for line in lines if line["event"] == event]

    def says(self, text):
        until(lambda: text in self.output or self.poll() is not None)
        assert text in self.output, self.output
        return self

    def family(self):
        return psutil.Process(self.pid).children(recursive=True)

    def signal_group(self, number):
        os.killpg(self.pid, number)

    def end(self):
        if self.poll() is None:
            self.signal_group(signal.SIGKILL)
        self.wait()


class Stage:
    def __init__(self, folder, token=None):
        self.folder, self.programs = folder, []
        self.redis_port, self.port = free_port(), free_port()
        self.broker, self.url = f"redis://127.0.0.1:{self.redis_port}/0", f"http://127.0.0.1:{self.port}"
        self.redis = redis.Redis("127.0.0.1", self.redis_port, protocol=2, retry=None)
        self.client = Client(self.url, token=token)
        self.http = plain_http(self.url)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.close()
        self.http.close()
        for one in reversed(self.programs):
            one.end()
            print(f"--- {one.log.name}\n{one.output[-3000:]}")

    def start(self, name, *command, env=None):
        log = self._log(name)
        with log.open("ab") as file:
            process = subprocess.Popen(
                list(map(str, command)),
                stdout=file,
                stderr=file,
                env=ENVIRONMENT | (env or {}),
                cwd=ROOT,
                process_group=0,
                preexec_fn=partial(_die_with, os.getpid()),
            )
        self.programs.append(Program(process, log))
        return self.programs[-1]

    def fork(self, name, *arguments, main=COMMAND_LINE, env=None):
        """Starts a `riverstow` command, or another `main`, without the cost of loading its libraries."""
        log = self._log(name)
        self.programs.append(Program(Forked(main, arguments, log, log, ENVIRONMENT | (env or {}), ROOT), log))
        return self.programs[-1]

    def _log(self, name):
        (log := self.folder / f"{len(self.programs)}-{name}.log").touch()
        return log

    def start_redis(self, *flags):
        server = shutil.which("redis-server") or _valkey_server()
        flags = ("--bind", "127.0.0.1", "--port", self.redis_port, "--dir", self.folder, "--save", "", *flags)
        return self.start("redis", server, *flags).says("Ready to accept connections")

    def start_coordinator(self, *flags, env=None):
        flags = ("--broker", self.broker, "--data", self.folder / "data", "--port", self.port, *flags)
        return self.fork("coordinator", "coordinator", *flags, env=env).says("coordinator ready")

    def start_desk(self):
        flags = ("--data", self.folder / "data", "--port", self.port, "--no-open")
        return self.fork("desk", "desk", *flags).says("The desk is at")

    def start_worker(self, slots=1, env=None):
        return self.start(
            "worker", RIVERSTOW, "worker", "--broker", self.broker, "--concurrency", slots, env=env
        )

    def start_faulty_worker(self, slots=1, env=None):
        """See faulty_worker.py."""
        env = {
            "RIVERSTOW_BROKER": self.broker,
            "RIVERSTOW_CONCURRENCY": str(slots),
            "RIVERSTOW_LOG_LEVEL": "info",
            **(env or {}),
        }
        return self.fork("worker", self.folder, main="tests.coordinator.faulty_worker:main", env=env)

    def release(self):
        """Ends the faults of the faulty workers."""
        (self.folder / "released").touch()

    def metric(self, name, **labels):
        families = text_string_to_metric_families(self.http.get("/metrics").text)
        samples = [one for family in families for one in family.samples if one.name == f"riverstow_{name}"]
        assert samples, name
        return sum(one.value for one in samples if labels.items() <= one.labels.items())
