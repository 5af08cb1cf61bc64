//! The text of the syntax reference.

use crate::syntax::Language;

/// A title, and rows of a form and its meaning.
pub type Topic = (&'static str, &'static [(&'static str, &'static str)]);

const FIRST_STEPS: Topic = (
    "To start with",
    &[
        ("G (request -> F reply)", "A formula. `G` is always, `F` eventually, `X` at the next step, and `U` until."),
        ("!  &  |  ->", "Not, and, or, implies."),
        ("component c { input a: bool; output n: 0..3; }", "A component, with its inputs and outputs."),
        ("guarantee name: G (a -> X n = 1);", "Inside a component it is a promise. Outside, it is what you ask about."),
        ("schedule G (a -> run(c));", "Says when a component takes a step."),
    ],
);

const SMV_FIRST_STEPS: Topic = (
    "To start with",
    &[
        ("MODULE main", "The first line."),
        ("VAR n : 0..3;", "A variable."),
        ("ASSIGN init(n) := 0;", "Its first value."),
        ("next(n) := case n < 3 : n + 1; TRUE : 0; esac;", "Its next value, from the first line that applies."),
        ("LTLSPEC G F n = 0", "What you ask about. `G` is always, `F` eventually, and `X` at the next step."),
    ],
);

const DECLARATIONS: Topic = (
    "Declarations",
    &[
        ("component c { … }", "A component. Components nest."),
        ("component d = c [x=y];", "A copy of `c`, with names replaced."),
        ("input a, b: bool;", "Ports. Those of one name are one wire, which at most one component outputs."),
        ("output n: 0..3;", "Types are `bool`, ranges, and enumerations such as `{idle, busy}`."),
        ("input m: real;", "`int` and `real` have no bounds, and exact linear arithmetic: `0.5 * m + 1`."),
        ("guarantee name: φ;", "A promise. It is trusted in a component that has neither parts nor an implementation."),
        ("schedule φ;", "When components run, in terms of `run(c)` and `end(c)`."),
        ("assume φ;", "What the environment does. It binds all that its block promises."),
        ("contract k { … }", "A promise with `assume`s of its own, and one or more `guarantee`s."),
        ("using c.k, d.g;", "In a contract: only these promises of the components are premises."),
        ("connect w = u;", "The wire `w` has the value `u` at every step, in place of a writer."),
        ("type Data = 0..3;", "Names a type."),
        ("const p = 2;", "A number. A whole one serves for ranges and bounds too."),
        ("define on = n != 0;", "An abbreviation."),
        ("param v: Data;", "A value that never changes. Guarantees must hold for each."),
        ("var s: Data;", "The private state of an implementation."),
        ("init φ;  trans φ;", "An implementation's first states and its steps."),
        ("var pc: Place = idle;", "With its initial value."),
        (
            "step go: pc := busy, n := {0, 1};",
            "A guarded command. What it does not assign stays, and a set is a free choice.",
        ),
        ("shared turn: 0..1 = 0;", "Read and assigned by the components, which then run one at a time."),
        ("component c[i: 1..n] { … }", "A family. `input d[i - 1]` is one element, and `var a[0..2]` an array."),
        ("fair g if a;", "If `a` holds infinitely often, so does `g`."),
        (
            "task t \"…\" means φ;",
            "An exercise. `fixes g allowing ψ` asks for a schedule, and `refutes g` for a trace.",
        ),
        ("G (p -> F q)", "Formulas on their own, last in the text. Two are compared. Undeclared names are Booleans."),
    ],
);

const OPERATORS: Topic = (
    "Operators, from the tightest to the loosest",
    &[
        ("x'  next(x)", "The value at the next step."),
        ("u @F φ  u @P φ", "The value at the next, or the last, step where φ holds."),
        ("ite(φ, u, v)  case φ: u; true: v; esac", "If, then, else."),
        ("* / mod  + -", "Exact arithmetic. Division rounds toward zero."),
        ("abs(u)  min(u, v)  max(u, v)", "The magnitude, the smaller and the larger."),
        ("= != < <= > >=  in", "Comparisons, and `n in {1, 2}`."),
        ("! X F G", "Not, next, eventually, always."),
        ("Y Z O H", "Yesterday, yesterday or at the start, once, historically."),
        ("F<=n G<=n O<=n H<=n", "The same, within `n` steps. `X^n`, `Y^n` and `Z^n` repeat."),
        ("F[2..5] G[2..5]  φ U[2,5] ψ", "Between two numbers of steps."),
        ("U R W M  S T", "Until, release, weak until, strong release; since, triggered. Chains need brackets."),
        ("&", "And."),
        ("| xor", "Or, exclusive or."),
        ("->  <->", "Implies, which groups to the right; if and only if."),
        ("φ ~> ψ  φ ? u : v", "Leads to, which is `G (φ -> F ψ)`; if, then, else. Beside `->` they need brackets."),
        ("forall i: 1..n . φ  exists i: 1..n . φ", "They reach as far right as they can."),
        (
            "[] <> ¬ → □  always  \\Box",
            "The spellings of the paper, NuSMV, Spot and BLACK work too, as do words and LaTeX.",
        ),
    ],
);

