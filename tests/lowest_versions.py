"""`make lowest`: installs the lowest declared version of every dependency, and plans through the service.

It needs a package index and a few minutes, so it is no part of `make test`.
"""

import os
import socket
import subprocess
import tempfile
import time
import tomllib
import venv
from contextlib import ExitStack
from pathlib import Path

ROOT = Path(__file__).parents[1]
ENVIRONMENT = {
    name: value for name, value in os.environ.items() if not name.startswith(("RIVERSTOW_", "PYTHONPATH"))
}
TIMEOUT_SECONDS = 900


def install_lowest(folder):
    """What those dependencies need in turn is left to pip, as it is for users."""
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    lowest = [requirement.replace(">=", "==") for requirement in declared]
    if without_floor := [requirement for requirement in lowest if "==" not in requirement]:
        raise SystemExit(f"pyproject.toml: give a lowest version for {', '.join(without_floor)}.")
    venv.create(folder, with_pip=True)
    run(folder / "bin" / "python", "-m", "pip", "install", "--quiet", ROOT, *lowest)
    return lowest


def run(*command, **options):
    subprocess.run(command, **{"check": True, "timeout": TIMEOUT_SECONDS, "env": ENVIRONMENT} | options)


def plan_through_the_service(environment, folder):
    riverstow, (server,) = environment / "bin" / "riverstow", environment.rglob("valkey-server")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = str(probe.getsockname()[1])
    broker, url = f"redis+socket://{folder}/broker.sock", f"http://127.0.0.1:{port}"
    with ExitStack() as stack:

        def start(*command):
            process = stack.enter_context(subprocess.Popen(command, cwd=folder, env=ENVIRONMENT))
            stack.callback(process.terminate)
            return process

        service = [
            start(
                server, "--port", "0", "--unixsocket", "broker.sock", "--save", "", "--loglevel", "warning"
            ),
            start(riverstow, "coordinator", "--broker", broker, "--port", port),
            start(riverstow, "worker", "--broker", broker, "--concurrency", "1", "--events"),
        ]
        submit = start(riverstow, "submit", ROOT / "examples" / "yangtze.json", "--url", url, "--wait")
        give_up = time.monotonic() + TIMEOUT_SECONDS
        while all(one.poll() is None for one in (submit, *service)) and time.monotonic() < give_up:
            time.sleep(0.2)
        if submit.poll() != 0:
            raise SystemExit("The voyage was not planned. The log above says why.")
        for command in ("verify", "report"):
            run(riverstow, command, "plans/yangtze.plan.json", cwd=folder)
        run(environment / "bin" / "python", "-c", FETCH, url, f"{url}/metrics", f"{url}/openapi.json")


FETCH = "import httpx, sys; [httpx.get(url, trust_env=False).raise_for_status() for url in sys.argv[1:]]"

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        ENVIRONMENT["XDG_CACHE_HOME"] = name
        installed = install_lowest(Path(name, "env"))
        plan_through_the_service(Path(name, "env"), Path(name))
    print("Planned through the service with", " ".join(installed))
