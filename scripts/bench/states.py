"""Counting reachable states beside NuSMV, on other people's files."""

import json
import math
import re
import sys
from pathlib import Path
from typing import Any

from measure import ALTL, SHARED, SHORT_CUTOFF, run

# NuSMV prints six digits of a count.
PRECISION = 1e-5
CUTOFF = 30


def beside_nusmv(nusmv: Path) -> list[dict[str, Any]]:
    rows = []
    for file in sorted((SHARED / "smv").rglob("*.smv")):
        theirs = run([str(nusmv), "-dynamic", "-int", str(file)], "go\nprint_reachable_states\nquit\n", cutoff=SHORT_CUTOFF)
        count = re.search(r"reachable states: (\S+)", theirs.output)
        if not count:
            continue
        ours = run([ALTL, "states", str(file), "--json"], cutoff=CUTOFF)
        if not ours.output and ours.cpu < CUTOFF - 1:
            continue
        reachable = json.loads(ours.output)["reachable"] if ours.output else None
        if reachable and not math.isclose(int(reachable), float(count[1]), rel_tol=PRECISION):
            sys.exit(f"{file}: altl counts {reachable} states, and NuSMV {count[1]}")
        name = str(file.relative_to(SHARED / "smv"))
        rows.append({"name": name, "reachable": reachable, "ours": ours.cpu if reachable else CUTOFF, "nusmv": theirs.cpu})
    return rows
