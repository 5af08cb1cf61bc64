"""The measurements as Markdown, and as a plot."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable
from math import log10
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

from measure import CUTOFF, ROOT, SHORT_CUTOFF

Row = dict[str, Any]
MODES = ("trr", "trr+f", "trrufa")
# Below this many seconds nobody feels a difference.
FLOOR = 0.2
MARKER = "<!-- scripts/benchmark writes the rest of this page. -->"


def seconds(value: float) -> str:
    return f">{CUTOFF}" if value >= CUTOFF else f"{value:.3f}" if value < 1 else f"{value:.1f}"


def table(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    headings = list(headings)
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [headings, ["---"] * len(headings), *rows])


def by_mode(rows: list[Row], headings: list[str], cells: Callable[[Row], list[str]]) -> str:
    names = dict.fromkeys(row["name"] for row in rows)
    lines = ([name, *(cell for row in rows if row["name"] == name for cell in cells(row))] for name in names)
    return table(["Model", *(f"{mode} {heading}".strip() for mode in MODES for heading in headings)], lines)


def best_peer(row: Row) -> float:
    return min(row["nusmv"]["cpu"], row["abc"]["cpu"])


def timed(side: Row) -> str:
    return seconds(side["cpu"]) if side["verdict"] else f">{SHORT_CUTOFF}"


def protocols(rows: list[Row]) -> str:
    ratios = {row["name"]: max(best_peer(row), FLOOR) / max(row["ours"]["cpu"], FLOOR) for row in rows}
    behind = ", ".join(name for name, ratio in ratios.items() if ratio < 1) or "none"
    decided = sum(row["ours"]["verdict"] is not None for row in rows)
    lines = ([row["name"], row["ours"]["verdict"] or "unknown", *(timed(row[side]) for side in ("ours", "nusmv", "abc"))] for row in rows)
    return f"""## Deadlines, timers, arithmetic and protocols

altl decides **{decided} of {len(rows)}** within {SHORT_CUTOFF} s, and never takes more than {max(row["ours"]["megabytes"] for row in rows):.0f} MB. Against the better peer for each it is
**{geometric_mean(ratios.values()):.1f} times faster** in the geometric mean. A peer is faster on: {behind}.

{table(["Model", "Verdict", "altl (s)", "NuSMV (s)", "ABC (s)"], lines)}"""


def deadlines(rows: list[Row]) -> str:
    def line(title: str, verdict: str) -> list[str]:
        near, far = (row for row in rows if row["expected"] == verdict)
        return [title, timed(near), timed(far), f"{far['cpu'] / near['cpu']:.1f}"]

    lines = [line("`G (req -> F<=n ack) -> G (req -> F<=n+1 ack)`", "valid"), line("Its converse, with the counterexample", "invalid")]
    return table(["Formula", "n = 200 (s)", "n = 2,000 (s)", "Ratio"], lines)


def arithmetic(rows: list[Row]) -> str:
    random, families, counters = ([row for row in rows if row["set"] == name] for name in ("random", "families", "counters"))

    def decided(rows: list[Row], side: str) -> int:
        return sum(row[side]["verdict"] is not None for row in rows)

    def cost(side: Row) -> float:
        return float(side["cpu"] if side["verdict"] else SHORT_CUTOFF)

    def verdict(side: Row) -> str:
        return (side["verdict"] or "unknown") + (", vacuity undecided" if side["verdict"] == "valid" and side["vacuous"] is None else "")

    ratios = [cost(row["spacer"]) / cost(row["ours"]) for row in counters]
    sized = ([row["name"], verdict(row["ours"]), timed(row["ours"]), f"{row['ours']['megabytes']:.0f}"] for row in families)
    beside = ([row["name"], verdict(row["ours"]), timed(row["ours"]), timed(row["spacer"])] for row in counters)
    return f"""## Models over `int` and `real`

Of the {len(random)} verdicts of the random models, altl gives **{decided(random, "ours")}**, none wrongly. The slowest takes \
{seconds(max(cost(row["ours"]) for row in random))} s.

