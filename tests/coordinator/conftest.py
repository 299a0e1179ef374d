import pytest

from tests.coordinator.rig import Rig
from tests.coordinator.stage import Stage


@pytest.fixture
def stage(tmp_path):
    with Stage(tmp_path) as stage:
        yield stage


@pytest.fixture
def rig(stage):
    return Rig(stage)
