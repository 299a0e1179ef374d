"""What the fork server loads, once, for every program that the tests fork from it."""

import gc
import os
import pkgutil
from importlib import import_module

for library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
    os.environ[f"{library}_NUM_THREADS"] = "1"

for name in ("pytest", "structlog", "httpcore", "kombu.transport.redis", "tests.coordinator.faulty_worker"):
    import_module(name)
for package in map(import_module, ("riverstow", "riverstow_worker", "riverstow_coordinator")):
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        import_module(module.name)

# Most of the cost of reading the first kernel from the cache.
import_module("numba.core.registry").cpu_target.target_context.refresh()
gc.freeze()
