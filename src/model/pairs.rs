//! Two formulas to compare, as one model. Each is parsed apart, and a declaration in either holds for both.

use super::Model;
use super::passes::{Origin, read_tree};
use crate::syntax::ast::{Body, Declaration, Name, TypeExpression, VariableKind};
use crate::syntax::{Code, Diagnostic, Span, altl};

impl Model {
    /// The formulas lie before and after `split`, and get the names `first` and `second`.
    pub(crate) fn of_pair(text: &str, split: usize) -> Result<Self, Vec<Diagnostic>> {
        let (mut file, mut diagnostics) = altl::parse(&text[..split]);
        let (mut other, more) = altl::parse(&(" ".repeat(split) + &text[split..]));
        diagnostics.extend(more);
        let parts =
            [("first", &mut file, Span::new(0, split - 1)), ("second", &mut other, Span::new(split, text.len()))];
        let has_errors = diagnostics.iter().any(Diagnostic::is_error);
        for (name, part, span) in parts.into_iter().filter(|_| !has_errors) {
            let is_claim = |(found, _): &(Declaration, Span)| {
                matches!(found, Declaration::Formula(..) | Declaration::Guarantee(..) | Declaration::Contract(_))
            };
            let is_plain = part.bodies.len() == 1 && part.bodies[0].iter().filter(|found| is_claim(found)).count() == 1;
            match part.bodies[0].last_mut() {
                Some((Declaration::Formula(label, _), start)) if is_plain => *label = Some(Name::new(name, *start)),
                _ => diagnostics.push(
                    Diagnostic::error(Code::Syntax, span, format!("the {name} text is not one formula"))
                        .with_help("give a formula on its own; declarations may come before it"),
                ),
            }
        }
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(diagnostics);
        }
        let added = without_repeats(text, &file.bodies[0], other.bodies.swap_remove(0));
        file.bodies[0].extend(added);
        file.quoted.extend(other.quoted);
        let analysis = read_tree(text, &file, diagnostics, Origin::Typed, |_| vec![]);
        analysis.model.ok_or(analysis.diagnostics)
    }
}

/// Leaves out what the first body declares in the same words. Any other clash is reported as in one text.
fn without_repeats(text: &str, first: &Body, mut second: Body) -> Body {
    let words = |span: Span| text[span.range()].split_whitespace().collect::<String>();
    let is_declared = |kind: VariableKind, name: &Name, ty: &TypeExpression| {
        first.iter().any(|(known, _)| {
            matches!(known, Declaration::Variables(known_kind, names, known_type, _) if *known_kind == kind
                && known_type.is_written_as(ty)
                && names.iter().any(|known| words(known.span) == words(name.span)))
        })
    };
    second.retain_mut(|(declaration, _)| {
        if let Declaration::Variables(kind, names, ty, initial) = declaration
            && initial.is_empty()
        {
            names.retain(|name| !is_declared(*kind, name, ty));
            return !names.is_empty();
        }
        !first.iter().any(|(known, _)| match (known, &*declaration) {
            (Declaration::Type(a, of_a), Declaration::Type(b, of_b)) => a.text == b.text && of_a.is_written_as(of_b),
            (Declaration::Const(a, of_a), Declaration::Const(b, of_b))
            | (Declaration::Define(a, of_a), Declaration::Define(b, of_b)) => {
                a.text == b.text && words(of_a.span) == words(of_b.span)
            }
            _ => false,
        })
    });
    second
}
