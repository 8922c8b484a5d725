"""Simulations, sweeps and reports."""

import re
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from ._command import StrPath, command, flags, json_lines, spell
from ._runs import Run, load_run

Settings = Mapping[str, object]


def simulate(scheme: str, snr: object, **options: object) -> pd.DataFrame:
    """Runs `coopsdr sim`, and returns a row for each SNR with its rates, intervals and counts.

    `snr` is in dB: a number, a list, an array or "FIRST:STEP:LAST". With `air=True` the whole frame
    goes through the real receiver.
    """
    return pd.DataFrame(json_lines(command("sim", scheme, "--json", *flags({"snr": snr, **options}))))


def modes(**options: object) -> pd.DataFrame:
    """The table of `coopsdr modes`."""
    return pd.DataFrame(json_lines(command("modes", "--json", *flags(options))))


def sweep(
    folder: StrPath,
    vary: Settings,
    *,
    cases: Mapping[str, Settings] | None = None,
    settings: Settings | None = None,
    **options: object,
) -> pd.DataFrame:
    """Runs `coopsdr sweep`, and returns a row for each point. A second call runs only what is missing.

    `vary` gives the values of each key, and its first key is the x axis. `cases` gives the settings of
    each curve by its label, and `settings` those of all runs, such as {"link.relays": 3}.
    """
    words = [f"--vary={key}={_axis(values)}" for key, values in vary.items()]
    for label, case in (cases or {}).items():
        words.append(f"--case={label}: " + " ".join(f"{key}={spell(value)}" for key, value in case.items()))
    command("sweep", *words, *_sets(settings), *flags(options), "--", folder)
    return _table(Path(folder, "report.csv"))


def demo(folder: StrPath, *, settings: Settings | None = None, **options: object) -> Run:
    """Runs one link with `coopsdr demo`, in lockstep unless `fast=False`, and saves it in a new folder."""
    given: Settings = {"fast": True, "no_dashboard": True, **options, "save": folder}
    command("demo", *_sets(settings), *flags(given))
    return load_run(folder)


def load(*folders: StrPath, **options: object) -> pd.DataFrame:
    """A row for each point of any saved sweeps and runs, as `coopsdr report --csv` gives them."""
    with tempfile.TemporaryDirectory() as scratch:
        table = Path(scratch, "report.csv")
        given: Settings = {"no_known_channel": True, **options, "csv": table}
        report(*folders, output=Path(scratch, "report.mat"), **given)
        return _table(table)


def report(*folders: StrPath, output: StrPath, **options: object) -> None:
    """Runs `coopsdr report`; `output` ends in .html, .pdf, .svg, .png or .mat."""
    command("report", *flags({"output": output, **options}), "--", *folders)


def _sets(settings: Settings | None) -> list[str]:
    return [f"--set={key}={spell(value)}" for key, value in (settings or {}).items()]


def _axis(values: object) -> str:
    if isinstance(values, str) or not isinstance(values, Iterable):
        return spell(values)
    texts = [spell(value) for value in values]
    return ";".join(texts) + ";" if any("," in text for text in texts) else ",".join(texts)


def _table(path: Path) -> pd.DataFrame:
    # A label may look like a number or read "NA", and a formula's first sign is guarded by '.
    table = pd.read_csv(
        path,
        dtype={"run": str, "curve": str},
        keep_default_na=False,
        na_values=[""],
        float_precision="round_trip",
    )
    table["curve"] = table["curve"].fillna("")
    return table.replace(re.compile(r"^'(?=[-+=@\t\r])"), "", regex=True)
