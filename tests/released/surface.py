"""What programs can rely on: public names, commands, routes and metrics, each as one line of text.

At each release, `python -m tests.released.surface tests/released/surface-COMMIT.txt` records them.
"""

import dataclasses
import inspect
import re
import sys
import tempfile
from enum import Enum
from importlib import import_module
from pathlib import Path

import httpx
import typer.main
from pydantic import BaseModel

PUBLIC_MODULES = (
    "riverstow",
    "riverstow.book",
    "riverstow.loadlists",
    "riverstow.report",
    "riverstow_coordinator",
)


def _parameters(name, function):
    """A new optional parameter leaves these lines as they are. A new required one changes the last."""
    parameters = inspect.signature(function).parameters.values()
    for position, one in enumerate(parameters):
        by_position = "" if one.kind is one.KEYWORD_ONLY else f" at {position}"
        is_plain = isinstance(one.default, bool | int | float | str | None)
        yield f"{name}({one.name}){by_position}" + (f" = {one.default!r}" if is_plain else "")
    yield f"{name} requires {[one.name for one in parameters if one.default is one.empty]}"


def _members(name, kind):
    if issubclass(kind, BaseModel):
        yield from (f"{name}.{field} as {info.alias or field}" for field, info in kind.model_fields.items())
    elif dataclasses.is_dataclass(kind):
        yield from _parameters(name, kind)
    for base in kind.__mro__:
        if not base.__module__.startswith("riverstow"):
            yield f"{name} is a {base.__name__}"
            continue
        for member, value in vars(base).items():
            if member.startswith(("_", "model_")) and member != "__init__":
                continue
            yield f"{name}.{member}"
            if inspect.isfunction(value):
                yield from _parameters(f"{name}.{member}", value)


def python_names():
    for module in map(import_module, PUBLIC_MODULES):
        for own in module.__all__:
            name, value = f"{module.__name__}.{own}", getattr(module, own)
            yield name
            yield from _members(name, value) if inspect.isclass(value) else _parameters(name, value)


def choices(option):
    """The words that an option takes, if it takes only some."""
    kind = option.type_descriptor.annotation
    if inspect.isclass(kind) and issubclass(kind, Enum):
        return [member.value for member in kind]
    return re.findall(r"'([\w.,-]+)'", str(kind)) if "Literal" in str(kind) else []


def commands():
    from riverstow_coordinator.cli.main import app

    root = typer.main.get_command(app)
    for name, command in {"": root, **root.commands}.items():
        yield f"command {name}"
        for one in command.params:
            yield from (f"command {name} {flag}" for flag in (*one.opts, *one.secondary_opts))
            if one.envvar:
                yield f"command {name} ${one.envvar}"
            yield from (f"command {name} {one.opts[0]} {word}" for word in choices(one))


def routes_and_metrics(url):
    def get(path):
        return httpx.get(url + path, trust_env=False)

    for path, methods in get("/openapi.json").json()["paths"].items():
        for method, operation in methods.items():
            yield f"route {method} {path}"
            yield from (f"route {method} {path} {one['name']}" for one in operation.get("parameters", ()))
    for path in ("/", "/healthz", "/metrics"):
        yield f"route get {path} gives {get(path).status_code}"
    for line in get("/metrics").text.splitlines():
        if line.startswith("# TYPE riverstow"):
            yield line.replace("# TYPE", "metric")


def surface(url):
    return {line.strip() for line in (*python_names(), *commands(), *routes_and_metrics(url))}


if __name__ == "__main__":
    from tests.coordinator.stage import Stage

    with tempfile.TemporaryDirectory() as folder, Stage(Path(folder)) as stage:
        stage.start_redis()
        stage.start_coordinator()
        Path(sys.argv[1]).write_text("".join(f"{line}\n" for line in sorted(surface(stage.url))))
