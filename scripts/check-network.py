#!/usr/bin/env python3
"""Runs ping, iperf3 and ssh over the two-way link in real time, between two network namespaces.

Needs root, iproute2, ping, iperf3 and OpenSSH. The parts are:
  function  IP and the TCP ports work, and link.key shows nowhere; no speed is asked for
  figures   the round trip and TCP's rate of the demo with only its two TUN names set
  faults    a TCP connection outlives a kill of each node and a cut of each direction
  memory    memory stays level under load
"""

import argparse
import hashlib
import json
import os
import random
import secrets
import signal
import socket
import statistics
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from network_bench import TIMEOUT_S, Bench, Program, bench, run, stop, wait_for

MAX_ROUND_TRIP_MS = 100
MIN_TCP_BPS = 1.1e6
CUT_S = 5
MAX_GROWTH = 1.1

# A link that a slow and busy machine still keeps up with.
EASY = ["--set", "link.sample_rate=500k"]

ECHO_SERVER = """
import socket
client, _ = socket.create_server(("", 7)).accept()
while data := client.recv(65536):
    client.sendall(data)
"""
ECHO_CLIENT = """
import random, socket, sys
server = socket.create_connection((sys.argv[1], 7))
echo, draws, count = server.makefile("rb"), random.Random(1), 0
while True:
    sent = draws.randbytes(4000)
    server.sendall(sent)
    if echo.read(len(sent)) != sent:
        sys.exit("the echo differs")
    count += len(sent)
    print(count, flush=True)
"""


def start_demo(on: Bench, *options: str) -> Program:
    demo = on.coopsdr("demo", "demo", "--two-way", *on.tun_settings, *options)
    demo.said("(Dashboard)")
    on.near.plug_in()
    on.far.plug_in()
    on.await_link()
    return demo


def check_ssh(on: Bench) -> None:
    if on.ssh("echo $SSH_CONNECTION").split()[::2] != [on.near.address, on.far.address]:
        sys.exit("ssh did not run its command on the far host")
    print("ssh: ran a command")


def check_tcp_ports(server: socket.socket, port: int) -> None:
    """The server answers with a digest once the client has closed its direction."""

    def answer() -> None:
        with server.accept()[0] as served:
            served.sendall(hashlib.sha256(served.makefile("rb").read()).digest())

    threading.Thread(target=answer, daemon=True).start()
    sent = random.Random(1).randbytes(50_000)
    with socket.create_connection(("127.0.0.1", port), TIMEOUT_S) as client:
        client.sendall(sent)
        client.shutdown(socket.SHUT_WR)
        if client.makefile("rb").read() != hashlib.sha256(sent).digest():
            sys.exit("the bytes changed between --tcp-in and --tcp-out")
    print(f"TCP ports: {len(sent)} bytes and their answer arrived")


def function(on: Bench, options: list[str]) -> None:
    key, saved = secrets.token_hex(16), on.folder / "run"
    server = on.stack.enter_context(socket.create_server(("127.0.0.1", 0)))
    ports = ["--tcp-in", "0", "--tcp-out", str(server.getsockname()[1])]
    demo = start_demo(on, *EASY, *ports, "--set", f"link.key={key}", "--save", str(saved), *options)
    print(f"ping: {len(on.ping_ms(5))} answers")
    if min(on.iperf_bps(2), on.iperf_bps(2, "--reverse")) <= 0:
        sys.exit("iperf3 moved nothing")
    print("iperf3: moved data each way")
    check_ssh(on)
    check_tcp_ports(server, demo.status("source")["tcp_port"])
    own = str(demo.process.pid)
    shown = {"the process list": run("ps", "-ww", "-o", "args", "e", "-p", own, "--ppid", own)}
    shown["the dashboard"] = demo.request("state?after=0")
    stop(demo.process)
    shown |= {file.name: file.read_text() for file in [demo.log, *saved.iterdir()]}
    for place, text in shown.items():
        if key in text:
            sys.exit(f"link.key shows in {place}")
    last = json.loads(shown["timeline.jsonl"].splitlines()[-1])
    if min(last["bytes_delivered"], last["return_bytes_delivered"]) <= 0:
        sys.exit("the saved run lacks the traffic")
    print(f"link.key: not in {', '.join(shown)}")


def figures(on: Bench, options: list[str]) -> None:
    start_demo(on, *options)
    idle_ms = statistics.median(on.ping_ms(50))
    forward_bps = on.iperf_bps(15)
    print(f"ping: median {idle_ms:.0f} ms\niperf3: {forward_bps / 1e6:.2f} Mb/s forward")
    with ThreadPoolExecutor() as pool:
        download = pool.submit(on.iperf_bps, 15, "--reverse")
        time.sleep(3)
        loaded_ms = statistics.median(on.ping_ms(50))
        print(f"iperf3: {download.result() / 1e6:.2f} Mb/s back\nping meanwhile: median {loaded_ms:.0f} ms")
    check_ssh(on)
    if idle_ms >= MAX_ROUND_TRIP_MS or forward_bps < MIN_TCP_BPS:
        sys.exit(f"the aim is under {MAX_ROUND_TRIP_MS} ms and at least {MIN_TCP_BPS / 1e6} Mb/s")


