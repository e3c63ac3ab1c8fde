"""Running compilers and programs, and measuring what they cost."""

import json
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

BENCHES = Path(__file__).resolve().parent.parent
PROJECT = BENCHES.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", PROJECT / "target")).resolve() / "bench/cargo"
SOD_DEPENDENCY = f"sod-rs = {{ path = {json.dumps(str(PROJECT))} }}"

Command = Sequence[str | Path]


class Failure(Exception):
    """Something that keeps a section from giving true figures."""


@dataclass(frozen=True)
class Settings:
    folder: Path
    timed: bool
    repeats: int
    build_repeats: int
    classes: int
    quick: bool
    conformance: Path


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_megabytes: float


def execute(command: Command, folder: Path, target: Path = TARGET) -> tuple[str, Cost]:
    """Give a command's output and cost. The peak is that of its largest process."""
    environment = {**os.environ, "CARGO_TARGET_DIR": str(target)}
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        try:
            process = subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=errors)
        except FileNotFoundError:
            raise Failure(f"`{command[0]}` is not installed") from None
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            line = " ".join(map(str, command))
            raise Failure(f"`{line}` ended with status {process.returncode}\n{errors.read(4000)}")
        return output.read(), Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def run(command: Command, folder: Path = PROJECT) -> str:
    return execute(command, folder)[0]


@cache
def translator() -> Path:
    run(["cargo", "build", "-q", "--release", "-p", "sod-cli"])
    return TARGET / "release/sod"


def pin_dependencies(crate: Path) -> None:
    """Start a crate outside the workspace from the workspace's versions."""
    shutil.copyfile(PROJECT / "Cargo.lock", crate / "Cargo.lock")


def write_crate(settings: Settings, name: str, dependency: str, source: str) -> Path:
    crate = settings.folder / name
    (crate / "src").mkdir(parents=True, exist_ok=True)
    (crate / "src/main.rs").write_text(source)
    (crate / "Cargo.toml").write_text(
        f'[package]\nname = "{name}"\nversion = "0.0.0"\nedition = "2024"\n\n'
        f"[dependencies]\n{dependency}\n\n[workspace]\n"
    )
    pin_dependencies(crate)
    return crate


def warm(settings: Settings, verb: str, dependency: str) -> None:
    """Compile a dependency, so that `from_scratch` finds it ready."""
    run(["cargo", verb, "-q"], write_crate(settings, "warm", dependency, "fn main() {}\n"))


def from_scratch(verb: str, crate: Path) -> Cost:
    """Check or build a crate with none of its own earlier results, incremental ones included."""
    run(["cargo", "clean", "-q", "-p", crate.name], crate)
    return execute(["cargo", verb, "-q", "--offline"], crate)[1]


def write_module(settings: Settings, name: str, classes: str) -> Path:
    """Write `classes.sod` and the C runtime into a new folder."""
    folder = settings.folder / name
    folder.mkdir(exist_ok=True)
    (folder / "classes.sod").write_text(
        'code h: includes {\n#include <sod/sod.h>\n}\ncode c: includes {\n#include "classes.h"\n}\n' + classes
    )
    run([translator(), "--runtime=rt"], folder)
    return folder
