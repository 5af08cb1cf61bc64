"""Deadlines, timers, arithmetic, protocols and other people's files, beside the best of NuSMV and ABC."""

import json
import os
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from pathlib import Path
from typing import Any

from measure import ALTL, SHARED, SHORT_CUTOFF, altl, family, run

Row = dict[str, Any]

COMPOSED = (
    "cyclic 4 10", "cyclic 6 20", "latency 3 10 1", "latency 2 50", "latency 4 25", "latency 4 25 1", "watchdog 1000",
    "watchdog 4000", "sweep 100", "adders 3 8", "adders 4 16", "voter 4", "voter 8",
)  # fmt: skip
FLAT = ("ring 16", "ring 32", "philosophers 20", "bakery 3", "bakery 4 15")
# For a whole file, which may have many properties.
FILE_CUTOFF = 30
SECTION = re.compile(
    rb"\b(MODULE|I?VAR|FROZENVAR|DEFINE|CONSTANTS|ASSIGN|INIT|INVAR|TRANS|FAIRNESS|JUSTICE|COMPASSION|ISA|COMPUTE|(CTL|LTL|INVAR|PSL)?SPEC)\b"
)


def ours(text: str, *flags: str) -> Row:
    """A proof counts only once it is certified."""
    use = altl("check", text, "--json", "--timeout", str(SHORT_CUTOFF), *flags)
    result = json.loads(use.output)["results"][0]
    is_decided = result["verdict"] != "unknown" and result.get("certified") is not False and use.cpu < SHORT_CUTOFF
    return {"verdict": result["verdict"] if is_decided else None, "cpu": use.cpu if is_decided else SHORT_CUTOFF, "megabytes": use.megabytes}


def protocols(nusmv: Path, abc: str) -> list[Row]:
    cases = [(name, family(name).text, ("--flat", "--mode", "trr+f") if name in FLAT else ()) for name in COMPOSED + FLAT]

    def theirs(case: tuple[str, str, tuple[str, ...]]) -> Row:
        _, text, flags = case
        with tempfile.TemporaryDirectory() as folder:
            smv, aiger = (f"{folder}/model.{ending}" for ending in ("smv", "aig"))
            for file, kind in ((smv, "smv"), (aiger, "aiger")):
                run(["sh", "-c", 'file=$1; shift; "$@" > "$file"', "sh", file, ALTL, "export", "-", "--to", kind, *flags], text, one_core=False)
            return {
                "nusmv": answer([str(nusmv), "-dynamic", "-dcx", smv], "is true$", "is false$"),
                "abc": answer([abc, "-c", f"read {aiger}; pdr"], "Property proved", "was asserted"),
            }

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        baselines = list(pool.map(theirs, cases))
    rows = []
    for (name, text, flags), baseline in zip(cases, baselines):
        sides = {"ours": ours(text, *flags), **baseline}
        if len({side["verdict"] for side in sides.values()} - {None}) > 1:
            sys.exit(f"{name}: these disagree: {sides}")
        rows.append({"name": name, **sides})
    return rows


def answer(command: list[str], valid: str, invalid: str) -> Row:
    use = run(command, one_core=False, cutoff=SHORT_CUTOFF)
    found = [verdict for verdict, sign in (("valid", valid), ("invalid", invalid)) if re.search(sign, use.output, re.MULTILINE)]
    if not found and use.cpu < SHORT_CUTOFF - 1:
        sys.exit(f"{command[0]} failed: {use.output[-500:]}")
    return {"verdict": found[0] if found else None, "cpu": use.cpu if found else SHORT_CUTOFF}


def deadlines() -> list[Row]:
    rows = []
    for bound in (200, 2000):
        for expected, (given, asked) in (("valid", (bound, bound + 1)), ("invalid", (bound + 1, bound))):
            found = ours(f"G (req -> F<={given} ack) -> G (req -> F<={asked} ack)")
            if found["verdict"] not in (expected, None):
                sys.exit(f"the deadline of {bound} is not {found['verdict']}")
            rows.append({"bound": bound, "expected": expected, **found})
    return rows


def without_properties(text: bytes, lines: set[int]) -> bytes:
    """Drops the properties that start on these lines. Each runs up to the next section."""
    text = re.sub(rb"--.*", b"", text)
    starts = [found.start() for found in SECTION.finditer(text)] + [len(text)]
    sections = [(start, text[start:end]) for start, end in pairwise(starts)]

    def is_dropped(start: int, section: bytes) -> bool:
        first = text.count(b"\n", 0, start) + 1
        own_lines = range(first, first + section.rstrip().count(b"\n") + 1)
        return section.startswith((b"SPEC", b"CTLSPEC")) and not lines.isdisjoint(own_lines)

    return b"".join(section for start, section in sections if not is_dropped(start, section))


def files(nusmv: Path) -> list[Row]:
    expected: dict[Path, dict[str, str]] = {}
    for folder in (SHARED / "smv", SHARED / "oss"):
        for line in (folder / "expected.tsv").read_text().splitlines()[1:]:
            file, name, verdict = line.split("\t")
            expected.setdefault(folder / file, {})[name] = verdict

    def theirs(text: bytes) -> float:
        with tempfile.NamedTemporaryFile(suffix=".smv") as copy:
            copy.write(text)
            copy.flush()
            use = run([str(nusmv), "-dynamic", "-dcx", copy.name], cutoff=FILE_CUTOFF)
        if "terminated by a signal" in use.output and use.cpu < FILE_CUTOFF - 1:
            sys.exit(f"NuSMV failed: {use.output[-500:]}")
        return use.cpu

    rows = []
    for file, verdicts in expected.items():
        use = run([ALTL, "check", str(file), "--json", "--timeout", str(SHORT_CUTOFF)], cutoff=SHORT_CUTOFF * (len(verdicts) + 2))
        results = [result for result in json.loads(use.output)["results"] if result["name"] in verdicts]
        # The table has a few properties that NuSMV did not decide.
        if wrong := [result["name"] for result in results if {result["verdict"], verdicts[result["name"]]} == {"valid", "invalid"}]:
            sys.exit(f"{file}: wrong verdicts for {wrong}")
        undecided = [result for result in results if result["verdict"] == "unknown"]
        slow = [result["name"] for result in undecided if result["seconds"] >= SHORT_CUTOFF]
        refused = {result["line"] for result in undecided if result["name"] not in slow}
        whole = theirs(file.read_bytes()) if file.suffix == ".smv" else None
        rows.append({
            "name": str(file.relative_to(SHARED)),
            "decided": len(results) - len(undecided),
            "refused": len(undecided) - len(slow),
            "slow": slow,
            "ours": min(use.cpu, FILE_CUTOFF),
            "nusmv": theirs(without_properties(file.read_bytes(), refused)) if whole and refused else whole,
            "nusmv whole": whole,
        })  # fmt: skip
    return rows
