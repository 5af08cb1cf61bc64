//! The prompt of a task: the one place where quotes hold prose, and not a name.

use super::operator_words::infix_word;
use super::words::reserved;
use crate::syntax::characters::is_in_name;
use crate::syntax::lexer::Lexer;
use crate::syntax::token::Kind;

/// The words that follow a prompt.
pub const TASK_KINDS: [&str; 3] = ["means", "fixes", "refutes"];

/// The length of the prompt that this quote opens, if it does open one.
pub fn length(lexer: &Lexer, start: usize) -> Option<usize> {
    let is_task = |kind: &Kind| matches!(kind, Kind::Name(word) if &**word == "task");
    // A name such as `GF` is two tokens.
    lexer.tokens.iter().rev().skip(1).take(2).find(|token| is_task(&token.kind))?;
    let rest = &lexer.characters[start..];
    let closes = |character| character == '"' || rest[0] != '"' && ['“', '”'].contains(&character);
    let mut length = 1;
    while !closes(*rest.get(length)?) {
        length += if rest[length] == '\\' { 2 } else { 1 };
    }
    let (gap, kind, after_kind) = next_word(&rest[length + 1..]);
    let (second_gap, operand, after_operand) = next_word(after_kind);
    // `task until "p"` is a formula too, and so is `means` on the line after it, unless an operand follows that.
    let is_operand = match reserved(&operand) {
        _ if operand.is_empty() => after_operand.first().is_some_and(|first| "!(¬□◇\\".contains(*first)),
        Some(found) => found.starts_operand(),
        None => infix_word(&operand).is_none(),
    };
    let line = lexer.characters[..start].rsplit(|&character| character == '\n').next()?;
    let (_, first, after_first) = next_word(line);
    let name = next_word(after_first).1;
    let is_plainly_named =
        first == "task" && !name.is_empty() && reserved(&name).is_none() && infix_word(&name).is_none();
    let could_be_formulas = !is_plainly_named && gap.contains(&'\n') && (second_gap.contains(&'\n') || !is_operand);
    (TASK_KINDS.contains(&&*kind) && !could_be_formulas).then_some(length + 1)
}

/// The length of the white space and comments that these characters start with.
fn gap_length(characters: &[char]) -> usize {
    let mut length = 0;
    loop {
        length += match &characters[length..] {
            [first, ..] if first.is_whitespace() => 1,
            ['-', '-', '>', ..] => return length,
            rest @ (['/', '/', ..] | ['-', '-', ..]) => rest.iter().take_while(|&&next| next != '\n').count(),
            ['/', '*', rest @ ..] => {
                2 + rest.windows(2).position(|pair| pair == ['*', '/']).map_or(rest.len(), |at| at + 2)
            }
            _ => return length,
        };
    }
}

/// The gap that these characters start with, the word after it, and the rest.
fn next_word(characters: &[char]) -> (&[char], String, &[char]) {
    let (gap, rest) = characters.split_at(gap_length(characters));
    let (word, rest) = rest.split_at(rest.iter().take_while(|&&next| is_in_name(next)).count());
    (gap, word.iter().collect(), rest)
}

/// For a text that cannot be read. It errs toward yes, since the error may be in the very line of the task.
#[cfg(any(test, feature = "web"))]
pub fn seems_to_set_a_task(text: &str) -> bool {
    const QUOTES: [char; 3] = ['"', '“', '”'];
    let first_word = |rest: &str| rest.trim_start().chars().take_while(|&next| is_in_name(next)).collect::<String>();
    let starts_task = |line: &str| {
        let line = line.trim_start();
        let rest = &line[first_word(line).len()..];
        let name = first_word(rest);
        let is_named =
            !name.is_empty() && !matches!(reserved(&name), Some(Kind::Binary(_))) && infix_word(&name).is_none();
        let has_kind = line.split(|next| !is_in_name(next)).any(|word| TASK_KINDS.contains(&word));
        first_word(line).eq_ignore_ascii_case("task") && (is_named || has_kind || rest.trim_start().starts_with(QUOTES))
    };
    let code = text.lines().filter_map(|line| line.split("//").next()?.split("--").next());
    let text = code.collect::<Vec<_>>().join("\n");
    text.split(['\n', ';', '}']).any(starts_task)
        || text.split(QUOTES).skip(1).any(|rest| TASK_KINDS.contains(&&*first_word(rest)))
}

/// A prompt as a student reads it: without its quotes, and on one line.
pub fn text(written: &str) -> String {
    let mut inner = written.chars();
    inner.next();
    inner.next_back();
    inner.as_str().replace("\\\"", "\"").split_whitespace().collect::<Vec<_>>().join(" ")
}
