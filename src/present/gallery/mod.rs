//! The examples and the tour.

#[cfg(test)]
mod claims;
pub mod paper_table;

use super::editor::likeness::share_kept;

/// The sizes that the page offers for a family.
pub const SIZES: std::ops::RangeInclusive<usize> = 1..=50;
/// How the line that gives a family its size begins.
const SIZE_LINE: &str = "\nconst n = ";

#[derive(Debug)]
pub struct ExampleFile {
    /// Links name an example by this, so it never changes.
    id: &'static str,
    text: &'static str,
}

#[derive(Debug)]
pub struct Example {
    pub title: &'static str,
    pub source: ExampleFile,
    pub notice: &'static str,
    pub try_this: &'static str,
}

impl PartialEq for Example {
    fn eq(&self, other: &Self) -> bool {
        self.title == other.title
    }
}

/// An example, at the size that the user chose for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Selection {
    pub example: &'static Example,
    pub size: Option<usize>,
}

impl Selection {
    pub fn named(id: &str, size: Option<usize>) -> Option<Self> {
        examples().find(|example| example.id() == id).map(|example| example.at(size))
    }

    pub fn text(self) -> String {
        self.example.text(self.size)
    }

    /// Whether a text is still this example, edited perhaps: it has at least half of its lines.
    pub fn is_kept_in(self, text: &str) -> bool {
        share_kept(&self.text(), text) >= 0.5
    }
}

/// The size that the text of a family sets, edited or not.
pub fn size_in(text: &str) -> Option<usize> {
    text.split_once(SIZE_LINE)?.1.split_once(';')?.0.parse().ok()
}

/// Nothing else in the text changes.
pub fn resized(text: &str, size: usize) -> String {
    let line = |size: usize| format!("{SIZE_LINE}{size};");
    size_in(text).map_or(text.into(), |before| text.replacen(&line(before), &line(size), 1))
}

pub fn examples() -> impl Iterator<Item = &'static Example> {
    CATEGORIES.iter().flat_map(|(_, examples)| *examples)
}

impl Example {
    pub fn id(&self) -> &'static str {
        self.source.id
    }

    pub fn at(&'static self, size: Option<usize>) -> Selection {
        let size = self.usual_size().and(size).map(|size| size.clamp(*SIZES.start(), *SIZES.end()));
        Selection { example: self, size }
    }

    /// `None` unless it is a family.
    pub fn usual_size(&self) -> Option<usize> {
        size_in(self.source.text)
    }

    pub fn text(&self, size: Option<usize>) -> String {
        size.map_or(self.source.text.into(), |size| resized(self.source.text, size))
    }

    /// One stop of the tour is about a rewriting, and not about a verdict.
    pub fn opens_on_rewriting(&self) -> bool {
        *self == THE_REWRITING
    }

    pub fn opens_on_simulator(&self) -> bool {
        *self == TOUR[1]
    }

    /// The component whose local trace is shown at once. Mostly there is none.
    pub fn local_trace(&self) -> &'static str {
        TOUR.iter().zip(["counter", "server"]).find(|(stop, _)| *stop == self).map_or("", |(_, component)| component)
    }
}

macro_rules! file {
    ($name:literal) => {
        file!($name, ".altl")
    };
    ($name:literal, $ending:literal) => {
        ExampleFile { id: $name, text: include_str!(concat!("../../../www/examples/", $name, $ending)) }
    };
}

pub const SIMPLIFIED_SENDER: Example = Example {
    title: "The simplified sender",
    source: file!("sender-simplified"),
    notice: "Both components keep their promises and a message is still lost, because one may stop halfway.",
    try_this: "Ask whose stopping breaks it, or let no component stop.",
};

const SENDER: Example = Example {
    title: "The sender of Figure 1",
    source: file!("sender"),
    notice: "A third component reports a `c1` that hangs, so the guarantee holds whoever stops.",
    try_this: "Delete the last `schedule` line and see what it was for.",
};

const BUGGED_BRAKE: Example = Example {
    title: "Emergency brake, bugged",
    source: file!("brake-bugged"),
    notice: "This reconstruction of the paper's model misses its deadline when the actuator stops.",
    try_this: "Unfold the guarantee under the trace to find the step at which time runs out.",
};

