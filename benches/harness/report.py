"""Markdown output."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from .tools import Failure, run


def machine() -> None:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    facts = [f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}"]
    for label, command in [
        ("", ["rustc", "--version"]),
        ("g++ ", ["g++", "-dumpfullversion"]),
        ("GObject ", ["pkg-config", "--modversion", "gobject-2.0"]),
    ]:
        try:
            facts.append(label + run(command).strip())
        except Failure:
            facts.append(f"no {label.strip() or command[0]}")
    print("; ".join(facts) + "\n")


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    lines = [headings, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(line, widths)) + " |")
    print(flush=True)


def ratio(value: float) -> str:
    return f"{value:.2f}x" if value >= 0.2 else f"{value:.2g}x"


def verdict(holds: bool) -> str:
    return "yes" if holds else "**no**"


def against(value: float, limit: float | None) -> list[str]:
    """The cells for a ratio, its target, and whether that holds."""
    if limit is None:
        return [ratio(value), "", ""]
    return [ratio(value), f"≤ {limit:.3g}x", verdict(value <= limit)]
