"""Every public and protected member of a release still links and compiles, by japicmp."""

import os
import re
import subprocess
from pathlib import Path

from .builds import HERE, ROOT, Broken, Build, maven

# japicmp marks a break with "!", but lets a constant pass that has become less visible.
BREAK = r"[-*+=]{3}!|(PRIVATE|PROTECTED) \(<- (PUBLIC|PROTECTED)\)"


def in_targets(build: Build, *patterns: str) -> dict[str, Path]:
    """Files in the modules' target folders, one for each name."""
    return {path.name: path for depth in ("*", "*/*") for pattern in patterns
            for path in sorted(build.tree.glob(f"{depth}/target/{pattern}"))}


def modules(build: Build) -> list[Path]:
    """Types may move between modules, so all jars are compared as one."""
    jars = in_targets(build, "coopsdr-*.jar")
    found = [path for name, path in jars.items() if re.fullmatch(r"coopsdr-[a-z-]+-[\d.]+\.jar", name)]
    if not any(path.name.startswith("coopsdr-spark-") for path in found):
        raise Broken(f"  {build.name} is not built; run: mvn -Pspark -DskipTests package")
    return found


def libraries(build: Build) -> str:
    """With the modules themselves, since an offered type may name one that is left out."""
    jars = in_targets(build, "lib/*.jar", "spark-home/jars/spark-core*.jar")
    others = [path for name, path in jars.items() if not name.startswith("coopsdr-")]
    return os.pathsep.join(map(str, modules(build) + others))


def not_offered(build: Build) -> str:
    """Also the types inside package-private ones, which japicmp would judge by their own modifier."""
    sources = [path for depth in ("*", "*/*") for path in build.tree.glob(f"{depth}/src/main/java/**/*.java")]
    names = [re.sub(r".*/src/main/java/|\.java$", "", path.as_posix()).replace("/", ".") + "$*"
             for path in sources if not re.search("^public ", path.read_text(), re.MULTILINE)]
    return ";".join(["*.internal", "*.internal.*", "*.jmh_generated", *names])


def check(old: Build, new: Build) -> str:
    tool = ROOT / "target" / "japicmp"
    maven(HERE, "-f", "japicmp.xml", "dependency:copy-dependencies", f"-DoutputDirectory={tool}")
    command = ["java", "--add-modules=jdk.incubator.vector", "-cp", f"{tool}/*", "japicmp.JApiCmp"]
    for side, build in ("old", old), ("new", new):
        command += [f"--{side}", ";".join(map(str, modules(build))), f"--{side}-classpath", libraries(build)]
    command += ["--exclude", not_offered(old), "--only-modified", "--no-annotations"]
    command += ["--error-on-binary-incompatibility", "--error-on-source-incompatibility"]
    done = subprocess.run(command, capture_output=True, text=True)
    broken = [change for change in re.split(r"\n(?!\t)", done.stdout) if re.search(BREAK, change)]
    if done.returncode or broken:
        raise Broken("\n".join(broken) or done.stderr)
    return f"the API of {len(modules(old))} jars is kept"
