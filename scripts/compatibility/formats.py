"""A released destination and relay pass over format 2 frames that lie between those they know."""

import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .builds import Build, require

Samples = NDArray[np.complex64]

FRAMES = 12
GAP_SAMPLES = 600
NOISE_RMS = 0.003
# The frames' modes, in turn. Mode 3 has the modulation and the rate of format 1, which is 0.
MODES = (0, 3, 0, 12)
# Each node checks that all of them have their files named.
SETTINGS = ("radio.backend=recording", "recording.overwrite=true", "schedule.warm_up=0",
            "link.frame_bytes=200", "schedule.guard=2ms", "schedule.lead=1ms",
            "recording.input=formats-unused.cf32", "recording.output=formats-sent.cf32")


def summary_and_frames(build: Build, command: str, *settings: str) -> tuple[dict[str, Any], list[int]]:
    """Runs a node on recordings, and returns its summary and the numbers of the frames it reports."""
    options = [word for setting in (*SETTINGS, *settings) for word in ("--set", setting)]
    events = [json.loads(line) for line in build.run(*command.split(), "--json", *options).splitlines()]
    summary = next(event for event in events if event["event"] == "summary")
    return summary, [event["sequence"] for event in events if event["event"] == "frame"]


def bursts(samples: Samples) -> list[Samples]:
    """The stretches between the silences of a node's output."""
    sent = np.flatnonzero(samples)
    runs = np.split(sent, np.flatnonzero(np.diff(sent) > GAP_SAMPLES) + 1)
    return [samples[run[0]:run[-1] + 1] for run in runs]


def mixed_air(new: Build) -> Samples:
    """Each of the source's frames, followed by a relay's answer in the next of the modes."""
    source, relay = new.folder / "formats-source.cf32", new.folder / "formats-relay.cf32"
    summary_and_frames(new, "source", f"source.frames={FRAMES}", f"recording.output={source}")
    frames = bursts(np.fromfile(source, np.complex64))
    answers = {}
    for mode in set(MODES):
        summary_and_frames(new, "relay --id 1", f"link.mode={mode}", f"recording.input={source}",
                           f"recording.output={relay}")
        answers[mode] = bursts(np.fromfile(relay, np.complex64))
    gap = np.zeros(GAP_SAMPLES, np.complex64)
    air = np.concatenate([part for n in range(FRAMES)
                          for part in (gap, frames[n], gap, answers[MODES[n % len(MODES)]][n], gap)])
    noise = np.random.default_rng(1).normal(0, NOISE_RMS, 2 * len(air)).view(np.complex128)
    return np.asarray(air + noise, np.complex64)


def check(old: Build, new: Build) -> str:
    file = new.folder / "formats.cf32"
    mixed_air(new).tofile(file)
    heard = f"recording.input={file}"
    first_format = [n for n in range(FRAMES) if MODES[n % len(MODES)] == 0]
    faults = []
    for build, expected in (old, first_format), (new, list(range(FRAMES))):
        summary, reported = summary_and_frames(build, "destination", heard)
        if reported != expected or summary["frames_delivered"] != len(expected) or summary["bit_errors"]:
            faults.append(f"the destination of {build.name} reports frames {reported}: {summary}")
    relay, _ = summary_and_frames(old, "relay --id 2", heard)
    if (relay["frames_forwarded"], relay["frames_rejected"]) != (FRAMES, 0):
        faults.append(f"the relay of {old.name} does not forward just the source's frames: {relay}")
    require(faults)
    return f"its destination and relay lose nothing to {FRAMES - len(first_format)} frames of format 2"
