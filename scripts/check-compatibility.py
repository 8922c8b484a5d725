#!/usr/bin/env python3
"""Builds each commit in compatibility/releases.txt, and checks that this tree keeps its promises to it.

usage: check-compatibility.py [CHECK...]        (default: all)

The api check reads this tree's jars, so build them first: mvn -Pspark -DskipTests package
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from compatibility import api, commands, formats, mixed, stored
from compatibility.builds import Broken, Build, current, released, releases

CHECKS: dict[str, Callable[[Build, Build], str]] = {
    "api": api.check,
    "flags": commands.check_flags,
    "json": commands.check_json,
    "keys": commands.check_keys,
    "recordings": stored.check_recordings,
    "configurations": stored.check_configurations,
    "runs": stored.check_runs,
    "checkpoints": stored.check_checkpoints,
    "link": mixed.check,
    "formats": formats.check,
}


def main() -> int:
    names = sys.argv[1:] or list(CHECKS)
    if not set(names) <= CHECKS.keys():
        sys.exit(f"the checks are: {' '.join(CHECKS)}")
    failures = 0
    with tempfile.TemporaryDirectory() as top:
        new = current(Path(top))
        for commit in releases():
            old = released(commit, Path(top))
            for name in names:
                try:
                    print(f"{commit} {name}: {CHECKS[name](old, new)}", flush=True)
                except Broken as broken:
                    print(f"{commit} {name}: FAILED\n{broken}", flush=True)
                    failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