{table(["Family, in mode trr+f", "Verdict", "Time (s)", "Memory (MB)"], sized)}
Of {len(counters)} invariants of counter systems, altl decides **{decided(counters, "ours")}** and z3's Spacer {decided(counters, "spacer")}. altl is \
**{geometric_mean(ratios):.1f} times as fast** in the
geometric mean, and {min(ratios):.2f} times at worst.

{table(["System", "Verdict", "altl (s)", "Spacer (s)"], beside)}"""


def files(rows: list[Row]) -> str:
    slow = [f"`{name}` of `{row['name']}`" for row in rows for name in row["slow"]]
    hard = [row for row in rows if (row["nusmv whole"] or 0) > FLOOR]

    def ratios(side: str) -> list[float]:
        return [max(row[side], FLOOR) / max(row["ours"], FLOOR) for row in hard]

    lines = ([f"`{row['name'].removeprefix('smv/')}`", seconds(row["ours"]), seconds(row["nusmv"])] for row in hard)
    return f"""## SMV and OCRA files

Of their properties, altl decides **{sum(row["decided"] for row in rows)}** within {SHORT_CUTOFF} s each, none wrongly. It refuses {sum(row["refused"] for row in rows)},
and runs out of time on {len(slow)}{": " if slow else ""}{", ".join(slow)}.

NuSMV needs over {FLOOR} s on {len(hard)} files. On those, altl is **{geometric_mean(ratios("nusmv")):.1f} times as fast** in the geometric mean, and {min(ratios("nusmv")):.2f} times at worst.
If NuSMV also checks the CTL that altl refuses, the two figures are {geometric_mean(ratios("nusmv whole")):.1f} and {min(ratios("nusmv whole")):.2f}.

{table(["File", "altl (s)", "NuSMV (s)"], lines)}"""


def states(rows: list[Row]) -> str:
    ratios = {row["name"]: max(row["ours"], FLOOR) / max(row["nusmv"], FLOOR) for row in rows}
    hard = [row for row in rows if max(row["ours"], row["nusmv"]) > FLOOR]
    lines = ([f"`{row['name']}`", f"{int(row['reachable']):,}" if row["reachable"] else "unknown", seconds(row["ours"]), seconds(row["nusmv"])] for row in hard)
    return f"""## Counting states

On the {len(rows)} SMV files that altl reads and NuSMV finishes, the counts agree. `altl states` takes at most twice NuSMV's time on \
**{sum(ratio <= 2 for ratio in ratios.values())}** of them, and {max(ratios.values()):.1f} times
its time at worst. Either takes over {FLOOR} s on these.

{table(["File", "Reachable states", "altl (s)", "NuSMV (s)"], lines)}"""


def programs(rows: list[Row]) -> str:
    lines = ([f"`{row['name']}`", seconds(row["ours"]), seconds(row["nusmv"])] for row in rows)
    return "## Generated programs\n\n" + table(["Program", "altl (s)", "NuSMV (s)"], lines)


def scaling(rows: list[Row]) -> str:
    def line(row: Row) -> list[str]:
        small, large = row["small"], row["large"]
        return [
            row["name"],
            f"{row['size']:,} and {10 * row['size']:,}",
            f"{seconds(small['cpu'])} and {seconds(large['cpu'])}",
            f"{max(large['cpu'], FLOOR) / max(small['cpu'], FLOOR):.1f}",
            f"{small['megabytes']:.0f} and {large['megabytes']:.0f}",
        ]

    return table(["Ten times the size", "Sizes", "Time (s)", "Ratio", "Memory (MB)"], map(line, rows))


def models(rows: list[Row]) -> str:
    ratios = [row["nusmv"]["cpu"] / row["ours"]["cpu"] for row in rows if row["nusmv"]["cpu"] > 0.2]
    cut_off = sum(row["nusmv"]["verdict"] is None for row in rows)

    def cells(row: Row) -> list[str]:
        return [f"{row['ours']['verdict'][0].upper()} {seconds(row['ours']['cpu'])}", seconds(row["nusmv"]["cpu"])]

    def mean(side: str, mode: str) -> str:
        times = [row[side]["cpu"] for row in rows if row["mode"] == mode and side in row]
        return seconds(geometric_mean(times)) if times else "refused"

    sides = (
        ("altl, optimized", "ours"),
        ("altl, base", "base"),
        ("altl, events", "events"),
        ("NuSMV, optimized", "nusmv"),
        ("NuSMV, events", "nusmv events"),
    )
    return f"""## The paper's models

