"""One stack serves all these tests, which run in the order in which they are written."""

import os
from concurrent.futures import ThreadPoolExecutor
from secrets import token_hex

import pytest

from tests.compose import stand_ins
from tests.compose.stack import Stack, copy_release, copy_working_tree

KEEP_IMAGES = bool(os.environ.get("KEEP_IMAGES"))
"""Keeps the images for the next run, and uses those that the last one kept."""


@pytest.fixture(scope="session")
def sources(tmp_path_factory):
    """Holds `today` and `release`."""
    return tmp_path_factory.mktemp("sources")


@pytest.fixture(scope="session")
def stack(sources, tmp_path_factory):
    """The images are built, and only Prometheus runs. It has been missing the coordinator meanwhile."""
    project = f"riverstow-test-{'kept' if KEEP_IMAGES else token_hex(3)}"
    stack = Stack(project, tmp_path_factory.mktemp("checkout"))
    today, release = sources / "today", sources / "release"
    copy_working_tree(today)
    copy_release(release, stack)
    stack.check_out(today)
    try:
        if not stand_ins.exist(project):
            stand_ins.build(project, tmp_path_factory.mktemp("stand-ins"), [today, release])
        unused = dict.fromkeys(("REDIS_PASSWORD", "RIVERSTOW_TOKEN", "GRAFANA_PASSWORD"), "unused")
        stack.shell("docker compose up -d prometheus", **unused)
        with ThreadPoolExecutor() as threads:
            for built in [
                threads.submit(stack.shell, "docker compose build coordinator", **unused),
                threads.submit(stack.shell, f"cd {release} && docker compose build worker", **unused),
            ]:
                built.result()
        yield stack
    finally:
        stack.remove()
        if not KEEP_IMAGES:
            stand_ins.remove_images(project)


@pytest.fixture(autouse=True)
def logs_on_failure(stack):
    """Pytest shows them only if the test has failed."""
    yield
    for container in stack.containers(stopped_too=True):
        log = stack.shell(f"docker logs --tail 25 {container['Id']} 2>&1")
        print(f"--- {container['Name']} is {container['State']['Status']}\n{log}")
