"""A released commit and this tree, each as a command that can be run."""

import os
import shutil
import socket
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
TIMEOUT_S = 300


class Broken(Exception):
    """A promise to a release is not kept."""


def require(faults: Iterable[str]) -> None:
    if text := "\n".join(f"  {fault}" for fault in faults):
        raise Broken(text)


@dataclass(frozen=True)
class Build:
    name: str
    tree: Path
    launcher: Path
    folder: Path
    """Where its commands run and leave their files."""

    def start(self, *arguments: str | Path) -> subprocess.Popen[str]:
        environment = os.environ | {"XDG_CACHE_HOME": str(self.folder / "cache")}
        return subprocess.Popen(
            [self.launcher, *arguments], cwd=self.folder, env=environment, text=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)

    def finish(self, process: subprocess.Popen[str], statuses: tuple[int, ...] = (0,)) -> str:
        """The standard output of a command that must end well."""
        try:
            out, err = process.communicate(timeout=TIMEOUT_S)
        except subprocess.TimeoutExpired:
            process.kill()
            out, err = process.communicate()
        if process.returncode not in statuses:
            raise Broken(f"  {self.name}: status {process.returncode} from {process.args!r}\n{err[-2000:]}")
        return out

    def run(self, *arguments: str | Path) -> str:
        return self.finish(self.start(*arguments))


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def maven(tree: Path, *arguments: str | Path) -> None:
    subprocess.run(["mvn", "-B", "-q", "-Dstyle.color=never", *arguments], cwd=tree, stdout=sys.stderr,
                   check=True)


def releases() -> list[str]:
    lines = (HERE / "releases.txt").read_text().splitlines()
    return [line.strip() for line in lines if line.strip() and not line.startswith("#")]


def current(top: Path) -> Build:
    """This tree, or the launcher that COOPSDR names."""
    (top / "current").mkdir()
    return Build("this tree", ROOT, Path(os.environ.get("COOPSDR", ROOT / "coopsdr")), top / "current")


def released(commit: str, top: Path) -> Build:
    """A commit, built once under target/releases."""
    tree = ROOT / "target" / "releases" / commit
    if not (tree / "built").exists():
        source = subprocess.run(["git", "archive", commit], cwd=ROOT, stdout=subprocess.PIPE)
        if source.returncode:
            sys.exit(f"the release {commit} is not in this clone; try: git fetch --unshallow")
        shutil.rmtree(tree, ignore_errors=True)
        tree.mkdir(parents=True)
        subprocess.run(["tar", "-x"], cwd=tree, input=source.stdout, check=True)
        maven(tree, "-Dquick", "-Dmaven.test.skip", "-Pspark", "package")
        (tree / "built").touch()
    (top / commit).mkdir()
    return Build(commit, tree, tree / "coopsdr", top / commit)
