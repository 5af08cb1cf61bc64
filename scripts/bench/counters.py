"""Counter systems as SMV programs over `integer`, each with an invariant that holds, and a fault that breaks it.

The cache protocols count the processors in each state, after Delzanno, "Automatic verification of parameterized cache
coherence protocols" (2000). They start with any number of processors.
"""

from dataclasses import dataclass


@dataclass
class System:
    # Each counter starts at 0, unless `start` names it.
    counters: str
    start: str
    # Each is `guard: counter = value, …`. One whose guard holds is taken at each step, or none.
    rules: list[str]
    invariant: str
    # A piece of a rule, and what the fault puts in its place.
    fault: tuple[str, str]

    def smv(self, is_faulty: bool) -> str:
        text = "\n".join(self.rules)
        rules = [rule.split(": ") for rule in (text.replace(*self.fault, 1) if is_faulty else text).splitlines()]
        lines = ["MODULE main", f"IVAR rule : 0..{len(rules)};", *(f"VAR {name} : integer;" for name in self.counters.split())]
        lines += [f"INIT {name} = 0;" for name in self.counters.split() if name not in self.start.split()]
        lines += [f"INIT {self.start or 'TRUE'};", "ASSIGN"]
        for name in self.counters.split():
            updates = [dict(update.split(" = ") for update in rule[1].split(", ")).get(name) for rule in rules]
            arms = [f"rule = {index} & ({rules[index][0]}) : {value}; " for index, value in enumerate(updates) if value]
            lines.append(f"next({name}) := case {''.join(arms)}TRUE : {name}; esac;")
        return "\n".join([*lines, f"INVARSPEC {self.invariant};", ""])


