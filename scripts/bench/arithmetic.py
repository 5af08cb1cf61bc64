"""Models over `int` and `real`: the random ones, the families, and counter systems beside z3's Spacer."""

import json
import subprocess
import sys
from statistics import median
from typing import Any

from counters import SYSTEMS
from measure import ROOT, SHORT_CUTOFF, Instance, altl, family

Rows = list[dict[str, Any]]
FAMILIES = ("budget 50", "tolerance 8", "smoothing 4", "age 4", "tickets 3")


def ours(instance: Instance, expected: str, *flags: str) -> dict[str, Any]:
    """The median of three runs, or one run if it is a long one."""
    arguments = ("--json", "--timeout", str(SHORT_CUTOFF), *flags)
    uses = [altl("check", instance.text, *arguments)]
    uses += [altl("check", instance.text, *arguments) for _ in range(2 * (uses[0].cpu < 1))]
    result = json.loads(uses[0].output)["results"][0]
    if result["verdict"] not in (expected, "unknown"):
        sys.exit(f"{instance.name} {flags}: {result}")
    verdict = None if result["verdict"] == "unknown" else expected
    return {"verdict": verdict, "cpu": median(use.cpu for use in uses), "megabytes": uses[0].megabytes, "vacuous": result.get("vacuous")}


def time_spacer() -> None:
    """In a process of its own, so that no run profits from an earlier one."""
    sys.path.append(str(ROOT / "scripts"))
    from smv_in_z3 import spacer

    print(json.dumps(dict(zip(("verdict", "cpu"), spacer(sys.stdin.read(), SHORT_CUTOFF)))))


def measure() -> Rows:
    rows: Rows = []
    for index, line in enumerate((ROOT / "tests/reference/arithmetic.jsonl").read_text().splitlines()):
        case = json.loads(line)
        for mode, verdicts in case["verdicts"].items():
            instance = Instance(f"random model {index}", case["model"], "goal")
            rows.append({"set": "random", "name": f"{instance.name} {mode}", "ours": ours(instance, verdicts["goal"], "--mode", mode)})
    for name, expected in [(f"{name}{short}", verdict) for name in FAMILIES for short, verdict in (("", "valid"), (" 1", "invalid"))]:
        rows.append({"set": "families", "name": name, "ours": ours(family(name), expected, "--mode", "trr+f")})
    for (name, system), is_faulty in [(item, is_faulty) for item in SYSTEMS.items() for is_faulty in (False, True)]:
        instance = Instance(name + ", faulty" * is_faulty, system.smv(is_faulty), "")
        expected = "invalid" if is_faulty else "valid"
        runs = [json.loads(subprocess.check_output([sys.executable, "-B", __file__], input=instance.text, text=True)) for _ in range(3)]
        theirs = sorted(runs, key=lambda run: run["cpu"])[1]
        if theirs["verdict"] not in (expected, None):
            sys.exit(f"{instance.name}: Spacer says {theirs['verdict']}")
        rows.append({"set": "counters", "name": instance.name, "ours": ours(instance, expected), "spacer": theirs})
    return rows


if __name__ == "__main__":
    time_spacer()
