//! Models that grow with a size. They follow the prose of the paper's evaluation.

/// The sizes that the page offers.
pub const SIZES: std::ops::RangeInclusive<usize> = 1..=50;

/// Component `c{i}` of a chain. In the patterns, `$a` is the wire that it reads and `$b` the wire that it drives.
fn link(i: usize, more_ports: &str, guarantee: &str, schedule: &[&str]) -> String {
    let ports = format!("  input $a: bool;\n  output $b: bool;\n{more_ports}");
    let schedule: String = schedule.iter().map(|wire| format!("schedule G ({wire} -> run(c{i}));\n")).collect();
    let text = format!("component c{i} {{\n{ports}  guarantee {guarantee};\n}}\n{schedule}\n");
    text.replace("$a", &format!("s{}", i - 1)).replace("$b", &format!("s{i}"))
}

fn chain(size: usize, component: impl Fn(usize) -> String, goal: &str) -> String {
    let goal = goal.replace("$a", "s0").replace("$b", &format!("s{size}"));
    format!("{}guarantee goal: {goal};\n", (1..=size).map(component).collect::<String>())
}

const RESPONSE: &str = "G ($a -> F $b)";

pub fn response(size: usize) -> String {
    chain(size, |i| link(i, "", RESPONSE, &["$a"]), RESPONSE)
}

/// An event is an output of its sender on a step that both ends take.
pub fn response_event(size: usize) -> String {
    chain(size, |i| link(i, "", "G ($a -> X F $b)", &["$a", "$b"]), RESPONSE)
}

pub fn universality(size: usize) -> String {
    chain(size, |i| link(i, "", "G (G $a -> X G $b)", &[]), "G (G $a -> F G $b)")
}

pub fn precedence(size: usize) -> String {
    let pattern = "F $b -> (!$b U ($a & !$b & X (!$b U (t & !$b))))";
    chain(size, |i| link(i, "  input t: bool;\n", pattern, &[]), pattern)
}

pub fn writers(size: usize) -> String {
    let writer = |i| {
        let ports = format!("  input request: bool;\n  output write{i}: bool;\n");
        format!("component w{i} {{\n{ports}  guarantee G (request -> F write{i});\n}}\n\n")
    };
    let any = |name: fn(usize) -> String| (1..=size).map(name).collect::<Vec<_>>().join(" | ");
    let schedule = format!("schedule G (request -> {});\n\n", any(|i| format!("run(w{i})")));
    let goal = format!("guarantee goal: G (request -> F ({}));\n", any(|i| format!("write{i}")));
    (1..=size).map(writer).chain([schedule, goal]).collect()
}

/// The sender's first component, many times over, carrying a word.
pub fn pipeline(size: usize) -> String {
    let stage = |i: usize| {
        let read = format!("d{}", i - 1);
        let written = format!("d{i}");
        let ports = format!("  input {read}: Word;\n  output {written}: Word;\n");
        link(i, &ports, &format!("G ($a -> {written}' = {read} & X ({written}' = {written} U $b))"), &["$a"])
    };
    let stages = chain(size, stage, &format!("G ($a & d0 = v -> F ($b & d{size} = v))"));
    format!("type Word = -128..127;\nparam v: Word;\n\n{stages}")
}
