//! Warnings for a text that has a meaning, but probably not the one that was meant: `Fgrant`, `light == RED`.

use indexmap::{IndexMap, IndexSet};

use super::reader::Reader;
use super::typing::{declaring, with_operators_apart};
use crate::collections::{Map, Set};
use crate::logic::{BlockId, VarId};
use crate::syntax::altl::{raised_power, reserved, spelt};
use crate::syntax::{Code, Diagnostic, Fix, Form, OPENING_QUOTES, Span, normalized, shortened};

/// A person chooses among a few readings at most.
const MOST_SPLITS: usize = 3;
const MOST_NAMED: usize = 5;
const BARS: [char; 2] = ['\u{304}', '\u{305}'];

/// `FGrant` as `F G rant` and as `F Grant`, or `pUq` as `p U q`. `None` for a name that looks like neither.
fn as_operators(name: &str) -> Option<Vec<String>> {
    let is_letter = |letter: char| letter.is_alphabetic() && reserved(&letter.to_string()).is_none() && letter != 'M';
    if let [a, operator, b] = name.chars().take(4).collect::<Vec<_>>()[..]
        && "UWRSTVM".contains(operator)
        && is_letter(a)
        && is_letter(b)
    {
        return Some(vec![format!("{a} {operator} {b}")]);
    }
    if let Some((power, operand)) = raised_power(name) {
        return Some(Vec::from_iter((!operand.is_empty()).then(|| format!("{power} {operand}"))));
    }
    let operators = name.chars().take_while(|letter| "XFG".contains(*letter)).count();
    let is_operand = |rest: &str| reserved(rest).is_none() || ["true", "false"].contains(&rest);
    let split = |count: usize| is_operand(&name[count..]).then(|| with_operators_apart(name, count));
    let is_joined = operators > 0
        && (name[operators..].starts_with(char::is_lowercase) || name[operators..].parse().is_ok_and(is_letter));
    let most = if name[operators..].starts_with(char::is_lowercase) { MOST_SPLITS } else { 1 };
    is_joined.then(|| (1..=operators).rev().take(most).filter_map(split).collect())
}

/// `GP` as `G P`, `Hp` as `H p` or `reqUack` as `req U ack`. Many names look so, and only a text that also uses the
/// operand by itself gives cause for doubt.
fn around_known_name(name: &str, is_known: impl Fn(&str) -> bool) -> Option<Vec<String>> {
    let prefixes = name.chars().take_while(|letter| "XFGYZOH".contains(*letter)).take(MOST_SPLITS).count();
    if let Some(count) = (1..=prefixes).find(|&count| is_known(&name[count..])) {
        return Some(vec![with_operators_apart(name, count)]);
    }
    let is_operand = |side: &str| side.starts_with(char::is_alphabetic) && !side.contains(char::is_uppercase);
    name.match_indices(['U', 'W', 'R', 'S']).take(1).find_map(|(at, operator)| {
        let sides = [&name[..at], &name[at + 1..]];
        let is_split = sides.into_iter().all(&is_known)
            || operator == "U" && sides.into_iter().all(is_operand) && is_known(sides[1]);
        is_split.then(|| vec![format!("{} {operator} {}", sides[0], sides[1])])
    })
}

/// The name under a bar. A macron in a longer word is its spelling, as in Latvian.
fn under_bar(name: &str) -> Option<String> {
    let parts = normalized(name.into(), Form::Decomposed);
    let plain = parts.replace(BARS, "");
    let letters = plain.chars().filter(|letter| letter.is_alphabetic()).count();
    let is_barred = parts.contains(BARS[1]) || parts.contains(BARS[0]) && parts.matches(BARS).count() >= letters;
    is_barred.then(|| normalized(plain, Form::Composed))
}

fn listed<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let rest = if names.len() > MOST_NAMED { ", …" } else { "" };
    names.take(MOST_NAMED).map(|name| format!("`{}`", shortened(name))).collect::<Vec<_>>().join(", ") + rest
}