const FIXED_BRAKE: Example = Example {
    title: "Emergency brake, fixed",
    source: file!("brake-fixed"),
    notice: "In this reconstruction one of the two keeps running, and the deadline leaves time for the watchdog.",
    try_this: "Tighten `F<=3` to `F<=2`.",
};

const RESPONSE: Example = Example {
    title: "Response",
    source: file!("response"),
    notice: "Each link of the chain passes a request on some day, unless it stops first.",
    try_this: "Ask whose stopping breaks it, and add the lines that are offered.",
};

const RESPONSE_EVENT: Example = Example {
    title: "Response, with events",
    source: file!("response-event"),
    notice: "The same chain, where each signal is an event that both of its ends take part in.",
    try_this: "Let no component stop, and raise the size to the paper's 12.",
};

const UNIVERSALITY: Example = Example {
    title: "Universality",
    source: file!("universality"),
    notice: "A signal that stays on reaches the end of the chain, with no schedule at all, if nobody stops.",
    try_this: "Compare the times of the two modes without stopping at the paper's size, 17.",
};

const THE_REWRITING: Example = Example {
    title: "The rewriting",
    source: file!("tour-formula"),
    notice: "A component's `X` means its own next step, so the rewriting skips the steps where it does not run.",
    try_this: "Point at `X o`, then make `i` an output and see what gets shorter.",
};

pub const TOUR: &[Example] = &[
    Example {
        title: "Two traces",
        source: file!("tour-local"),
        notice: "The counter's own trace keeps its promise. The system's trace also has the steps where the counter waits, and there the same formula fails.",
        try_this: "Make the schedule `G run(counter)`, and the two traces are one.",
    },
    Example {
        title: "Run it by hand",
        source: file!("tour-run"),
        notice: "Try to make `reply` true at once, and the server refuses. Then make `request` true, and press Step.",
        try_this: "Now stop the server for good: the reply that it still owes holds weakly, and never comes.",
    },
    Example {
        title: "One component",
        source: file!("tour-component"),
        notice: "The component keeps its promise, but it only sees an input on a step where it runs.",
        try_this: "Under the trace, choose `c` to see the little that it saw.",
    },
    Example {
        title: "A schedule",
        source: file!("tour-schedule"),
        notice: "Now `c` sees every input, and the guarantee is proved for all traces.",
        try_this: "Show an example run, edit it, and try to break the guarantee without breaking a premise.",
    },
    Example {
        title: "Stopping",
        source: file!("tour-stopping"),
        notice: "On a finite trace a promise for later holds weakly, so a component that stops owes nothing.",
        try_this: "Let no component stop, and the guarantee is valid again.",
    },
    THE_REWRITING,
    SIMPLIFIED_SENDER,
    SENDER,
];

const PAPER: &[Example] = &[
    Example {
        title: "A failing sensor",
        source: file!("sensor"),
        notice: "`x @P read` is the value of `x` at the last reading, and the alarm needs ten steps, not nine.",
        try_this: "Read every fourth step instead, and find the new deadline.",
    },
    Example {
        title: "Wheel brake",
        source: file!("wheel-brake"),
        notice: "In this reconstruction of the paper's model, either control unit is enough to brake.",
        try_this: "Ask whose stopping breaks it: it takes both.",
    },
    BUGGED_BRAKE,
    FIXED_BRAKE,
    Example {
        title: "Synchronisation events",
        source: file!("events"),
        notice: "An event is a wire with a `schedule` line that runs both of its ends. `completed` fails only if the client stops.",
        try_this: "Take `run(server)` out of the first `schedule` line, and calls get lost.",
    },
];

