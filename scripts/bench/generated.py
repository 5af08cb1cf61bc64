"""Programs of the shapes that generators write: how altl grows on them, and how it stands beside NuSMV."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

from measure import SHARED, Use, altl, run

Row = dict[str, Any]


def shape(name: str) -> Callable[[int], str]:
    return lambda size: subprocess.check_output([sys.executable, SHARED / "smv/generate.py", name, str(size)], text=True)


def contracts(size: int) -> str:
    """Each contract of the system is refined by one of its own relays."""
    lines = ["@requires discrete-time", "COMPONENT Relays system", "INTERFACE"]
    lines += [f"INPUT PORT i{k}: boolean; OUTPUT PORT o{k}: boolean;" for k in range(size)]
    lines += [f"CONTRACT c{k} assume: true; guarantee: always (i{k} implies in the future o{k});" for k in range(size)]
    lines += ["REFINEMENT", *(f"SUB r{k}: Relay;" for k in range(size))]
    lines += [f"CONNECTION r{k}.i := i{k}; CONNECTION o{k} := r{k}.o;" for k in range(size)]
    lines += [f"CONTRACT c{k} REFINEDBY r{k}.passes;" for k in range(size)]
    lines += ["COMPONENT Relay", "INTERFACE", "INPUT PORT i: boolean; OUTPUT PORT o: boolean;"]
    return "\n".join([*lines, "CONTRACT passes assume: true; guarantee: always (i implies then o);"])


def arms(size: int) -> str:
    """A counter that is written as one arm for each value."""
    lines = [f"MODULE main VAR x : 0..{size}; ASSIGN init(x) := 0; next(x) := case"]
    lines += [f"x = {k} : {k + 1};" for k in range(size - 1)]
    return "\n".join([*lines, "TRUE : 0; esac;", f"INVARSPEC x < {size}"])


def middle(measure: Callable[[], Use]) -> Use:
    uses = [measure()]
    while len(uses) < 3 and uses[0].cpu < 5:
        uses.append(measure())
    return min(uses, key=lambda use: abs(use.cpu - median(other.cpu for other in uses)))


def ours(text: str) -> Row:
    use = middle(lambda: altl("check", text, "--json"))
    if not use.output or any(result["verdict"] == "unknown" for result in json.loads(use.output)["results"]):
        sys.exit(f"undecided: {text[:200]}")
    return {"cpu": use.cpu, "megabytes": use.megabytes}


def scaling() -> list[Row]:
    cases = (
        ("`counters`", shape("counters"), 200),
        ("`instances`", shape("instances"), 100),
        ("OCRA contracts", contracts, 30),
        ("Arms of a `case`", arms, 500),
    )
    return [{"name": name, "size": size, "small": ours(text(size)), "large": ours(text(10 * size))} for name, text, size in cases]


def beside_nusmv(nusmv: Path) -> list[Row]:
    rows = []
    for name, size in (("automaton", 100), ("automaton", 1000), ("pegs", 5)):
        text = shape(name)(size)
        with tempfile.NamedTemporaryFile("w", suffix=".smv") as file:
            file.write(text)
            file.flush()
            theirs = middle(lambda: run([str(nusmv), "-dynamic", "-dcx", file.name]))
        rows.append({"name": f"{name} {size}", "ours": ours(text)["cpu"], "nusmv": theirs.cpu})
    return rows
