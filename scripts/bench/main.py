"""Takes the measurements of docs/inside/benchmarks.md. Run it through scripts/benchmark."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from typing import Any

import arithmetic
import generated
import peers
import report
import states
from measure import CUTOFF, ROOT, SHARED, Instance, altl, check, example, family, run
from report import MODES

Rows = list[dict[str, Any]]


def models() -> list[Instance]:
    paper = [
        example("sender", "delivered"),
        example("sender-simplified", "delivered"),
        example("sensor", "within10", "sensor, within10"),
        example("sensor", "within9", "sensor, within9"),
        *(example(file, "brakes") for file in ("wheel-brake", "brake-bugged", "brake-fixed")),
    ]
    sized = ("response 12", "response-event 12", "universality 17", "precedence 8", "writers 12", "pipeline 3")
    return paper + [family(name) for name in sized]


def large() -> list[Instance]:
    sized = ("response 50", "response-event 50", "universality 50", "writers 50", "precedence 16", "pipeline 16")
    return [family(name) for name in (*sized, "pipeline 3 8", "pipeline 3 32")]


def against_nusmv(nusmv: Path) -> Rows:
    def theirs(case: tuple[Instance, str], rewriting: str = "optimized") -> dict[str, Any]:
        instance, mode = case
        flags = ("--mode", mode, "--rewriting", rewriting, "--guarantee", instance.guarantee)
        with tempfile.NamedTemporaryFile("w", suffix=".smv") as file:
            file.write(altl("export", instance.text, "--to", "smv", *flags).output)
            file.flush()
            use = run([str(nusmv), "-dynamic", "-dcx", file.name], one_core=False)
        found = re.search(r"is (true|false)$", use.output, re.MULTILINE)
        if not found and use.cpu < CUTOFF - 5:
            sys.exit(f"NuSMV failed on {instance.name} in mode {mode}")
        return {"verdict": found and ("valid" if found[1] == "true" else "invalid"), "cpu": use.cpu if found else CUTOFF}

    cases = [(instance, mode) for instance in models() for mode in MODES]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        baselines = list(pool.map(theirs, cases))
        # The event-based rewriting is one and the same in the two modes without stopping.
        on_events = pool.map(lambda instance: (instance.name, theirs((instance, MODES[1]), "events")), models())
        event_baselines = dict(on_events)
    rows = []
    for (instance, mode), baseline in zip(cases, baselines):
        ours, base = (check(instance, "--mode", mode, "--rewriting", rewriting) for rewriting in ("optimized", "base"))
        sides = {"ours": ours, "base": base, "nusmv": baseline}
        if mode != "trr":
            sides["events"] = check(instance, "--mode", mode, "--rewriting", "events")
            sides["nusmv events"] = event_baselines[instance.name]
        if {side["verdict"] or ours["verdict"] for side in sides.values()} != {ours["verdict"]}:
            sys.exit(f"{instance.name} in mode {mode}: these disagree: {sides}")
        rows.append({"name": instance.name, "mode": mode, **sides})
    return rows


def growth() -> Rows:
    return [{"name": big.name, "mode": mode, **check(big, "--mode", mode)} for big in large() for mode in MODES]


def formulas() -> Rows:
    rows = []
    for line in (SHARED / "ltl/expected.tsv").read_text().splitlines()[1:]:
        file, expected, *_ = line.split("\t")
        use = altl("sat", (SHARED / "ltl" / file).read_text(), "--json", "--timeout", "5")
        result = json.loads(use.output)
        verdict = result["verdict"] if use.wall <= 5 else "unknown"
        is_wrong = result["verdict"] not in (expected, "unknown")
        rows.append({"name": file, "verdict": verdict, "wrong": is_wrong, "wall": use.wall, "certified": result.get("certified")})
    return rows


def techniques() -> Rows:
    """Every guarantee of an implementation in the random models, by the command's own clock."""
    texts = [json.loads(line)["model"] for line in (SHARED / "random-models.jsonl").read_text().splitlines()]
    rows = []
    for technique in ("tail", "safety"):
        outputs = (altl("check", text, "--json", "--technique", technique).output for text in texts if " trans " in text)
        results = [result for output in outputs for result in json.loads(output)["results"]]
        times = [result["seconds"] for result in results if re.search(r"\bc\d+\.", result["name"])]
        rows.append({"name": technique, "guarantees": len(times), "seconds": sum(times)})
    return rows


def in_browser() -> Rows:
    cases = [(instance, mode) for instance in models() + large()[:6] for mode in MODES]
    asked = json.dumps([{"model": instance.text, "guarantee": instance.guarantee, "mode": mode} for instance, mode in cases])
    answers = json.loads(subprocess.check_output(["node", ROOT / "scripts/time-in-browser.js"], input=asked, text=True))
    rows = []
    for (instance, mode), page in zip(cases, answers):
        native = check(instance, "--mode", mode, one_core=False)
        if any(timing["verdict"] != native["verdict"] for timing in (page["first"], *page["pasted"])):
            sys.exit(f"{instance.name} in mode {mode}: the page says {page}, the command {native}")
        times = {"pasted": median(timing["seconds"] for timing in page["pasted"]), "first": page["first"]["seconds"]}
        rows.append({"name": instance.name, "mode": mode, "native": native["own"], **times})
    return rows


def waits() -> Rows:
    return list(json.loads(subprocess.check_output(["node", ROOT / "scripts/time-waits.js", ROOT / "dist"])))


def moves() -> Rows:
    return list(json.loads(subprocess.check_output(["node", ROOT / "scripts/time-moves.js"])))


def main() -> None:
    parts = {
        "protocols": lambda: peers.protocols(options.nusmv, options.abc),
        "deadlines": peers.deadlines,
        "arithmetic": arithmetic.measure,
        "files": lambda: peers.files(options.nusmv),
        "states": lambda: states.beside_nusmv(options.nusmv),
        "programs": lambda: generated.beside_nusmv(options.nusmv),
        "scaling": generated.scaling,
        "models": lambda: against_nusmv(options.nusmv),
        "growth": growth,
        "formulas": formulas,
        "techniques": techniques,
        "browser": in_browser,
        "moves": moves,
        "waits": waits,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nusmv", type=Path, required=True)
    parser.add_argument("--abc", required=True)
    parser.add_argument("--only", choices=parts, help="print this part, and leave the docs alone")
    options = parser.parse_args()
    results = {}
    for name in [options.only] if options.only else parts:
        print(f"Measuring: {name}", file=sys.stderr)
        results[name] = parts[name]()
        (ROOT / f"target/benchmark-{name}.json").write_text(json.dumps(results[name]))
    text = "\n".join(getattr(report, name)(rows) for name, rows in results.items())
    print(text)
    if not options.only:
        report.publish(text, results["models"], results["protocols"])


if __name__ == "__main__":
    main()