NuSMV needs over 0.2 s on {len(ratios)} of the {len(rows)} instances, and is cut off on {cut_off}. On those {len(ratios)}, altl is
**{geometric_mean(ratios):.0f} times faster** in the geometric mean. The least ratio is {min(ratios):.1f}.

![altl's time against a peer's, on logarithmic axes](benchmarks.svg)

Seconds; V is valid and I invalid.

{by_mode(rows, ["altl", "NuSMV"], cells)}
## Modes and rewritings

The geometric mean over the models above, in seconds. `events` is our reconstruction of the paper's baseline.

{table(["", *MODES], ([title, *(mean(side, mode) for mode in MODES)] for title, side in sides))}"""


def growth(rows: list[Row]) -> str:
    narrow, wide = (row["cpu"] for row in rows if row["mode"] == "trr+f" and row["name"].startswith("pipeline 3 "))
    return f"""## Growth

The slowest takes {seconds(max(row["cpu"] for row in rows))} s and the largest {max(row["megabytes"] for row in rows):.0f} MB. In mode trr+f, `pipeline 3` costs {wide / narrow:.1f} times as much at 32 bits as at 8.

{by_mode(rows, [""], lambda row: [f"{row['verdict']}, {seconds(row['cpu'])} s, {row['megabytes']:.0f} MB"])}"""


def formulas(rows: list[Row]) -> str:
    decided = [row for row in rows if row["verdict"] != "unknown"]
    totals, solved = (Counter(row["name"].split("__")[0] for row in some) for some in (rows, decided))
    refuted = [row for row in decided if row["verdict"] == "unsat"]
    return f"""## Formulas

`altl sat` decides **{len(decided)} of {len(rows)}** within 5 s each, {sum(row["wall"] <= 1 for row in decided)} of them within 1 s, and gets {sum(row["wrong"] for row in rows)} wrong.
{sum(row["certified"] for row in refuted)} of its {len(refuted)} refutations are certified in that time.

{table(["Family", *totals], [["Decided", *(f"{solved[name]}/{total}" for name, total in totals.items())]])}"""


def techniques(rows: list[Row]) -> str:
    totals = " and ".join(f"{row['seconds']:.2f} s with `{row['name']}`" for row in rows)
    return f"## Techniques\n\nThe {rows[0]['guarantees']} guarantees of implementations in the random models take {totals}.\n"


def browser(rows: list[Row]) -> str:
    def summary(side: str, some: list[Row]) -> list[str]:
        ratios = [row[side] / max(row["native"], 1e-4) for row in some]
        totals = (seconds(sum(row[key] for row in some)) for key in ("native", side))
        return [str(len(some)), *totals, f"{geometric_mean(ratios):.1f}", f"{max(ratios):.1f}"]

    groups = {
        "under 0.1 s": [row for row in rows if row["native"] < 0.1],
        "0.1 s or more": [row for row in rows if row["native"] >= 0.1],
    }
    sides = {"During a visit": "pasted", "First of a visit": "first"}
    headings = ["Check", "Native time", "Instances", "Native total (s)", "Chromium total (s)", "Mean ratio", "Worst ratio"]
    lines = ([when, size, *summary(side, some)] for when, side in sides.items() for size, some in groups.items() if some)
    return "## In the browser\n\n" + table(headings, lines)


def moves(rows: list[Row]) -> str:
    early = {row["name"]: row["seconds"][1:15] for row in rows if len(row["seconds"]) > 1}
    times = [time for own in early.values() for time in own]
    slowest = max(early, key=lambda name: median(early[name]))

    def line(row: Row) -> list[str]:
        soon, late = median(row["seconds"][15:25]), median(row["seconds"][195:])
        return [row["name"], seconds(soon), seconds(late), f"{late / soon:.1f}"]

    lines = (line(row) for row in rows if len(row["seconds"]) > 200)
    return f"""## Moves of the simulator