const IDEAS: &[Example] = &[
    Example {
        title: "A pedestrian crossing",
        source: file!("crossing"),
        notice: "Safety holds whoever stops, but people are served only while both lights run.",
        try_this: "Ask whose stopping breaks `served`, and compare the two counterexamples.",
    },
    Example {
        title: "An implementation",
        source: file!("counter"),
        notice: "A component with `init` and `trans` is checked against its own guarantees, on finite traces too. This one refuses to go on from 3, which is what both warnings say.",
        try_this: "Let no component stop: the traces that reach 3 all end, so they no longer count.",
    },
    Example {
        title: "Components in components",
        source: file!("relay-hierarchy"),
        notice: "`line` is proved from its parts, down to their implementations. `answered` fails, since `line` may stop.",
        try_this: "Delete the `fair` line, and see in the whole argument what rested on it.",
    },
    Example {
        title: "A guarantee too weak",
        source: file!("weak-guarantee"),
        notice: "The latch stays on, but its guarantee does not say so, and the system may use nothing else.",
        try_this: "Strengthen `X on` to `X G on` inside the latch.",
    },
    Example {
        title: "A vacuous proof",
        source: file!("contradiction"),
        notice: "Premises that contradict each other prove anything, even `false`.",
        try_this: "Delete one of the premises that are listed.",
    },
    Example {
        title: "A trigger that never occurs",
        source: file!("untriggered"),
        notice: "The premises have traces, but none with a press, because the lamp refuses one. So a guarantee about presses holds emptily.",
        try_this: "Ask why it is valid, then delete `saves`.",
    },
    Example {
        title: "A component that refuses inputs",
        source: file!("pedals"),
        notice: "The motor cannot keep both promises if both pedals are down, and so it seems to prove that the driver never does that.",
        try_this: "Make `drives` start with `accel & !brake`, and the false proof is gone.",
    },
    Example {
        title: "Two formulas compared",
        source: file!("compare"),
        notice: "The first is weaker: it owes no reply to a last request.",
        try_this: "Make the first `G (request -> X F reply)`, and it is the stronger.",
    },
    Example {
        title: "Arithmetic and defaults",
        source: file!("arithmetic"),
        notice: "Integers never wrap, and a term with nothing to refer to takes a default of its own.",
        try_this: "Show the counterexample of `own_default`, and look at its two defaults.",
    },
];

const CONTRACTS: &[Example] = &[
    Example {
        title: "Circular reasoning, and its cure",
        source: file!("circular"),
        notice: "Each relay is right if the other is. That proves nothing, until each needs only the other's past.",
        try_this: "In both `founded` contracts, replace `Z H` by `H`, and the circle is back.",
    },
    Example {
        title: "Weak against strong",
        source: file!("assumptions"),
        notice: "A limiter that stops has kept its promise so far, and under the weak reading that is enough.",
        try_this: "Read assumptions strongly: no trace that ends bears a `G` out, so the limiter owes nothing.",
    },
    Example {
        title: "An OCRA file",
        source: file!("tank", ".oss"),
        notice: "OCRA runs every component at every step, and then both contracts of the tank hold.",
        try_this: "Switch on asynchrony to see which survives, then ask whose stopping breaks the other.",
    },
];

const COURSE: &[Example] = &[
    Example {
        title: "Peterson's algorithm",
        source: file!("peterson"),
        notice: "Nothing breaks mutual exclusion. But a process that waits is served only while the other runs too.",
        try_this: "Ask whose stopping breaks `served`, and point at a step in the trace to see its line.",
    },
    Example {
        title: "Dining philosophers",
        source: file!("philosophers"),
        notice: "If each takes one fork, all wait for ever. That happens even in the mode in which none stops.",
        try_this: "Set `contrary` to 1. The deadlock is gone: now ask whose stopping starves the table.",
    },
    Example {
        title: "The alternating bit",
        source: file!("alternating-bit"),
        notice: "Lost frames do no harm, and a message arrives unless a component stops.",
        try_this: "Ask whose stopping breaks `arrives`: the way back is not needed for it.",
    },
    Example {
        title: "The ferryman",
        source: file!("river", ".smv"),
        notice: "The property says that the puzzle has no solution, so its counterexample is one.",
        try_this: "Open States and colour them with `safe`, or row the boat yourself in the Simulator.",
    },
    Example {
        title: "An SMV file",
        source: file!("mutex", ".smv"),
        notice: "The file asks for no fairness, so a process that waits may never get its turn.",
        try_this: "Ask whose stopping breaks `served`, then add `FAIRNESS running` to `user`.",
    },
];