const OCRA_DECLARATIONS: Topic = (
    "OCRA",
    &[
        ("@requires discrete-time", "The first line. Hybrid time is not supported."),
        ("COMPONENT Door system", "A component type. `system` marks the root."),
        ("INPUT PORT a: boolean;", "After `INTERFACE`, as are `OUTPUT`, `PARAMETER` and `DEFINE n := e;`."),
        ("0..3  {on, off}", "Ranges and enumerations. `integer` and `real` have linear arithmetic."),
        ("CONTRACT k assume: φ; guarantee: ψ;", "A promise, trusted unless it is refined."),
        ("SUB m: Motor;", "After `REFINEMENT`: an instance."),
        ("CONNECTION m.go := a;", "Holds at every step. A port without one is free."),
        ("CONSTRAINT φ;", "A premise of the refinement."),
        ("CONTRACT k REFINEDBY m.j;", "Checks `k` against these contracts."),
    ],
);

const OCRA_OPERATORS: Topic = (
    "Operators, from the tightest to the loosest",
    &[
        ("next change rise fall", "Each takes an expression in brackets. `case … esac` chooses."),
        ("not", "So `not x = y` needs brackets."),
        ("* / mod  + -  in", "Exact arithmetic, and `x in {1, 2}`."),
        ("= != < <= > >=", "Comparisons."),
        ("always  never  then  in the future", "And backward: `historically`, `previously`, `in the past`."),
        ("until  releases  since", "They group to the left."),
        ("and", "Also `&`."),
        ("or  xor  xnor", "Also `|`."),
        ("c ? u : v", "If, then, else."),
        ("iff  implies", "`implies` is the loosest, and groups to the right."),
    ],
);

const SMV_DECLARATIONS: Topic = (
    "SMV",
    &[
        ("MODULE user(turn)", "The outermost is `main`. Parameters are passed by reference."),
        ("VAR  IVAR  FROZENVAR", "Variables of the state, inputs, and variables that never change."),
        (
            "boolean  0..3  {on, off}  array 0..2 of …",
            "Types. `integer` and `real` have linear arithmetic. Words are not supported.",
        ),
        ("u : process user(turn);", "An instance. One process takes each step, and `running` says which."),
        ("ASSIGN init(x) := 0; next(x) := {0, 1};", "A set is a free choice. `x := e;` holds in every state."),
        ("DEFINE d := e;", "An abbreviation."),
        ("INIT  TRANS  INVAR", "Constraints on the first state, on each step, and on each state."),
        ("FAIRNESS p  COMPASSION (p, q)", "`p` holds infinitely often; if `p` does, so does `q`."),
        ("LTLSPEC NAME safe := G p", "Of all fair infinite paths."),
        ("INVARSPEC p", "Of all reachable states, dead ends included."),
        ("SPEC AG (p -> AF q)", "CTL is checked if it, or its negation, is plainly LTL."),
    ],
);

const SMV_OPERATORS: Topic = (
    "Operators, from the tightest to the loosest",
    &[
        ("next(e)  case c : e; … esac", "Also `count`, `toint`, `bool`, `abs`, `min` and `max`."),
        ("!", "So `!a = b` is `(!a) = b`."),
        ("* / mod  + -", "A name may hold `-`, so put spaces around a minus."),
        ("union  in", "Of sets."),
        ("= != < <= > >=", "Comparisons."),
        ("X F G  Y Z O H  AG EF …", "With a bound: `F [2, 5] p`."),
        ("U V  S T", "Until, release; since, triggered. They group to the left."),
        ("&", "And."),
        ("|  xor  xnor", "Or, and its like."),
        ("c ? u : v", "If, then, else."),
        ("<->  ->", "`->` is the loosest, and groups to the right."),
    ],
);

pub const KEYS: Topic = (
    "In the editor",
    &[
        ("// …  -- …  /* … */", "Comments."),
        ("COMPONENT …", "A text that starts so, or with `@requires`, is read as OCRA."),
        ("MODULE …", "A text that starts so is read as SMV."),
        ("Ctrl-Space", "Completes a name. Point at a name to see its type."),
        ("F8", "Goes to the next error."),
    ],
);

/// The five things that a beginner needs. People come to OCRA with a file, and need none.
pub fn first_steps(language: Language) -> Option<Topic> {
    match language {
        Language::Altl => Some(FIRST_STEPS),
        Language::Ocra => None,
        Language::Smv => Some(SMV_FIRST_STEPS),
    }
}

/// The declarations and the operators of a language.
pub fn topics(language: Language) -> [Topic; 2] {
    match language {
        Language::Altl => [DECLARATIONS, OPERATORS],
        Language::Ocra => [OCRA_DECLARATIONS, OCRA_OPERATORS],
        Language::Smv => [SMV_DECLARATIONS, SMV_OPERATORS],
    }
}
