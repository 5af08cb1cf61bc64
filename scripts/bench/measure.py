"""Runs one program under a limit, and says what it used."""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
ALTL = str(ROOT / "target/release/altl")
CUTOFF = 60
SHORT_CUTOFF = 10


@dataclass
class Use:
    output: str
    cpu: float
    wall: float
    megabytes: float


@dataclass
class Instance:
    name: str
    text: str
    guarantee: str


def run(command: list[str], text: str = "", *, one_core: bool = True, cutoff: int = CUTOFF) -> Use:
    """Processor time, and not the clock, is what is cut off, so that a busy machine changes little."""
    with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile("w+") as printed:
        given.write(text)
        given.seek(0)
        pin = ["taskset", "--cpu-list", str(max(os.sched_getaffinity(0)))] if one_core else []
        started = time.perf_counter()
        process = subprocess.Popen(pin + command, stdin=given, stdout=printed, stderr=subprocess.DEVNULL)
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (cutoff, cutoff))
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
        wall = time.perf_counter() - started
        printed.seek(0)
        return Use(printed.read(), usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024)


def altl(command: str, text: str, *flags: str, one_core: bool = True) -> Use:
    return run([ALTL, command, "-", *flags], text, one_core=one_core)


def check(instance: Instance, *flags: str, one_core: bool = True) -> dict[str, Any]:
    """The median of three runs, or one run if it is a long one. A valid result must come with all its evidence."""
    uses: list[Use] = []
    while len(uses) < 3 and sum(use.cpu for use in uses) < 2:
        uses.append(altl("check", instance.text, "--json", "--guarantee", instance.guarantee, *flags, one_core=one_core))
    use = sorted(uses, key=lambda use: use.cpu)[len(uses) // 2]
    result = json.loads(use.output)["results"][0] if use.output else {"verdict": "unknown", "seconds": CUTOFF}
    if result["verdict"] == "valid" and not (result["certified"] and result["vacuous"] is False):
        sys.exit(f"{instance.name} {flags}: {result}")
    return {"verdict": result["verdict"], "cpu": use.cpu, "own": result["seconds"], "megabytes": use.megabytes}


def family(name: str) -> Instance:
    text = subprocess.check_output([sys.executable, SHARED / "families.py", *name.split()], text=True)
    return Instance(name, text, "goal")


def example(file: str, guarantee: str, name: str = "") -> Instance:
    """Over a small range, where the gallery has reals: what stands in for a real would be our choice for NuSMV too."""
    return Instance(name or file, (SHARED / f"models/{file}.altl").read_text(encoding="utf-8"), guarantee)
