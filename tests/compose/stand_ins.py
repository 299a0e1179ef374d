"""Stand-ins for the official images, made from Debian's packages, for a machine that can pull none."""

import shutil
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor

from tests.coordinator.stage import program

LABEL = "riverstow-test"
"""Every image that is built on a stand-in inherits it, and is removed by it."""

# Each has as much of the official image's user, folders and entry point as docker-compose.yml relies on.
_RECIPES = {
    "PYTHON_IMAGE": """
        COPY wheels /wheels
        RUN python3 -m venv /opt/python
        ENV PATH=/opt/python/bin:/usr/sbin:/usr/bin PIP_NO_INDEX=1 PIP_FIND_LINKS=/wheels
    """,
    "REDIS_IMAGE": """
        RUN install --directory --owner redis --group redis /data
        WORKDIR /data
    """,
    "PROMETHEUS_IMAGE": """
        COPY prometheus promtool /usr/bin/
        RUN install --directory --owner nobody /prometheus
        USER nobody
        WORKDIR /prometheus
        ENTRYPOINT ["prometheus"]
    """,
}


def run(*command, **options):
    """The command's output. If it fails, the error holds the end of all that it said."""
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=1800, **options)
    assert done.returncode == 0, f"{command}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"
    return done.stdout


def names(project):
    """By the variable of docker-compose.yml that takes each."""
    return {variable: f"{project}-{variable.lower()}" for variable in _RECIPES}


def exist(project):
    return all(run("docker", "images", "--quiet", image) for image in names(project).values())


def build(project, folder, checkouts):
    """The Python holds the wheels that these checkouts need, so that no build uses the network."""
    debian, wheels = f"{project}-debian", folder / "PYTHON_IMAGE" / "wheels"
    with ThreadPoolExecutor() as threads:
        system = threads.submit(_import_debian, debian, project, folder / "root")
        for checkout in checkouts:
            _download_wheels(checkout, wheels)
        system.result()
    # Its package would bring many others, for web pages that no test opens.
    (folder / "PROMETHEUS_IMAGE").mkdir()
    for name in ("prometheus", "promtool"):
        shutil.copy(program(name), folder / "PROMETHEUS_IMAGE")
    for variable, image in names(project).items():
        (context := folder / variable).mkdir(exist_ok=True)
        (context / "Dockerfile").write_text(f"FROM {debian}\n{_RECIPES[variable]}")
        run("docker", "build", "--force-rm", "--tag", image, context)


def _import_debian(image, project, root):
    packages = "--include=python3-venv,redis-server"
    run(program("debootstrap"), "--variant=minbase", packages, "bookworm", root)
    unneeded = [f"--exclude=./{path}/*" for path in ("var/cache/apt", "var/lib/apt/lists", "usr/share/doc")]
    with subprocess.Popen(["tar", "-C", root, *unneeded, "-c", "."], stdout=subprocess.PIPE) as tar:
        run("docker", "import", "--change", f"LABEL {LABEL}={project}", "-", image, stdin=tar.stdout)
    assert tar.returncode == 0


def _download_wheels(checkout, wheels):
    project = tomllib.loads((checkout / "pyproject.toml").read_text())
    wanted = [*project["project"]["dependencies"], *project["build-system"]["requires"], "flower"]
    # Redis's client needs this on Debian's Python 3.11.2, but pip judges by the Python that it runs on.
    wanted.append("async-timeout")
    for_debian = ("--python-version", "3.11", "--only-binary", ":all:")
    pins = ("--constraint", checkout / "constraints.txt")
    run(sys.executable, "-m", "pip", "download", "--dest", wheels, *for_debian, *pins, *wanted)


def remove_images(project):
    """And the container that a failed build leaves. A parent can go only after its children."""
    ours = ("--all", "--quiet", "--filter", f"label={LABEL}={project}")
    if containers := run("docker", "ps", *ours).split():
        run("docker", "rm", "--force", *containers)
    listing = ("docker", "images", *ours)
    for _ in range(5):
        if images := run(*listing).split():
            subprocess.run(["docker", "rmi", "--force", *dict.fromkeys(images)], capture_output=True)
    assert not run(*listing)
