//! What a student is shown of an exercise, and what tells one exercise from another.

use crate::logic::{BlockId, VarId};
use crate::model::{Model, Task, TaskKind};
use crate::syntax::lexer::tokenize;
use crate::syntax::token::{Kind, Token};
use crate::syntax::{Span, altl};

/// The text without its tasks, and without the comments beside them, which may well give the solution.
pub fn public_text(text: &str, model: &Model) -> String {
    let (tokens, _) = tokenize(text, &altl::LEXICON);
    let mut public = String::new();
    let mut from = 0;
    for task in &model.tasks {
        let is_code = |token: &&Token| token.kind != Kind::Comment;
        let (before, after) = tokens.split_at(tokens.partition_point(|token| token.span.start < task.span.start));
        let start = before.iter().rfind(is_code).map_or(0, |code| code.span.range().end);
        let line = text[start..task.span.range().start].find('\n').filter(|_| start > 0);
        // A comment on the line of the declaration before it belongs to that, unless it is left open there.
        let line_end = line.map(|length| start + length).filter(|&end| !text[start..end].contains("/*"));
        let mut rest = after.iter().filter(is_code).skip_while(|token| token.span.end <= task.span.end);
        let next = rest.find(|token| !matches!(token.kind, Kind::Mark(';') | Kind::End));
        // Otherwise it follows another task, and the comments between them are private.
        if from < start {
            public += &text[from..line_end.unwrap_or(start)];
            public += "\n";
        }
        from = next.map_or(text.len(), |next| start_with_its_comment(text, &tokens, task, next));
    }
    (public + &text[from..]).trim().into()
}

/// Where the declaration after a task starts, with the comment lines directly above it, unless those seem to give a
/// solution.
fn start_with_its_comment(text: &str, tokens: &[Token], task: &Task, first: &Token) -> usize {
    let own = first.span.range().start;
    let before = &tokens[..tokens.partition_point(|token| token.span.start < first.span.start)];
    let breaks = |from: &Token, to: usize| text[from.span.range().end..to].matches('\n').count();
    let mut start = own;
    let mut touches_task = true;
    for pair in before.windows(2).rev().take_while(|pair| pair[1].kind == Kind::Comment) {
        let gap = breaks(&pair[0], pair[1].span.range().start);
        if breaks(&pair[1], start) > 1 || gap == 0 {
            break;
        }
        start = pair[1].span.range().start;
        touches_task = gap == 1;
    }
    let in_task = before.iter().filter(|token| token.span.start >= task.span.start && token.span.end <= task.span.end);
    let after_prompt =
        in_task.filter(|token| token.kind != Kind::Comment).skip_while(|token| token.kind != Kind::Prompt);
    let solution: String = after_prompt.skip(2).map(|token| &text[token.span.range()]).collect();
    let comment = &text[start..own];
    let is_telling = |word: &str| ["solution", "solutions", "answer", "answers"].contains(&&*word.to_lowercase());
    let secret = if matches!(task.kind, TaskKind::Means(_)) { &solution } else { "run(" };
    let quotes_it = touches_task && comment.split_whitespace().collect::<String>().contains(secret);
    if quotes_it || comment.split(|next: char| !next.is_alphabetic()).any(is_telling) { own } else { start }
}

/// The names that the answer to a task may use.
pub fn vocabulary(model: &Model, kind: &TaskKind) -> Vec<String> {
    let top = model.block(BlockId::TOP);
    let is_connected = |wire: &&VarId| top.connections.iter().any(|found| found.0 == **wire);
    let variables: Vec<VarId> = match kind {
        TaskKind::Fixes { .. } => {
            let runs = top.components.iter().map(|&component| model.block(component).run);
            runs.chain(top.inputs.iter().filter(|wire| !is_connected(wire)).copied()).collect()
        }
        _ => [&top.inputs[..], &top.outputs, &top.hidden, &model.params].concat(),
    };
    variables.into_iter().map(|variable| model.store[variable].name.clone()).collect()
}

/// The same for two texts that differ only in layout, comments and prompts. Stored answers are filed under it, so it
/// never changes: it is FNV-1a of the other characters.
pub fn identity(text: &str) -> u64 {
    let (tokens, _) = tokenize(text, &altl::LEXICON);
    let mut spans: Vec<Span> = tokens
        .iter()
        .filter(|token| !matches!(token.kind, Kind::Comment | Kind::Prompt))
        .map(|token| token.span)
        .collect();
    spans.dedup();
    let bytes = spans.into_iter().flat_map(|span| text[span.range()].bytes());
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn public(text: &str) -> String {
        public_text(text, &Model::parse(text).unwrap())
    }

    #[test]
    fn neither_a_solution_nor_a_comment_beside_it_is_public() {
        let text = "// Ports.\ninput p: bool; // a port\n// Try G p.\ntask a \"A\" means G p; // G p\n\
                    task b \"B\" means F /* F p */ p;\n// F p\nguarantee g: p; /* or\nso */ task c \"C\" refutes g; -- end";
        assert_eq!(public(text), "// Ports.\ninput p: bool; // a port\nguarantee g: p;");
        assert_eq!(public("// G p\ntask a \"A\" means G p;"), "");
    }

    #[test]
    fn a_comment_above_a_declaration_is_public_although_a_task_comes_before_it() {
        for (between, kept) in [
            ("\n// At first.\n", "// At first.\n"),
            (" // secret\n// secret\n\n// One.\n// Two.\n", "// One.\n// Two.\n"),
            ("\n// secret\n\n", ""),
            ("\n// Solution: never q.\n", ""),
            ("\n\n// The answer to a is never q.\n", ""),
        ] {
            let text = format!("task a \"A\" means G p;{between}assume p; // and q\n// secret\ntask b \"B\" means p;");
            assert_eq!(public(&text), format!("{kept}assume p; // and q"));
        }
    }

    #[test]
    fn a_task_is_known_for_one_however_its_line_is_broken() {
        let lines = ["task \"A\" means G p;", "task a means G p;", "task a b \"A\" means p", "tsk a \"A\" means p;"];
        let more = ["p; Task a \"A means G p;", "task a: \"A\" is G p;", "task a\"A\"means p", "task U 'A' means p"];
        lines.iter().chain(&more).for_each(|text| assert!(altl::seems_to_set_a_task(text), "{text}"));
        for text in
            ["task -> F (done", "task U (done", "input task: bool; G (task", "// \"G\" means always; task one\nG (p"]
        {
            assert!(!altl::seems_to_set_a_task(text), "{text}");
        }
    }

    #[test]
    fn stored_answers_outlast_a_new_prompt_or_layout_and_no_other_change() {
        let text = "input p: bool; task a \"Always.\" means G p;";
        assert_eq!(identity(text), 13_571_530_072_933_918_308);
        assert_eq!(identity(text), identity("// Week 1\r\ninput p : bool;\r\ntask a “For ever.”\n  means G p;"));
        assert_ne!(identity(text), identity(&text.replace("G p", "F p")));
    }
}
