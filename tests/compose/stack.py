"""One Compose project, in a copy of the repository, driven by the commands of the manual."""

import json
import re
import shutil
import subprocess
from contextlib import suppress
from functools import cache
from pathlib import Path

import httpx

from riverstow_coordinator import Client, ClusterError
from tests.compose import stand_ins
from tests.compose.stand_ins import run
from tests.coordinator.stage import ENVIRONMENT, RIVERSTOW, ROOT, free_port, plain_http, until

RELEASE = "eb31482"

# Docker would pass the name of a stopped service on to the host's resolver.
_NO_OUTSIDE_NAMES = {
    "services": {name: {"dns": ["127.0.0.1"]} for name in ("coordinator", "worker", "prometheus")}
}


@cache
def compose_command():
    has_plugin = subprocess.run(["docker", "compose", "version"], capture_output=True).returncode == 0
    return "docker compose" if has_plugin else "docker-compose"


def copy_working_tree(folder):
    files = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split("\0")
    for file in filter(lambda file: (ROOT / file).is_file(), files):
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / file, folder / file)


def copy_release(folder, stack):
    """Its files take no variables, so the stand-ins and the ports are written into them."""
    folder.mkdir()
    run("sh", "-c", f'git archive {RELEASE} | tar -x -C "$0"', folder, cwd=ROOT)
    own = stack.environment
    for file, pattern, replacement in (
        ("deploy/Dockerfile", r"python:\S+", own["PYTHON_IMAGE"]),
        # The official image's entry point changes to this user.
        ("docker-compose.yml", r"image: redis:\S+", f"image: {own['REDIS_IMAGE']}\n    user: redis"),
        ("docker-compose.yml", r":8080:8080", f":{own['RIVERSTOW_PORT']}:8080"),
    ):
        text, count = re.subn(pattern, replacement, (folder / file).read_text())
        assert count == 1, pattern
        (folder / file).write_text(text)


class Stack:
    def __init__(self, project, folder):
        self.project, self.folder = project, folder
        ports = {f"{name}_PORT": str(free_port()) for name in ("RIVERSTOW", "PROMETHEUS", "FLOWER")}
        self.url, prometheus, flower = (f"http://127.0.0.1:{port}" for port in ports.values())
        self.http, self.prometheus, self.flower = map(plain_http, (self.url, prometheus, flower))
        images = stand_ins.names(project)
        self.environment = {
            **{name: value for name, value in ENVIRONMENT.items() if not name.startswith("COMPOSE_")},
            **ports,
            **images,
            # Debian has no Grafana. None is started, but Compose still wants an image that exists.
            "GRAFANA_REPLICAS": "0",
            "GRAFANA_IMAGE": images["PROMETHEUS_IMAGE"],
            "COMPOSE_PROJECT_NAME": project,
            "COMPOSE_HTTP_TIMEOUT": "300",
            "RIVERSTOW_URL": self.url,
            "PATH": f"{Path(RIVERSTOW).parent}:{ENVIRONMENT['PATH']}",
        }

    def check_out(self, source):
        """As `git pull` would, it leaves .env alone."""
        for old in [one for one in self.folder.iterdir() if one.name != ".env"]:
            shutil.rmtree(old) if old.is_dir() else old.unlink()
        shutil.copytree(source, self.folder, dirs_exist_ok=True)
        (self.folder / "docker-compose.override.yml").write_text(json.dumps(_NO_OUTSIDE_NAMES))

    def shell(self, script, **variables):
        script = script.replace("docker compose", compose_command())
        environment = self.environment | variables
        return run("bash", "-ec", script, cwd=self.folder, env=environment, stdin=subprocess.DEVNULL)

    @property
    def secrets(self):
        return dict(line.split("=") for line in (self.folder / ".env").read_text().split())

    def client(self):
        return Client(self.url, token=self.secrets["RIVERSTOW_TOKEN"])

    def post(self, path, **body):
        headers = {"Authorization": f"Bearer {self.secrets['RIVERSTOW_TOKEN']}"}
        return self.http.post(f"/api/v1/{path}", json=body, headers=headers).raise_for_status().json()

    def containers(self, service=None, stopped_too=False):
        """As `docker inspect` gives them."""
        labels = [f"project={self.project}", *([f"service={service}"] if service else [])]
        filters = [f"--filter=label=com.docker.compose.{label}" for label in labels]
        ids = run("docker", "ps", "--quiet", f"--all={stopped_too}", *filters).split()
        return json.loads(run("docker", "inspect", *ids)) if ids else []

    def ids(self, service):
        return [container["Id"] for container in self.containers(service)]

    def logs(self):
        return self.shell("docker compose logs --no-color")

    def has_workers(self, count):
        def counted():
            with suppress(ClusterError):
                return client.status().workers == count

        with self.client() as client:
            until(counted, seconds=300)

    def metric(self, sample):
        return float(
            re.search(rf"^riverstow_{re.escape(sample)} (.+)", self.http.get("/metrics").text, re.M)[1]
        )

    def query(self, query):
        """Prometheus's values, or none while it does not answer."""
        with suppress(httpx.HTTPError):
            answer = self.prometheus.get("/api/v1/query", params={"query": query}).raise_for_status()
            return [float(series["value"][1]) for series in answer.json()["data"]["result"]]
        return []

    def remove(self):
        """All that carries the project's label, whichever checkout made it."""
        if ids := [container["Id"] for container in self.containers(stopped_too=True)]:
            run("docker", "rm", "--force", "--volumes", *ids)
        for kind in ("network", "volume"):
            ours = f"--filter=label=com.docker.compose.project={self.project}"
            if names := run("docker", kind, "ls", "--quiet", ours).split():
                run("docker", kind, "rm", *names)
