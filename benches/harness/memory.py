"""The sizes of an instance and of its owners."""

import re

from . import report
from .programs import program
from .tools import Failure, Settings, run

INT = 4
INTS_IN_EACH_CHAIN = (2, 1)


def section(settings: Settings) -> None:
    log = settings.folder / "malloc.log"
    output = run(["valgrind", "--trace-malloc=yes", f"--log-file={log}", program(settings, "rust"), "memory"])
    sizes = {name: int(value) for name, value in map(str.split, output.splitlines())}
    word, address = sizes.pop("word"), sizes.pop("address")
    request = re.search(rf"malloc\((\d+)\) = 0x{address:X}\b", log.read_text())
    if not request:
        raise Failure("the diamond is not at the start of a block from malloc")
    diamond = int(request[1])
    peer = int(run([program(settings, "c++"), "memory", "0"]))
    ideal = sum(word + -(-ints * INT // word) * word for ints in INTS_IN_EACH_CHAIN)
    cells = [str(diamond), str(peer), report.ratio(diamond / peer), f"{ideal}: slots and a word per chain"]
    lines = [["diamond of three ints", *cells, report.verdict(diamond <= ideal)]]
    for name, size in sizes.items():
        lines.append([f"`{name}`", str(size), "", "", f"{word}: one word", report.verdict(size == word)])
    report.table(["What", "Bytes", "C++", "Ratio", "Target", "Holds"], lines)
