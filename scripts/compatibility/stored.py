"""What users stored with a release opens here and means the same; a release decodes what we send."""

import csv
import json
import shlex
import shutil
from pathlib import Path

from .builds import Build, require
from .commands import changes
from .specimens import MESSAGE, SIM, SWEEP, WAVEFORMS, specimens


def copied(old: Build, new: Build, name: str) -> Build:
    """This build, at work in a copy of what the release stored."""
    folder = new.folder.parent / f"{old.name}-{name}"
    shutil.copytree(specimens(old), folder)
    return Build(new.name, new.tree, new.launcher, folder)


def good_sequences(lines: str) -> list[int]:
    return [frame["sequence"] for frame in map(json.loads, lines.splitlines()) if frame["crc_ok"]]


def check_recordings(old: Build, new: Build) -> str:
    faults = []
    for writer, reader in (old, new), (new, old):
        for name in WAVEFORMS:
            output = reader.folder / "decoded"
            reader.run("decode", specimens(writer) / f"{name}.sigmf-meta", "--force", "-o", output)
            if output.read_bytes() != MESSAGE:
                faults.append(f"{reader.name} does not decode the {name} recording of {writer.name}")
        run = specimens(writer) / "run"
        found = good_sequences(reader.run("decode", "--json", run / "destination.sigmf-meta"))
        if lost := set(good_sequences((run / "frames.jsonl").read_text())) - set(found):
            faults.append(f"{reader.name} misses frames {sorted(lost)} of the run that {writer.name} saved")
    require(faults)
    return f"each decodes the other's {len(WAVEFORMS)} waveforms and saved run"


def check_configurations(old: Build, new: Build) -> str:
    files = [*sorted(old.tree.glob("hardware-configs/*.toml")), *old.tree.glob("examples/*/*.toml")]
    files.append(specimens(old) / "run" / "config.toml")
    require(f"{file.name}: {change}" for file in files
            for change in changes(old.run("config", "-c", file), new.run("config", "-c", file)))
    return f"{len(files)} files give the same settings"


def counts(table: Path) -> list[tuple[str, ...]]:
    with table.open(newline="") as text:
        return [(row["frames_sent"], row["frames_delivered"], row["fer"]) for row in csv.DictReader(text)]


def check_runs(old: Build, new: Build) -> str:
    stored, ours = specimens(old), copied(old, new, "runs")
    ours.run("report", "run", "--no-known-channel", "-o", "again.html", "--csv", "again.csv")
    (ours.folder / "sweep" / "report.csv").unlink()
    ours.run(*shlex.split(SWEEP))
    faults = [f"{theirs} had {counts(stored / theirs)} and now has {counts(ours.folder / mine)}"
              for theirs, mine in (("run.csv", "again.csv"), ("sweep/report.csv", "sweep/report.csv"))
              if counts(stored / theirs) != counts(ours.folder / mine)]
    faults += [f"the sweep did {run.parent.name} again" for run in stored.glob("sweep/*/run.json")
               if run.read_bytes() != (ours.folder / run.relative_to(stored)).read_bytes()]
    require(faults)
    return "a run is reported and a sweep resumes, with the same counts"


def check_checkpoints(old: Build, new: Build) -> str:
    """Counts that were changed in the file must come out, or the run merely started again."""
    results: list[list[tuple[int, int]]] = []
    for build in old, new:
        resumed = copied(old, build, f"checkpoint-{len(results)}")
        file = resumed.folder / "checkpoint.json"
        file.write_text(json.dumps(json.loads(file.read_text(), object_hook=one_more_bit_error)))
        lines = resumed.run(*shlex.split(SIM), "--max-frames", "4000")
        results.append([(p["frames"], p["bit_errors"]) for p in map(json.loads, lines.splitlines())])
    fresh = old.run(*shlex.split(SIM)[:-2], "--max-frames", "4000").splitlines()
    if results[0] == [(p["frames"], p["bit_errors"]) for p in map(json.loads, fresh)]:
        require(["the mark in the checkpoint did not show, so this check proves nothing"])
    if results[0] != results[1]:
        require([f"frames and bit errors were {results[0]} and are {results[1]}"])
    return "a simulation goes on to the same counts"


def one_more_bit_error(record: dict[str, object]) -> dict[str, object]:
    errors = record.get("bit_errors")
    return record | {"bit_errors": errors + 1} if isinstance(errors, int) else record
