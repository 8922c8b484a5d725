"""Bytes to samples and back, through `coopsdr encode` and `coopsdr decode`."""

import json
import os
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._command import BadInput, StrPath, attempt, command, failure, flags, json_lines
from ._runs import Samples, frame_tables


@dataclass(frozen=True, eq=False)
class Decoded:
    """What a stream of samples held.

    `data` joins the frames that passed their check, and `shortfall` says what is known to be missing
    from it. `frames` and `relays` are as in a `Run`. `channels` has a row for each transmitter in each
    frame, and the same row of `gains` holds its estimate from `first_index` on.
    """

    data: bytes = field(repr=False)
    shortfall: str | None
    frames: pd.DataFrame = field(repr=False)
    relays: pd.DataFrame = field(repr=False)
    channels: pd.DataFrame = field(repr=False)
    gains: Samples = field(repr=False)


def encode(data: bytes, scheme: str = "wifi", **options: object) -> Samples:
    """One transmitter's samples; `id=2` gives the second relay's, which line up with the first's."""
    if "format" in options:
        raise BadInput("format is for files; encode returns complex64")
    with tempfile.TemporaryDirectory() as scratch:
        source, samples = Path(scratch, "data"), Path(scratch, "samples.cf32")
        source.write_bytes(data)
        command("encode", *flags({"scheme": scheme, **options}), source, samples)
        return np.fromfile(samples, "<c8")


def decode(samples: npt.ArrayLike | StrPath, scheme: str | None = None, **options: object) -> Decoded:
    """Finds the frames in complex samples, with a row for each antenna if several, or in a recording.

    The scheme is wifi unless it is given or a recording's metadata names it. Lost frames are a result,
    not an error.
    """
    with tempfile.TemporaryDirectory() as scratch:
        data, channels = Path(scratch, "data"), Path(scratch, "channels.jsonl")
        if isinstance(samples, (str, os.PathLike)):
            recording = Path(samples)
        else:
            recording, antennas = _save(np.asarray(samples), Path(scratch))
            options = {"antennas": antennas if antennas > 1 else None, **options}
        given = flags({"scheme": scheme, **options, "output": data, "channels": channels})
        status, out, message = attempt(["decode", "--json", *given, "--", recording])
        # The outputs get their names only once the whole recording has been read.
        if status not in (0, 1) or not channels.exists():
            raise failure(status, message)
        return Decoded(
            data.read_bytes() if data.exists() else b"",
            message if status else None,
            *frame_tables(json_lines(out)),
            *_channels(channels),
        )


def _save(samples: npt.NDArray[np.generic], folder: Path) -> tuple[Path, int]:
    if not np.iscomplexobj(samples):
        raise BadInput(f"samples are complex, not {samples.dtype}; join I and Q as i + 1j * q")
    rows = np.atleast_2d(samples)
    if rows.ndim > 2 or rows.size == 0:
        raise BadInput(f"samples are a vector, or a row for each antenna, not of shape {samples.shape}")
    columns = rows if rows.shape[0] > rows.shape[1] else rows.T
    np.ascontiguousarray(columns, "<c8").tofile(folder / "samples.sigmf-data")
    stated = {"core:datatype": "cf32_le", "core:version": "1.0.0", "core:num_channels": columns.shape[1]}
    meta = folder / "samples.sigmf-meta"
    meta.write_text(json.dumps({"global": stated, "captures": [], "annotations": []}))
    return meta, columns.shape[1]


def _channels(path: Path) -> tuple[pd.DataFrame, Samples]:
    rows = json_lines(path.read_text(encoding="utf-8"))
    gains = np.full((len(rows), max((len(row["re"]) for row in rows), default=0)), np.nan, np.complex64)
    for row, into in zip(rows, gains):
        estimate = np.array(row.pop("re")) + 1j * np.array(row.pop("im"))
        into[:len(estimate)] = estimate
        del row["version"]
    return pd.DataFrame(rows, columns=None if rows else ["frame", "relay", "first_index"]), gains