SYSTEMS = {
    "synapse": System(
        "inv val dirty",
        "inv >= 1",
        [
            "inv >= 1: inv = inv + dirty - 1, val = val + 1, dirty = 0",
            "val >= 1: inv = inv + val + dirty - 1, val = 0, dirty = 1",
            "inv >= 1: inv = inv + val + dirty - 1, val = 0, dirty = 1",
        ],
        "dirty <= 1 & (dirty = 0 | val = 0)",
        ("inv = inv + dirty - 1, val = val + 1, dirty = 0", "inv = inv - 1, val = val + 1"),
    ),
    "mesi": System(
        "m e s i",
        "i >= 1",
        [
            "i >= 1: i = i - 1, s = s + e + m + 1, e = 0, m = 0",
            "e >= 1: e = e - 1, m = m + 1",
            "s >= 1: i = i + m + e + s - 1, s = 0, e = 1, m = 0",
            "i >= 1: i = i + m + e + s - 1, s = 0, e = 1, m = 0",
        ],
        "m <= 1 & (m = 0 | s = 0)",
        ("s = s + e + m + 1, e = 0", "s = s + m + 1"),
    ),
    "moesi": System(
        "m o e s i",
        "i >= 1",
        [
            "i >= 1: i = i - 1, s = s + e + 1, o = o + m, e = 0, m = 0",
            "e >= 1: e = e - 1, m = m + 1",
            "s + o >= 1: i = i + m + e + s + o - 1, s = 0, o = 0, e = 1, m = 0",
            "i >= 1: i = i + m + e + s + o - 1, s = 0, o = 0, e = 1, m = 0",
        ],
        "m <= 1 & e <= 1 & o <= 1 & (m = 0 | e + s + o = 0) & (e = 0 | s + o = 0)",
        ("s + o - 1, s = 0, o = 0", "s - 1, s = 0"),
    ),
    "berkeley": System(
        "inv unowned shared exclusive",
        "inv >= 1",
        [
            "inv >= 1: inv = inv - 1, unowned = unowned + 1, shared = shared + exclusive, exclusive = 0",
            "unowned + shared >= 1: inv = inv + unowned + shared - 1, unowned = 0, shared = 0, exclusive = exclusive + 1",
            "inv >= 1: inv = inv + unowned + shared + exclusive - 1, unowned = 0, shared = 0, exclusive = 1",
        ],
        "exclusive <= 1 & (exclusive = 0 | unowned + shared = 0)",
        ("unowned = 0, shared = 0, exclusive = exclusive", "shared = 0, exclusive = exclusive"),
    ),
    "illinois": System(
        "inv dirty exclusive shared",
        "inv >= 1",
        [
            "inv >= 1 & dirty + shared + exclusive = 0: inv = inv - 1, exclusive = 1",
            "inv >= 1 & dirty >= 1: inv = inv - 1, dirty = dirty - 1, shared = shared + 2",
            "inv >= 1 & shared + exclusive >= 1: inv = inv - 1, shared = shared + exclusive + 1, exclusive = 0",
            "exclusive >= 1: exclusive = exclusive - 1, dirty = dirty + 1",
            "shared >= 1: inv = inv + shared - 1, dirty = dirty + 1, shared = 0",
            "inv >= 1: inv = inv + exclusive + dirty + shared - 1, exclusive = 0, shared = 0, dirty = 1",
            "dirty >= 1: dirty = dirty - 1, inv = inv + 1",
            "shared >= 1: shared = shared - 1, inv = inv + 1",
            "exclusive >= 1: exclusive = exclusive - 1, inv = inv + 1",
        ],
        "dirty <= 1 & exclusive <= 1 & (dirty = 0 | shared + exclusive = 0)",
        ("dirty + shared + exclusive = 0", "dirty + exclusive = 0"),
    ),
    "firefly": System(
        "inv dirty exclusive shared",
        "inv >= 1",
        [
            "inv >= 1 & dirty + shared + exclusive = 0: inv = inv - 1, exclusive = 1",
            "inv >= 1 & dirty >= 1: inv = inv - 1, dirty = dirty - 1, shared = shared + 2",
            "inv >= 1 & shared + exclusive >= 1: inv = inv - 1, shared = shared + exclusive + 1, exclusive = 0",
            "exclusive >= 1: exclusive = exclusive - 1, dirty = dirty + 1",
            "shared = 1: shared = 0, exclusive = exclusive + 1",
            "inv >= 1 & dirty + shared + exclusive = 0: inv = inv - 1, dirty = 1",
            "shared >= 1: shared = shared - 1, inv = inv + 1",
        ],
        "dirty <= 1 & exclusive <= 1 & (dirty = 0 | shared + exclusive = 0)",
        ("shared = 1: shared = 0", "shared >= 1: shared = shared - 1"),
    ),
    "readers": System(
        "idle reading writing tokens size",
        "idle >= 0 & size >= 1 & tokens = size",
        [
            "idle >= 1 & tokens >= 1: idle = idle - 1, reading = reading + 1, tokens = tokens - 1",
            "reading >= 1: idle = idle + 1, reading = reading - 1, tokens = tokens + 1",
            "idle >= 1 & tokens = size: idle = idle - 1, writing = writing + 1, tokens = 0",
            "writing >= 1: idle = idle + 1, writing = writing - 1, tokens = size",
        ],
        "writing <= 1 & (writing = 0 | reading = 0)",
        ("tokens = size: ", "tokens >= size - 1: "),
    ),
    "buffer": System(
        "made used waiting free size",
        "size >= 1 & free = size",
        [
            "free >= 1: made = made + 1, waiting = waiting + 1, free = free - 1",
            "free >= 3: made = made + 3, waiting = waiting + 3, free = free - 3",
            "waiting >= 1: used = used + 1, waiting = waiting - 1, free = free + 1",
        ],
        "used <= made & made <= used + size",
        ("free >= 3", "free >= 2"),
    ),
    "bakery": System(
        "at1 at2 mine1 mine2",
        "",
        [
            "at1 = 0: at1 = 1, mine1 = mine2 + 1",
            "at1 = 1 & (mine2 = 0 | mine1 < mine2): at1 = 2",
            "at1 = 2: at1 = 0, mine1 = 0",
            "at2 = 0: at2 = 1, mine2 = mine1 + 1",
            "at2 = 1 & (mine1 = 0 | mine2 < mine1): at2 = 2",
            "at2 = 2: at2 = 0, mine2 = 0",
        ],
        "at1 != 2 | at2 != 2",
        ("mine1 < mine2", "mine1 <= mine2 + 1"),
    ),
    "metro": System(
        "beacons seconds late braking",
        "",
        [
            "braking = 0 & beacons < seconds + 9: beacons = beacons + 1",
            "braking = 0 & beacons = seconds + 9: beacons = beacons + 1, braking = 1, late = 0",
            "braking = 1 & late < 10: beacons = beacons + 1, late = late + 1",
            "seconds < beacons + 10: seconds = seconds + 1",
            "braking = 1 & beacons <= seconds: braking = 0",
        ],
        "beacons <= seconds + 20 & seconds <= beacons + 10",
        ("late < 10", "late <= 10"),
    ),
    "gears": System(
        "fast slow phase",
        "",
        ["phase = 0: fast = fast + 2, phase = 1", "phase = 1: fast = fast + 1, slow = slow + 1, phase = 0"],
        "slow != 20 | fast <= 62",
        ("fast = fast + 2", "fast = fast + 3"),
    ),
}
