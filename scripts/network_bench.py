"""Two hosts that a two-way link joins, as network namespaces, and the programs that run on them."""

import contextlib
import itertools
import json
import os
import re
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from coopsdr_command import COOPSDR

TIMEOUT_S = 150
SSHD_JAIL = Path("/run/sshd")
T = TypeVar("T")


def run(*command: str) -> str:
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=TIMEOUT_S
    )
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} ended with status {done.returncode}\n{done.stdout}{done.stderr}")
    return done.stdout


def succeeds(*command: str) -> bool:
    return subprocess.run(command, capture_output=True, timeout=TIMEOUT_S).returncode == 0


def wait_for(what: str, find: Callable[[], T | None]) -> T:
    deadline = time.monotonic() + TIMEOUT_S
    while not (found := find()):
        if time.monotonic() > deadline:
            sys.exit(f"gave up waiting for {what}")
        time.sleep(0.1)
    return found


class Host:
    """A namespace and its TUN device, which share a name. It has no other way out."""

    def __init__(self, end: str, number: int) -> None:
        self.end = end
        self.name = f"coop{os.getpid()}{end[0]}"
        self.address = f"10.73.0.{number}"
        self.inside = ["ip", "netns", "exec", self.name]

    def run(self, *command: str) -> str:
        return run(*self.inside, *command)

    def plug_in(self) -> None:
        """Takes over the device, once the link has made it."""
        move = ["ip", "link", "set", self.name, "netns", self.name]
        wait_for(f"the {self.end}'s TUN device", lambda: succeeds(*move))
        self.run("ip", "address", "add", f"{self.address}/24", "dev", self.name)
        self.run("ip", "link", "set", self.name, "up")

    def await_listener(self, port: int) -> None:
        wait_for(f"a server at port {port}", lambda: self.run("ss", "-Hltn", f"sport = {port}"))


class Program:
    """A coopsdr program with a dashboard, through which it is watched and steered."""

    def __init__(self, process: subprocess.Popen[bytes], log: Path) -> None:
        self.process = process
        self.log = log

    def said(self, pattern: str) -> str:
        def find() -> re.Match[str] | None:
            if self.process.poll() is not None:
                sys.exit(f"{self.log.stem} ended with status {self.process.returncode}")
            return re.search(pattern, self.log.read_text())

        return wait_for(f"{self.log.stem} to say '{pattern}'", find)[1]

    def request(self, route: str, body: str | None = None) -> str:
        url = self.said(r"(?i)dashboard(?::| at) (\S+)\n") + route
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(url, None if body is None else body.encode(), TIMEOUT_S) as answer:
            return str(answer.read().decode())

    def status(self, node: str) -> dict[str, Any]:
        events = json.loads(self.request("state?after=0"))["events"]
        return next((e for e in reversed(events) if (e["event"], e["node"]) == ("status", node)), {})


class Bench:
    """All that it starts and makes is gone when it closes."""

    def __init__(self, stack: contextlib.ExitStack, folder: Path) -> None:
        self.stack = stack
        self.folder = folder
        self.near, self.far = Host("source", 1), Host("destination", 2)
        self.iperf_ports = itertools.count(5201)
        self.tun_settings: list[str] = []
        for host in self.near, self.far:
            run("ip", "netns", "add", host.name)
            stack.callback(run, "ip", "netns", "delete", host.name)
            self.tun_settings += ["--set", f"{host.end}.tun={host.name}"]

    def start(self, name: str, *command: str) -> subprocess.Popen[bytes]:
        with (self.folder / f"{name}.log").open("w") as log:
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        self.stack.callback(stop, process)
        return process

    def coopsdr(self, name: str, *arguments: str) -> Program:
        return Program(self.start(name, *COOPSDR, *arguments), self.folder / f"{name}.log")

    def await_link(self) -> None:
        ping = [*self.near.inside, "ping", "-c", "1", "-W", "2", self.far.address]
        wait_for("an answer to ping", lambda: succeeds(*ping))

    def ping_ms(self, count: int) -> list[float]:
        """The round trips of at least so many pings, five a second."""
        said = self.near.run("ping", "-c", str(count), "-i", "0.2", "-w", "120", self.far.address)
        return [float(ms) for ms in re.findall(r"time=([\d.]+) ms", said)]

    def iperf_bps(self, seconds: int, *options: str) -> float:
        """What the receiver got over TCP. A server resets a client that comes as a test ends."""
        port = next(self.iperf_ports)
        self.start("iperf3", *self.far.inside, "iperf3", "--server", "--one-off", f"--port={port}")
        self.far.await_listener(port)
        client = ["iperf3", "--json", f"--port={port}", f"--time={seconds}", "-c", self.far.address]
        report = json.loads(self.near.run(*client, *options))
        if "error" in report:
            sys.exit(f"iperf3: {report['error']}")
        return float(report["end"]["sum_received"]["bits_per_second"])

    def ssh(self, command: str) -> str:
        """Runs a command on the far host, through a server and keys that are made for the purpose."""
        host_key, user_key, known = (self.folder / name for name in ("host", "user", "known"))
        for key in host_key, user_key:
            run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", str(key))
        known.write_text(f"{self.far.address} {host_key.with_suffix('.pub').read_text()}")
        if not SSHD_JAIL.exists():
            SSHD_JAIL.mkdir()
            self.stack.callback(SSHD_JAIL.rmdir)
        server = ["/usr/sbin/sshd", "-De", "-f", os.devnull, "-h", str(host_key), "-oPidFile=none"]
        server += [f"-oAuthorizedKeysFile={user_key}.pub", "-oStrictModes=no", "-oPasswordAuthentication=no"]
        self.start("sshd", *self.far.inside, *server)
        self.far.await_listener(22)
        client = ["ssh", "-F", os.devnull, "-i", str(user_key), "-oIdentitiesOnly=yes", "-oBatchMode=yes"]
        return self.near.run(*client, f"-oUserKnownHostsFile={known}", self.far.address, command)


def stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(30)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


@contextlib.contextmanager
def bench(folder: Path) -> Iterator[Bench]:
    """After a failure it prints what the programs said."""
    try:
        with contextlib.ExitStack() as stack:
            yield Bench(stack, folder)
    except BaseException:
        for log in sorted(folder.glob("*.log")):
            print(f"--- {log.stem}", *log.read_text().splitlines()[-15:], sep="\n", file=sys.stderr)
        raise
