"""What a build prints and stores for one set of commands, which every release must go on accepting."""

import functools
import random
import shlex
import time
import urllib.error
import urllib.request
from pathlib import Path

from .builds import TIMEOUT_S, Broken, Build, free_port

WAVEFORMS = ("wifi", "sf", "stfbc", "dsttc", "zp")
MESSAGE = random.Random(1).randbytes(2500)
SWEEP = "sweep --vary snr=6,20 --frames 12 --set link.frame_bytes=100 sweep"
SIM = "sim sf --snr 4,8 --min-errors 0 --json --checkpoint checkpoint.json"
DEMO = "demo --fast --seed 7 --no-dashboard"

# Each command's standard output is saved under its name.
COMMANDS = {
    **{f"encode-{name}.txt": f"encode --scheme {name} message {name}.sigmf-meta" for name in WAVEFORMS},
    **{f"decode-{name}.jsonl": f"decode --json --channels channels-{name}.{kind} --sigmf {name}-{kind}"
       f" {name}.sigmf-meta" for name, kind in (("wifi", "jsonl"), ("sf", "jsonl"), ("zp", "csv"))},
    "demo.jsonl": f"{DEMO} --events --frames 60 --save run --save-iq",
    "transfer.jsonl": f"{DEMO} --events --send message --output copy",
    "sweep.txt": SWEEP,
    "report.txt": "report run --no-known-channel -o run.html --csv run.csv",
    "sim.jsonl": f"{SIM} --max-frames 2000 --csv sim.csv",
    "air.jsonl": "sim sf --air --snr 10 --max-frames 4 --frame-bytes 50 --json",
    "figures.jsonl": "figures stfbc-1 --max-frames 20 --json",
    "study.jsonl": "study offsets --scheme stfbc --min-errors 1 --json",
    "codes.jsonl": "codes --generators 5,7 --json",
    "search.jsonl": "codes --search --json",
    "bench.jsonl": "bench --scheme sf --json",
}


@functools.cache
def specimens(build: Build) -> Path:
    """Runs the commands once, and returns the folder with all that they left."""
    if (build.folder / "message").exists():
        raise Broken(f"  a command of {build.name} failed in an earlier check")
    (build.folder / "message").write_bytes(MESSAGE)
    for name, command in COMMANDS.items():
        (build.folder / name).write_text(build.run(*shlex.split(command)))
    # Its status says whether a radio is plugged in.
    doctor = build.start("doctor", "--json", "--listen", "0")
    (build.folder / "doctor.jsonl").write_text(build.finish(doctor, statuses=(0, 1)))
    (build.folder / "state.json").write_bytes(dashboard_state(build))
    return build.folder


def dashboard_state(build: Build) -> bytes:
    """Tries each route on a lone emulator, and returns what /state says."""
    port = free_port()
    address = f"http://127.0.0.1:{port}"
    fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    ports = "--set", f"dashboard.port={port}", "--set", "emulator.port=0"
    with build.start("emulator", "--dashboard", *ports) as process:
        try:
            deadline = time.monotonic() + TIMEOUT_S
            while process.poll() is None and time.monotonic() < deadline:
                try:
                    fetch(f"{address}/", timeout=30).close()
                    fetch(f"{address}/control", b"node.relay1.ppm=3", timeout=30).close()
                    with fetch(f"{address}/state?after=1000000", timeout=30) as answer:
                        return bytes(answer.read())
                except urllib.error.HTTPError as refusal:
                    raise Broken(f"  {build.name}: {refusal.url} answers {refusal.code}") from None
                except urllib.error.URLError:
                    time.sleep(0.2)
        finally:
            process.terminate()
    raise Broken(f"  {build.name}: the dashboard did not start")
