"""The folder of a saved run."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._command import BadInput, StrPath, json_lines

Samples = npt.NDArray[np.complex64]

_VERSION = 1
_FRAME_COLUMNS = ["sequence", "start", "crc_ok", "length", "snr_db"]


@dataclass(frozen=True, eq=False)
class Run:
    """A saved run.

    `frames` has a row for each frame that the destination found, and `relays` one for each relay in
    each frame, whose `frame` is the row of `frames`.
    """

    folder: Path
    summary: dict[str, Any]
    frames: pd.DataFrame = field(repr=False)
    relays: pd.DataFrame = field(repr=False)

    def samples(self) -> Samples:
        """What the destination heard, mapped from its file; with several antennas, a row for each."""
        meta = self.folder / "destination.sigmf-meta"
        if not meta.is_file():
            raise BadInput(f"{self.folder} holds no samples; run it with save_iq=True")
        stated = json.loads(meta.read_bytes())["global"]
        if stated["core:datatype"] != "cf32_le":
            raise BadInput(f"{meta} holds {stated['core:datatype']}, not cf32_le")
        samples: Samples = np.memmap(meta.with_suffix(".sigmf-data"), "<c8", mode="r")
        antennas = stated.get("core:num_channels", 1)
        return samples if antennas == 1 else samples.reshape(-1, antennas).T


def load_run(folder: StrPath) -> Run:
    """Reads a folder from `--save`, or one of a sweep's."""
    folder = Path(folder)
    if not (folder / "run.json").is_file():
        raise BadInput(f"{folder} holds no finished run, since it has no run.json; load() reads a sweep")
    try:
        run = json.loads((folder / "run.json").read_bytes())
        lines = json_lines((folder / "frames.jsonl").read_text(encoding="utf-8-sig"))
    except ValueError as error:
        raise BadInput(f"{folder} is damaged: {error}") from error
    if not isinstance(run, dict) or (run.get("format"), run.get("version")) != ("coopsdr-run", _VERSION):
        raise BadInput(f"{folder / 'run.json'} is not a coopsdr-run of version {_VERSION}")
    return Run(folder, run["summary"], *frame_tables(lines))


def frame_tables(lines: list[dict[str, Any]]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The frames' JSON lines as two flat tables: of the frames, and of the relays in them."""
    frames = [{key: value for key, value in line.items() if key != "relays"} for line in lines]
    relays = [{"frame": n, **relay} for n, line in enumerate(lines) for relay in line.get("relays", [])]
    return (
        pd.DataFrame(frames, columns=None if frames else _FRAME_COLUMNS),
        pd.DataFrame(relays, columns=None if relays else ["frame", "id", "snr_db"]),
    )
