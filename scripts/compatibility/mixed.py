"""A file crosses a link on which each hop has a released program at one end and ours at the other."""

import json
import random
import subprocess
from contextlib import ExitStack

from .builds import Build, free_port, require

DATA = random.Random(2).randbytes(30_000)


def carry(first: Build, second: Build, scheme: str) -> None:
    """The source and relay 1 are from the first build; relay 2, destination and emulator from the second."""
    original, copy = first.folder / "original", second.folder / f"mixed-{first.name}"
    original.write_bytes(DATA)
    settings = ["link.scheme=" + scheme, f"emulator.port={free_port()}", "emulator.lockstep=true"]
    common = [word for setting in settings for word in ("--set", setting)]
    with ExitStack() as stack:
        def start(build: Build, *arguments: str) -> subprocess.Popen[str]:
            process = stack.enter_context(build.start(*arguments, *common))
            stack.callback(process.kill)
            return process

        start(second, "emulator")
        start(first, "relay", "--id", "1")
        start(second, "relay", "--id", "2")
        start(first, "source", "--send", str(original))
        events = second.finish(start(second, "destination", "--json", "--output", str(copy)))
    frames = [event for event in map(json.loads, events.splitlines()) if event["event"] == "frame"]
    both = sum(frame["crc_ok"] and len(frame["relays"]) == 2 for frame in frames)
    if copy.read_bytes() != DATA:
        require([f"the copy that {second.name} received differs"])
    if both < 0.8 * len(frames):
        require([f"only {both} of the {len(frames)} frames at {second.name} came through both relays"])


def check(old: Build, new: Build) -> str:
    carry(old, new, "sf")
    carry(new, old, "dsttc")
    return f"{len(DATA)} bytes cross in both directions, through a relay of each"