const NUMBERS: &[Example] = &[
    Example {
        title: "A chain of tolerances",
        source: file!("tolerance"),
        notice: "The errors of the stages add up, and all of them can be at their worst at once.",
        try_this: "Raise the size. The proof holds for every real `v`.",
    },
    Example {
        title: "A filter",
        source: file!("low-pass"),
        notice: "The output comes as close to 8 as you like, and never gets there.",
        try_this: "Make the weight of the input 0.3, and the output overshoots.",
    },
    Example {
        title: "Milliseconds",
        source: file!("milliseconds"),
        notice: "Time never repeats, so the loop of the counterexample drifts.",
        try_this: "Let the display run every 4 ms, and the data is fresh.",
    },
    Example {
        title: "A power budget",
        source: file!("budget", ".oss"),
        notice: "In this OCRA file the supply covers both parts, but a motor at rest still draws a little.",
        try_this: "Let the radio draw at most 0.7.",
    },
];

const EXERCISES: &[Example] = &[
    Example {
        title: "Say it in LTL",
        source: file!("exercise-formulas"),
        notice: "Any formula with the right meaning is correct, and a wrong one gets a trace that shows why.",
        try_this: "Answer `again` with `F open` to see one.",
    },
    Example {
        title: "Schedule a server",
        source: file!("exercise-server"),
        notice: "The server misses a request unless it runs at that step.",
        try_this: "Draw the run by clicking its lanes.",
    },
    Example {
        title: "Repair the sender",
        source: file!("exercise-sender"),
        notice: "A message can be lost, although both components keep their promises.",
        try_this: "To run everything at every step is too strict.",
    },
];

const FAMILIES: &[Example] = &[
    RESPONSE,
    RESPONSE_EVENT,
    UNIVERSALITY,
    Example {
        title: "Precedence",
        source: file!("precedence"),
        notice: "Each link says what must come before its output, which no stopping can break.",
        try_this: "Raise the size: this family is the hardest to prove.",
    },
    Example {
        title: "Writers",
        source: file!("writers"),
        notice: "Any writer may be handed a request, so any one of them can lose it.",
        try_this: "Ask whose stopping breaks it, at size 12.",
    },
    Example {
        title: "Pipeline",
        source: file!("pipeline"),
        notice: "The sender's first component, many times over, carries a word of eight bits.",
        try_this: "Let no component stop, and widen `Word`.",
    },
];

pub const CATEGORIES: [(&str, &[Example]); 8] = [
    ("A tour, in order", TOUR),
    ("From the paper", PAPER),
    ("One idea each", IDEAS),
    ("Contracts", CONTRACTS),
    ("Numbers without bounds", NUMBERS),
    ("From a course on model checking", COURSE),
    ("Exercises that grade themselves", EXERCISES),
    ("Families of any size, reconstructed from the paper's prose or after it", FAMILIES),
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;

    #[test]
    fn the_ids_in_released_links_stay() {
        let ids = "tour-formula tour-component tour-schedule tour-stopping sender-simplified sender sensor wheel-brake \
                   brake-bugged brake-fixed events crossing counter relay-hierarchy weak-guarantee contradiction \
                   arithmetic circular assumptions tank response response-event universality precedence writers pipeline \
                   peterson philosophers alternating-bit mutex untriggered compare exercise-formulas exercise-server \
                   exercise-sender tour-local";
        for id in ids.split(' ') {
            assert_eq!(examples().filter(|example| example.id() == id).count(), 1, "{id}");
        }
    }

    #[test]
    fn an_example_outlasts_an_edit_but_not_another_text() {
        let sender = SENDER.at(None);
        assert!(sender.is_kept_in(&sender.text().replace("schedule", "// schedule")));
        assert!(!sender.is_kept_in("G p") && !sender.is_kept_in("") && !sender.is_kept_in(&FIXED_BRAKE.text(None)));
    }

    #[test]
    fn no_example_draws_a_warning_at_any_size() {
        for example in examples() {
            for size in [*SIZES.start(), *SIZES.end()] {
                assert_eq!(Model::parse(&example.text(Some(size))).unwrap().warnings(), [], "{}", example.title);
            }
        }
    }
}