Of {len(times)} moves on {len(early)} examples, **{sum(time <= 0.1 for time in times)}** are answered within 0.1 s. The median is {seconds(median(times))} s. The slowest example is
`{slowest}`, with a median of {seconds(median(early[slowest]))} s.

{table(["Example", "20th move (s)", "200th move (s)", "Ratio"], lines)}"""


def waits(rows: list[Row]) -> str:
    def line(title: str, device: str, key: str, unit: float = 1) -> list[str]:
        return [title, f"{median(row[key] / unit for row in rows if row['device'] == device):.2f}"]

    lines = [
        line("First verdict (s)", "desktop", "seconds"),
        line("First verdict on a phone (s)", "phone", "seconds"),
        line("Fetched by then (MB)", "phone", "bytes", 1e6),
        line("Longest freeze while a long model is read (s)", "desktop", "freeze"),
    ]
    return "## The wait\n\n" + table(["", "Median"], lines)


def plot(rows: list[Row], protocol_rows: list[Row]) -> str:
    others = "deadlines, timers, arithmetic and protocols"

    def x(value: float) -> float:
        return round(70 + 80 * (log10(value) + 3), 1)

    def y(value: float) -> float:
        return round(420 - 80 * (log10(value) + 3), 1)

    def mark(mode: str, left: float, top: float) -> str:
        shape, colour = {
            "trr": ("m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "#b3261e"),
            "trr+f": ("m-4-4h8v8h-8z", "#1a56b0"),
            "trrufa": ("m0-5l5 9h-10z", "#1b7a43"),
            others: ("m-4-4l8 8m0-8l-8 8", "#000"),
        }[mode]
        return f'<path d="M{left} {top}{shape}" fill="none" stroke="{colour}" stroke-width="1.5"/>'

    parts = ['<rect width="500" height="470" fill="white"/>']
    for tick in (0.001, 0.01, 0.1, 1, 10, 100):
        parts.append(f'<path d="M{x(tick)} 20V420M70 {y(tick)}H470" stroke="#e2e2e2"/>')
        parts.append(f'<text x="{x(tick)}" y="438" text-anchor="middle">{tick}</text>')
        parts.append(f'<text x="62" y="{y(tick) + 4}" text-anchor="end">{tick}</text>')
    for factor, label in ((1, "as fast"), (10, "10 times faster"), (100, "100 times faster")):
        parts.append(f'<path d="M{x(0.001 * factor)} 420L470 {y(100 / factor)}" stroke="#777" stroke-dasharray="4 4"/>')
        parts.append(f'<text x="450" y="{y(100 / factor) + 14}" text-anchor="end" fill="#555">{label}</text>')
    parts += [mark(row["mode"], x(row["nusmv"]["cpu"]), y(row["ours"]["cpu"])) for row in rows]
    parts += [mark(others, x(best_peer(row)), y(row["ours"]["cpu"])) for row in protocol_rows]
    for index, mode in enumerate((others, *MODES)):
        parts += [mark(mode, 90, 40 + 20 * index), f'<text x="102" y="{44 + 20 * index}">{mode}</text>']
    parts.append(f'<text x="270" y="460" text-anchor="middle">NuSMV, seconds (cut off at {CUTOFF}); for a cross, the better peer (cut off at {SHORT_CUTOFF})</text>')
    parts.append('<text transform="translate(18 220) rotate(-90)" text-anchor="middle">altl, seconds</text>')
    opening = '<svg xmlns="http://www.w3.org/2000/svg" width="500" height="470" font-family="sans-serif" font-size="12">'
    return "\n".join([opening, "<title>altl against its peers</title>", *parts, "</svg>\n"])


def publish(text: str, model_rows: list[Row], protocol_rows: list[Row]) -> None:
    page = ROOT / "docs/inside/benchmarks.md"
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    machine = f"Measured on {os.cpu_count()} cores of {processor[1] if processor else 'an unnamed processor'}."
    method = page.read_text(encoding="utf-8").split(MARKER)[0]
    page.write_text(f"{method}{MARKER}\n\n{machine}\n\n{text}", encoding="utf-8")
    page.with_suffix(".svg").write_text(plot(model_rows, protocol_rows), encoding="utf-8")
