//! Which declaration each comment of the original belongs to.

use indexmap::IndexMap;

use crate::collections::CompactSort;
use crate::syntax::Span;
use crate::syntax::ast::{Declaration, File};

/// The line breaks that the lexer knows. Each would end a comment of ours.
const LINE_BREAKS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

pub struct Comments<'a> {
    /// By where the declaration, or the component type, starts.
    lines: IndexMap<u32, Vec<&'a str>>,
}

/// Where the last thing that a declaration holds ends.
fn end_of(declaration: &Declaration) -> Option<Span> {
    Some(match declaration {
        Declaration::Variables(_, names, _, _) => names.last()?.span,
        Declaration::Component(name, _) => name.span,
        Declaration::Contract(contract) => contract.guarantees.last()?.span,
        Declaration::Define(_, value) | Declaration::Constraint(_, value) | Declaration::Connect(_, Some(value)) => {
            value.span
        }
        Declaration::Claim(_, _, value) | Declaration::Fair { goal: value, .. } => value.span,
        _ => return None,
    })
}

impl<'a> Comments<'a> {
    /// A comment inside a declaration, or on its last line, goes with it. Any other goes with the next.
    pub fn new(text: &'a str, file: &File) -> Self {
        let declarations =
            file.bodies.iter().flatten().filter_map(|(declaration, keyword)| Some(keyword.to(end_of(declaration)?)));
        let types = file.extents.iter().map(|extent| Span { end: extent.start, ..*extent });
        let mut places: Vec<Span> = declarations.chain(types).collect();
        places.compact_sort();
        let mut lines: IndexMap<u32, Vec<&str>> = IndexMap::new();
        for comment in &file.comments {
            let next = places.partition_point(|place| place.start < comment.start);
            let is_on_it = |place: &&Span| {
                text.get(place.range().end..comment.range().start).is_none_or(|gap| !gap.contains(LINE_BREAKS))
            };
            let place = places[..next].last().filter(is_on_it).or(places.get(next));
            let words = &text[comment.range()];
            let words = words.strip_prefix("/--").and_then(|inside| inside.strip_suffix("--/")).unwrap_or(words);
            let own = words.split(LINE_BREAKS).map(|line| line.trim().trim_start_matches(['-', '/']).trim());
            lines
                .entry(place.map_or(u32::MAX, |place| place.start))
                .or_default()
                .extend(own.filter(|line| !line.is_empty()));
        }
        Self { lines }
    }

    pub fn has(&self, place: Span) -> bool {
        self.lines.get(&place.start).is_some_and(|lines| !lines.is_empty())
    }

    /// Of a type with several instances, only the first gets them.
    pub fn take(&mut self, place: Span) -> Vec<&'a str> {
        self.lines.get_mut(&place.start).map(std::mem::take).unwrap_or_default()
    }

    pub fn rest(&mut self) -> Vec<&'a str> {
        self.lines.drain(..).flat_map(|(_, lines)| lines).collect()
    }
}