def faults(on: Bench, options: list[str]) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        shared = ["--dashboard", "--set", f"emulator.port={probe.getsockname()[1]}"]
    shared += ["--two-way", "--set", f"link.key={secrets.token_hex(16)}"]
    shared += [*EASY, *on.tun_settings, *options]
    commands = {name: [name] for name in ("emulator", "destination", "source")}
    commands |= {f"relay{k}": ["relay", "--id", str(k)] for k in (1, 2)}
    programs = {name: on.coopsdr(name, *command, *shared) for name, command in commands.items()}
    hosts = {host.end: host for host in (on.near, on.far)}
    for host in hosts.values():
        host.plug_in()
    on.await_link()
    on.start("server", *on.far.inside, sys.executable, "-c", ECHO_SERVER)
    on.far.await_listener(7)
    client = on.start("client", *on.near.inside, sys.executable, "-c", ECHO_CLIENT, on.far.address)

    def echoed() -> int:
        if client.poll() is not None:
            sys.exit("the TCP connection has ended")
        return int(["0", *(on.folder / "client.log").read_text().split()][-1])

    def recover(fault: str) -> None:
        began, before = time.monotonic(), echoed()
        on.await_link()
        answered_s = time.monotonic() - began
        wait_for(f"the echo after {fault}", lambda: echoed() > before + 4000)
        print(f"{fault}: ping after {answered_s:.1f} s, TCP after {time.monotonic() - began:.1f} s")

    recover("start")
    for name in "relay1", "relay2", "destination", "source":
        programs[name].process.kill()
        programs[name].process.wait()
        programs[name] = on.coopsdr(name, *commands[name], *shared)
        if name in hosts:
            hosts[name].plug_in()
        else:
            wait_for(f"{name} to forward", lambda: programs[name].status(name).get("frames_forwarded"))
        recover(f"{name} killed and started")
    emulator = programs["emulator"]
    for end in hosts:
        controls = json.loads(emulator.request("state?after=0"))["controls"]
        usual = {key: controls[key]["value"] for key in (f"channel.relay{k}-{end}.snr" for k in (1, 2))}
        for key in usual:
            emulator.request("control", f"{key}=-40")
        time.sleep(CUT_S / 2)
        before = programs[end].status(end)["bytes_delivered"]
        time.sleep(CUT_S / 2)
        if programs[end].status(end)["bytes_delivered"] != before:
            sys.exit(f"the way to the {end} was not cut")
        for key, snr_db in usual.items():
            emulator.request("control", f"{key}={snr_db}")
        recover(f"{CUT_S} s with no way to the {end}")
    print(f"one TCP connection echoed {echoed()} bytes through all of it, each of them right")


def memory(on: Bench, options: list[str], minutes: float) -> None:
    """The first third is left to the JIT compiler; the last is compared with the middle one."""
    pid = str(start_demo(on, *options).process.pid)
    on.start("ping", *on.near.inside, "ping", "-q", "-i", "0.2", on.far.address)
    samples: dict[str, list[float]] = {"live heap": [], "resident": []}
    for step in range(12):
        bps = on.iperf_bps(round(5 * minutes), *["--reverse"] * (step % 2))
        samples["live heap"].append(int(run("jcmd", pid, "GC.class_histogram").split()[-1]) / 1e6)
        samples["resident"].append(int(run("ps", "-o", "rss=", "-p", pid)) * 1024 / 1e6)
        print(f"{bps / 1e6:.2f} Mb/s", *(f"{name} {mb[-1]:.1f} MB" for name, mb in samples.items()), sep=", ")
    for name, mb in samples.items():
        if statistics.median(mb[8:]) > MAX_GROWTH * statistics.median(mb[4:8]):
            sys.exit(f"the {name} memory grows")
    print("memory: level")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parts = {"function": function, "figures": figures, "faults": faults}
    parser.add_argument("part", nargs="?", default="function", choices=[*parts, "memory"])
    parser.add_argument("--minutes", type=float, default=10, help="how long 'memory' runs")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="passed to coopsdr")
    arguments = parser.parse_args()
    options = [f"--set={setting}" for setting in arguments.set]
    if os.geteuid() != 0:
        sys.exit("network namespaces need root; run this with sudo")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("stopped"))
    with tempfile.TemporaryDirectory() as folder, bench(Path(folder)) as on:
        if arguments.part == "memory":
            memory(on, options, arguments.minutes)
        else:
            parts[arguments.part](on, options)


if __name__ == "__main__":
    main()
