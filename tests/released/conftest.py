from tests.coordinator.conftest import stage

__all__ = ["stage"]
