"""A flat SMV program over Booleans, integers and reals, as questions for z3. It shares no code with altl."""

import re
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import z3

# An operator and its operands, or else a name or a constant.
Tree = tuple[Any, ...] | str
Values = dict[str, z3.ExprRef]

TOKEN = re.compile(r"f'\d+/\d+|\d+\.\d+|[\w$#]+|<->|->|<=|>=|!=|:=|\.\.|\S")
# From the loosest to the tightest. Temporal prefixes stand at the level of `U`.
LEVELS = [["->"], ["<->"], ["?"], ["|", "xor"], ["&"], ["U", "V", "S", "T"], ["=", "!=", "<", "<=", ">", ">="], ["+", "-"], ["*", "/", "mod"]]
TEMPORAL_PREFIXES = "XFGYZOH"
SECTIONS = ("VAR", "FROZENVAR", "IVAR", "DEFINE", "ASSIGN", "INIT", "INVAR", "TRANS", "JUSTICE", "LTLSPEC", "INVARSPEC")


@dataclass
class Program:
    sorts: dict[str, z3.SortRef] = field(default_factory=dict)
    defines: dict[str, Tree] = field(default_factory=dict)
    sections: dict[str, list[Tree]] = field(default_factory=lambda: {name: [] for name in SECTIONS})

    def state(self, suffix: object) -> Values:
        return {name: z3.Const(f"{name}@{suffix}", sort) for name, sort in self.sorts.items()}

    def all_of(self, section: str, now: Values, after: Values) -> z3.BoolRef:
        return z3.And([self.value(tree, now, after) for tree in self.sections[section]])

    def value(self, tree: Tree, now: Values, after: Values) -> z3.ExprRef:
        if isinstance(tree, str):
            if tree in self.defines:
                return self.value(self.defines[tree], now, after)
            return now[tree] if tree in now else constant(tree)
        if tree[0] == "next":
            return self.value(tree[1], after, {})
        return OPERATORS[tree[0]](*(self.value(operand, now, after) for operand in tree[1:]))


def constant(token: str) -> z3.ExprRef:
    if token in ("TRUE", "FALSE"):
        return z3.BoolVal(token == "TRUE")
    return z3.IntVal(token) if token.isdigit() else z3.RealVal(token.removeprefix("f'"))


def divide(a: z3.ArithRef, b: z3.ArithRef) -> z3.ArithRef:
    """z3 rounds a quotient of integers down, and SMV toward zero."""
    b = z3.simplify(b)
    return z3.If(a >= 0, a / b, -(-a / b)) if a.is_int() and b.is_int() else a / b


OPERATORS: dict[str, Callable[..., z3.ExprRef]] = {
    "!": z3.Not, "&": z3.And, "|": z3.Or, "xor": z3.Xor, "->": z3.Implies, "?": z3.If,
    "<->": lambda a, b: a == b, "=": lambda a, b: a == b, "!=": lambda a, b: a != b,
    "<": lambda a, b: a < b, "<=": lambda a, b: a <= b, ">": lambda a, b: a > b, ">=": lambda a, b: a >= b,
    "+": lambda a, b: a + b, "-": lambda a, b: a - b, "*": lambda a, b: a * b, "negative": lambda a: -a,
    "/": divide, "mod": lambda a, b: a - b * divide(a, b), "abs": lambda a: z3.If(a < 0, -a, a),
    "min": lambda a, b: z3.If(a < b, a, b), "max": lambda a, b: z3.If(a > b, a, b),
}  # fmt: skip


