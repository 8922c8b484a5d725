"""The names that scripts rely on: commands and flags, JSON keys and CSV columns, configuration keys."""

import csv
import json
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path

from .builds import Broken, Build, require
from .specimens import specimens

# Whether these events come depends on how the processes happen to be scheduled.
CHANCE_EVENTS = ("message",)


def flags(build: Build) -> set[str]:
    """Every command and flag, from the completion script, which picocli makes from its own model."""
    found = set()
    functions = re.split(r"^function _picocli_", build.run("generate-completion"), flags=re.MULTILINE)
    for function in functions[1:]:
        command = function.partition("(")[0].replace("_", " ")
        found.add(command)
        for kind, value in ("flag_opts", ""), ("arg_opts", " VALUE"):
            for names in re.findall(rf'local {kind}="(.*)"', function):
                found |= {f"{command} {name}{value}" for name in re.findall(r"-[\w-]+", names)}
    return found


def check_flags(old: Build, new: Build) -> str:
    released = flags(old)
    if "coopsdr demo --send VALUE" not in released:
        raise Broken("  the completion script was not understood")
    require(f"gone: {flag}" for flag in sorted(released - flags(new)))
    return f"{len(released)} commands and flags are kept"


def paths(value: object, path: str) -> Iterator[str]:
    """Each key below a JSON value, and the type of each leaf that is not null."""
    yield path
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from paths(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from paths(inner, f"{path}[]")
    elif value is not None:
        yield f"{path} as a {'number' if type(value) in (int, float) else type(value).__name__}"


def names(file: Path) -> Iterator[str]:
    text = file.read_text()
    if file.suffix == ".csv":
        header = next(csv.reader(line for line in text.splitlines() if not line.startswith("#")))
        yield from (f"column {n} {name}" for n, name in enumerate(header, 1))
        return
    for document in map(json.loads, text.splitlines() if file.suffix == ".jsonl" else [text]):
        if document.get("event") not in CHANCE_EVENTS:
            node = document.get("node", "").rstrip("12345678")
            yield from paths(document, f"{node} {document.get('event', '')}".strip())


def shapes(build: Build) -> set[str]:
    folder = specimens(build)
    files = [file for kind in ("json", "jsonl", "csv", "sigmf-meta") for file in folder.rglob(f"*.{kind}")]
    return {f"{file.relative_to(folder)}: {name}" for file in files
            if not file.is_relative_to(folder / "cache") for name in names(file)}


def check_json(old: Build, new: Build) -> str:
    released = shapes(old)
    require(f"gone: {shape}" for shape in sorted(released - shapes(new)))
    return f"{len(released)} keys, types and columns are kept, and the dashboard's routes answer"


def settings(toml: str) -> dict[str, object]:
    """The keys that `config` printed, by full name. One without a value is a comment there."""

    def flat(table: dict[str, object], prefix: str) -> Iterator[tuple[str, object]]:
        for key, value in table.items():
            yield from flat(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, value)]

    return dict(flat(tomllib.loads(re.sub(r'^# (\w+ = "")$', r"\1", toml, flags=re.MULTILINE)), ""))


def changes(old: str, new: str) -> Iterator[str]:
    """How two outputs of `config` differ in the keys of the first."""
    now = settings(new)
    for key, value in settings(old).items():
        if key not in now:
            yield f"gone: {key}"
        elif now[key] != value:
            yield f"{key} was {value!r} and is {now[key]!r}"


def check_keys(old: Build, new: Build) -> str:
    released = old.run("config")
    require(changes(released, new.run("config")))
    return f"{len(settings(released))} configuration keys are kept, with their defaults"
