"""Finds and runs the command, and spells Python values as it reads them."""

import json
import logging
import numbers
import os
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path
from typing import Any
from urllib.parse import urlparse
from urllib.request import url2pathname

import numpy as np

StrPath = str | os.PathLike[str]

_ERROR = "coopsdr: "
_WARNING = "coopsdr: warning: "
_LOG = logging.getLogger("coopsdr")


class CoopsdrError(RuntimeError):
    """The command could not be found, or its run failed."""


class BadInput(CoopsdrError, ValueError):
    """The command refused an option, a configuration or a file."""


class CoopsdrWarning(UserWarning):
    """The command warned, as it does of a setting without effect."""


def command(*words: StrPath) -> str:
    """Runs `coopsdr WORDS...` and returns its standard output."""
    status, out, message = attempt(words)
    if status != 0:
        raise failure(status, message)
    return out


def failure(status: int, message: str) -> CoopsdrError:
    kind = BadInput if status == 2 else CoopsdrError
    return kind(message or f"coopsdr ended with status {status}")


def attempt(words: Iterable[StrPath]) -> tuple[int, str, str]:
    """The exit status, the standard output, and the last message on standard error."""
    said: list[str] = []
    warned: list[str] = []
    with tempfile.TemporaryFile() as out:
        with subprocess.Popen(
            [_launcher(), *words],
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        ) as process:
            try:
                for line in map(str.rstrip, process.stderr or ()):
                    _LOG.info("%s", line)
                    if line.startswith(_WARNING):
                        warned.append(line.removeprefix(_WARNING))
                    elif line.startswith(_ERROR):
                        said = [line.removeprefix(_ERROR)]
                    else:
                        said.append(line)
                process.wait()
            except BaseException:
                # A notebook's interrupt reaches only Python. The command keeps its counts and radios
                # in order on this signal.
                process.terminate()
                process.communicate()
                raise
        for warning in warned:
            warnings.warn(warning, CoopsdrWarning, stacklevel=4)
        out.seek(0)
        return process.returncode, out.read().decode(errors="replace"), "\n".join(said)


def json_lines(text: str) -> list[dict[str, Any]]:
    return [json.loads(line) for line in text.split("\n") if line.strip()]


def flags(options: Mapping[str, object]) -> list[str]:
    """Keyword arguments as options; None leaves one out."""
    return [
        f"--{name.replace('_', '-')}={spell(value)}" for name, value in options.items() if value is not None
    ]


def spell(value: object) -> str:
    """A value as it would be typed; the items of a list or an array are joined by commas."""
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(value)
    if isinstance(value, (float, np.floating)):
        # Twelve digits drop the dust of np.arange(0, 1, 0.1).
        return np.format_float_positional(value, precision=12, fractional=False, trim="-")
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, Iterable) and not isinstance(value, (bytes, Mapping)):
        return ",".join(map(spell, value))
    raise TypeError(f"coopsdr takes text, numbers, paths and lists of them, not {value!r}")


def _launcher() -> str:
    if named := os.environ.get("COOPSDR"):
        if found := shutil.which(named):
            return found
        raise CoopsdrError(f"COOPSDR names {named}, which is no program")
    for checkout in _checkouts():
        if (checkout / "pom.xml").is_file() and (checkout / "coopsdr").is_file():
            return str(checkout / "coopsdr")
    if found := shutil.which("coopsdr"):
        return found
    raise CoopsdrError("found no coopsdr command; put it on the PATH, or name it in COOPSDR")


def _checkouts() -> Iterable[Path]:
    """Where this file lies, and where pip says that it took the package from (PEP 610)."""
    yield from Path(__file__).resolve().parents[3:4]
    for distribution in metadata.distributions(name="coopsdr"):
        origin = urlparse(json.loads(distribution.read_text("direct_url.json") or "{}").get("url", ""))
        if origin.scheme == "file":
            yield Path(url2pathname(origin.path)).parent