class Parser:
    def __init__(self, text: str) -> None:
        self.tokens = ["", *reversed(TOKEN.findall(re.sub(r"--.*", "", text)))]

    def eat(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def expect(self, wanted: str) -> None:
        if not self.eat(wanted):
            raise ValueError(f"expected {wanted}, and found {self.tokens[-1]}")

    def until(self, closing: str) -> Tree:
        tree = self.expression()
        self.expect(closing)
        return tree

    def expression(self, level: int = 0) -> Tree:
        if level == len(LEVELS):
            return self.operand()
        tree = self.expression(level + 1)
        while operator := self.eat(*LEVELS[level]):
            if operator == "?":
                return ("?", tree, self.until(":"), self.expression(level))
            tree = (operator, tree, self.expression(level + (operator != "->")))
        return tree

    def operand(self) -> Tree:
        token = self.tokens.pop()
        if token == "(":
            return self.until(")")
        if token in ("!", "-"):
            return (token.replace("-", "negative"), self.operand())
        if token in tuple(TEMPORAL_PREFIXES):
            return (token, self.expression(LEVELS.index(["U", "V", "S", "T"]) + 1))
        if token == "case":
            return self.case()
        if self.eat("("):
            return (token, *([self.until(",")] if token in ("min", "max") else []), self.until(")"))
        return token

    def case(self) -> Tree:
        condition, value = self.until(":"), self.until(";")
        return value if self.eat("esac") else ("?", condition, value, self.case())

    def declaration(self, program: Program, is_frozen: bool) -> None:
        name = self.tokens.pop()
        self.expect(":")
        sorts = {"boolean": z3.BoolSort(), "integer": z3.IntSort(), "real": z3.RealSort()}
        program.sorts[name] = sorts[sort] if (sort := self.eat(*sorts)) else z3.IntSort()
        if not sort:
            program.sections["INVAR"] += [(">=", name, self.until("..")), ("<=", name, self.expression())]
        if is_frozen:
            program.sections["TRANS"].append(("=", ("next", name), name))

    def program(self) -> Program:
        program, section = Program(), ""
        self.expect("MODULE")
        self.expect("main")
        while self.tokens[-1]:
            section = self.eat(*SECTIONS) or section
            if section.endswith("VAR") and section != "INVAR":
                self.declaration(program, section == "FROZENVAR")
            elif section == "DEFINE":
                name = self.until(":=")
                program.defines[str(name)] = self.expression()
            elif section == "ASSIGN":
                moment, name = self.until(":=")
                where, target = ("INIT", name) if moment == "init" else ("TRANS", (moment, name))
                program.sections[where].append(("=", target, self.expression()))
            else:
                program.sections[section].append(self.expression())
            self.eat(";")
        return program


def spacer(text: str, seconds: float) -> tuple[str | None, float]:
    """The verdict of the first `INVARSPEC` by z3's Spacer, and the processor time of its search alone."""
    program = Parser(text).program()
    now, after = program.state("now"), program.state("after")
    reached = z3.Function("reached", *program.sorts.values(), z3.BoolSort())
    step = z3.And(reached(*now.values()), program.all_of("TRANS", now, after))
    rules = [
        z3.Implies(z3.And(program.all_of("INIT", now, {}), program.all_of("INVAR", now, {})), reached(*now.values())),
        z3.Implies(z3.And(step, program.all_of("INVAR", after, {})), reached(*after.values())),
        z3.Implies(reached(*now.values()), program.value(program.sections["INVARSPEC"][0], now, {})),
    ]
    solver = z3.SolverFor("HORN")
    solver.set(timeout=int(seconds * 1000))
    solver.add([z3.ForAll([*now.values(), *after.values()], rule) for rule in rules])
    started = time.process_time()
    return {"sat": "valid", "unsat": "invalid"}.get(str(solver.check())), time.process_time() - started


def is_temporal(tree: Tree) -> bool:
    return not isinstance(tree, str) and (tree[0] in tuple(TEMPORAL_PREFIXES + "UVST") or any(map(is_temporal, tree[1:])))


def has_lasso(text: str, steps: int, start: int) -> bool:
    """Whether the `LTLSPEC` fails on a lasso of this shape, whose values and past formulas all repeat exactly."""
    program = Parser(text).program()
    states = [program.state(step) for step in range(steps)]
    following = [*range(1, steps), start]
    solver = z3.Solver()

    @cache
    def truths(tree: Tree) -> list[z3.BoolRef]:
        if not is_temporal(tree):
            return [program.value(tree, state, {}) for state in states]
        operator, *operands = tree
        if operator in ("F", "O"):
            return truths(({"F": "U", "O": "S"}[operator], "TRUE", *operands))
        if operator in ("G", "H", "V", "T", "Z"):
            dual = {"G": "F", "H": "O", "V": "U", "T": "S", "Z": "Y"}[operator]
            return truths(("!", (dual, *(("!", operand) for operand in operands))))
        rows = [truths(operand) for operand in operands]
        a, b = rows[0], rows[-1]
        if operator == "X":
            return [a[step] for step in following]
        if operator == "U":
            row = [z3.BoolVal(False)] * steps
            for step in [*reversed(range(start, steps)), *reversed(range(steps))]:
                row[step] = z3.Or(b[step], z3.And(a[step], row[following[step]]))
            return row
        if operator == "Y":
            row = [z3.BoolVal(False), *a]
        elif operator == "S":
            row = [b[0]]
            for step in following:
                row.append(z3.Or(b[step], z3.And(a[step], row[-1])))
        else:
            return [OPERATORS[operator](*cells) for cells in zip(*rows)]
        solver.add(row.pop() == row[start])
        return row

    solver.add(z3.Not(truths(program.sections["LTLSPEC"][0])[0]), program.all_of("INIT", states[0], {}))
    for state, after in zip(states, following):
        solver.add(program.all_of("INVAR", state, {}), program.all_of("TRANS", state, states[after]))
    solver.add([z3.Or([program.value(tree, state, {}) for state in states[start:]]) for tree in program.sections["JUSTICE"]])
    return bool(solver.check() == z3.sat)