impl Reader<'_> {
    /// The warnings about the names that a formula file does not declare.
    pub fn doubts_about_names(&self, most: usize) -> Vec<Diagnostic> {
        if self.implicit.uses.is_empty() {
            return vec![];
        }
        let symbols = self.enumerations.symbols().map(|(code, _)| self.store.symbol_name(code));
        let mut first_spelling: Map<String, &str> = Map::default();
        for name in symbols.chain(self.scopes[BlockId::TOP.0].names.keys().map(|name| &**name)) {
            first_spelling.entry(name.to_lowercase()).or_insert(name);
        }
        // Beside `P`, `Q` and `S`, the name `T` is one more of them.
        let is_other_capital = |name: &str| name != "T" && name.parse().is_ok_and(char::is_uppercase);
        let has_other_capitals =
            self.implicit.uses.keys().any(|&variable| is_other_capital(&self.store[variable].name));
        let of_one_name = self.implicit.uses.iter().filter_map(|(&variable, uses)| {
            let name = &self.store[variable].name;
            let other = first_spelling.get(&name.to_lowercase()).filter(|other| *other != name);
            let is_quoted = uses.iter().all(|span| self.text[span.range()].starts_with(OPENING_QUOTES));
            let is_known = |part: &str| self.scopes[BlockId::TOP.0].names.contains_key(part);
            let splits = as_operators(name).or_else(|| around_known_name(name, is_known));
            let (message, help, offers) = match (under_bar(name), splits, other) {
                _ if is_quoted => return None,
                _ if name == "tt" || name == "ff" || name == "T" && !has_other_capitals => {
                    ("is read as a name".into(), "for the constant", vec![(name != "ff").to_string()])
                }
                (Some(plain), ..) => (
                    format!("is a name of its own, and not the negation of `{}`", shortened(&plain)),
                    "for that",
                    vec![format!("!{plain}")],
                ),
                (_, Some(splits), _) => ("is read as one name".into(), "for the operators", splits),
                (.., Some(other)) => (
                    format!("and `{}` differ only in case, and are two names", shortened(other)),
                    "if they are one",
                    vec![spelt(other)],
                ),
                _ => return None,
            };
            let written: Vec<String> = offers.iter().map(|offer| format!("`{}`", shortened(offer))).collect();
            let help =
                if offers.is_empty() { String::new() } else { format!("{help}, write {}; ", written.join(" or ")) };
            let fixes = offers.iter().map(|offer| Fix::write_at_all(uses, offer));
            let warning = Diagnostic::warning(Code::DoubtfulName, uses[0], format!("`{}` {message}", shortened(name)))
                .with_help(help + "to keep the name, declare it")
                .with_fixes(fixes.chain([self.declaring_all([variable], "bool")]));
            Some(Diagnostic { related: uses.clone(), ..warning })
        });
        let compared = self.compared_names().into_iter();
        of_one_name
            .chain(compared.map(|(subject, group)| self.doubt_about_comparisons(subject, &group)))
            .take(most)
            .collect()
    }

    /// Each comparison under the name that is likelier the variable, with the other name.
    fn compared_names(&self) -> IndexMap<VarId, Vec<(VarId, Span)>> {
        let mut counts: Map<VarId, usize> = Map::default();
        self.implicit
            .comparisons
            .iter()
            .flat_map(|(both, _)| both)
            .for_each(|&name| *counts.entry(name).or_default() += 1);
        let rank = |name: VarId| (self.store[name].name.contains(char::is_lowercase), counts[&name]);
        let mut groups: IndexMap<VarId, Vec<(VarId, Span)>> = IndexMap::new();
        for &([left, right], span) in &self.implicit.comparisons {
            let (subject, other) = if rank(right) > rank(left) { (right, left) } else { (left, right) };
            groups.entry(subject).or_default().push((other, span));
        }
        groups
    }

    fn doubt_about_comparisons(&self, subject: VarId, comparisons: &[(VarId, Span)]) -> Diagnostic {
        let all: IndexSet<VarId> = [subject].into_iter().chain(comparisons.iter().map(|&(other, _)| other)).collect();
        let undeclared: Vec<VarId> = all.iter().copied().filter(|name| self.implicit.uses.contains_key(name)).collect();
        let places: Set<Span> = comparisons.iter().map(|&(_, span)| span).collect();
        let uses: usize = undeclared.iter().map(|name| self.implicit.uses[name].len()).sum();
        let mut fixes = vec![];
        // Another type fits only names that are used for nothing else.
        if undeclared.len() == all.len() && uses <= 2 * places.len() {
            let mut values: Vec<String> = undeclared[1..].iter().map(|&name| spelt(&self.store[name].name)).collect();
            // With one value, the comparison could not fail.
            values.extend(
                (values.len() == 1)
                    .then(|| format!("not_{}", values[0].replace(|letter: char| !letter.is_alphanumeric(), ""))),
            );
            fixes.extend(
                (!values.is_empty()).then(|| self.declaring_all([subject], &format!("{{{}}}", values.join(", ")))),
            );
            fixes.push(self.declaring_all(undeclared.iter().copied(), "0..3"));
        }
        fixes.push(self.declaring_all(undeclared.iter().copied(), "bool"));
        let names = listed(undeclared.iter().map(|&name| self.store[name].name.as_str()));
        let message = match undeclared.len() {
            1 => format!("{names} is not declared, so it is compared as a Boolean"),
            _ => format!("{names} are not declared, so they are compared as Booleans"),
        };
        let help = format!("give a type, as in `{}`", shortened(fixes[0].edits[0].1.trim_end()));
        let warning =
            Diagnostic::warning(Code::DoubtfulName, comparisons[0].1, message).with_help(help).with_fixes(fixes);
        Diagnostic { related: comparisons.iter().map(|&(_, span)| span).collect(), ..warning }
    }

    fn declaring_all(&self, variables: impl IntoIterator<Item = VarId>, ty: &str) -> Fix {
        let names: Vec<String> = variables.into_iter().map(|variable| spelt(&self.store[variable].name)).collect();
        declaring(self.file, self.text, &format!("output {}: {ty};", names.join(", ")))
    }
}
