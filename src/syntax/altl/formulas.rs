//! Formulas on their own: bare, one to a line, or in the wrapping of SMV or Spin.

use super::words::{AltlParser, CONTEXTUAL_KEYWORDS, KEYWORDS};
use crate::logic::{Connective, Unary};
use crate::syntax::ast::{Declaration, Expression, Item};
use crate::syntax::cursor::{Parsed, Reported};
use crate::syntax::token::Kind;
use crate::syntax::{Code, Diagnostic, Fix, Span, closest, record};

/// Our keyword for one of NuSMV, OCRA or PRISM.
fn foreign_keyword(word: &str) -> Option<&'static str> {
    match &*word.to_lowercase() {
        "ltlspec" | "spec" | "property" | "assert" => Some("guarantee"),
        "module" => Some("component"),
        "ivar" | "in" => Some("input"),
        "frozenvar" | "parameter" => Some("param"),
        "fairness" | "justice" => Some("fair"),
        _ => None,
    }
}

impl AltlParser<'_> {
    pub fn formula(&mut self, at_top_level: bool) -> Parsed<Declaration> {
        if at_top_level && self.starts_spin_claim() {
            return self.spin_claim();
        }
        if at_top_level && self.starts_smv_specification() {
            return self.smv_specification();
        }
        self.refuse_misspelt_keyword()?;
        let formula = self.expression()?;
        if !self.ends_formula() {
            if matches!(formula.items[..], [(Item::Name(_), _)]) && !self.is_foreign_infix() && self.semicolon_follows()
            {
                let keywords = [&KEYWORDS[..], &CONTEXTUAL_KEYWORDS[..2]].concat().join(", ");
                return Err(self.unexpected("an operator", &format!("a declaration starts with one of: {keywords}")));
            }
            return Err(self.missing_operator("an operator"));
        }
        self.warn_of_quotes_around(&formula);
        Ok(Declaration::Formula(None, formula))
    }

    /// Takes the `;`, if there is one.
    fn ends_formula(&mut self) -> bool {
        let starts_another = self.starts_line() && self.is_operand(0) && !self.is_foreign_infix();
        self.eat(';')
            || starts_another
            || matches!(self.peek(0), Kind::End | Kind::Mark('}'))
            || self.is_keyword(0)
            || self.starts_smv_specification()
    }

    /// Bare formulas end a text, and a model with components has at most one. Elsewhere a keyword is likely missing.
    pub fn refuse_stray_formulas(&mut self) {
        let has_components = self.tree.bodies.len() > 1;
        for (index, body) in self.tree.bodies.iter().enumerate() {
            let formulas_at_end = body.iter().rev().take_while(|(found, _)| matches!(found, Declaration::Formula(..)));
            let allowed =
                if index > 0 { 0 } else { formulas_at_end.count().min(if has_components { 1 } else { usize::MAX }) };
            for (declaration, start) in &body[..body.len() - allowed] {
                let Declaration::Formula(_, formula) = declaration else { continue };
                if formula.span.start == start.start {
                    let error = Diagnostic::error(Code::Syntax, formula.span, "this formula needs a keyword before it");
                    let help =
                        "write `guarantee` or `schedule` first; a formula may stand alone only at the end of a file";
                    record(&mut self.diagnostics, error.with_help(help));
                }
            }
        }
    }

    fn refuse_misspelt_keyword(&mut self) -> Parsed<()> {
        let span = self.span();
        let is_applied = matches!(self.peek(1), Kind::Name(_) | Kind::Unary(_) | Kind::Not | Kind::Mark('('));
        if let Some(word) =
            self.bare_word(0).filter(|_| is_applied && !self.is_infix(1) && self.prefix_phrase().is_none())
        {
            if matches!(word, "SPEC" | "CTLSPEC") {
                return Err(self.refuse_ctl(self.position + 1, Some(span)));
            }
            let is_call = self.function().is_some()
                || matches!(word, "run" | "end" | "state") && *self.peek(1) == Kind::Mark('(');
            let near = || {
                let near = closest(word, KEYWORDS.into_iter().chain(CONTEXTUAL_KEYWORDS));
                near.filter(|&near| near != word && !self.starts_line_at(1) && self.semicolon_follows())
            };
            if let Some(keyword) = foreign_keyword(word).or_else(near).filter(|_| !is_call) {
                let error = Diagnostic::error(Code::Syntax, span, format!("`{word}` does not start a declaration"));
                let error = error.with_help(format!("did you mean `{keyword}`?"));
                return Err(self.report(error.with_fixes([Fix::write(span, keyword)])));
            }
        }
        if self.possible_name(0).is_some() && *self.peek(1) == Kind::Assign && self.is_operand(2) {
            return Err(self.refuse_named_formula());
        }
        if self.is_word(0, "contract") && *self.peek(1) == Kind::Mark('{') {
            return Err(self.refuse(Code::Syntax, span, "this contract has no name", "write `contract safe { … }`"));
        }
        if self.word_length() > 0
            && !matches!(self.peek(0), Kind::Unary(_))
            && matches!(self.peek(1), Kind::Mark(':' | ',' | '{'))
        {
            let help = "start it with a keyword, such as `input`, `output`, `component` or `guarantee`";
            return Err(self.unexpected("a declaration", help));
        }
        Ok(())
    }

    /// For `phi := G p`.
    fn refuse_named_formula(&mut self) -> Reported {
        let (name, sign) = (self.span(), self.tokens[self.position + 1].span);
        self.position += 2;
        let Ok(formula) = self.expression() else { return Reported };
        let end = if *self.peek(0) == Kind::Mark(';') { "" } else { ";" };
        let offers = [("guarantee ", ": "), ("define ", " = ")].map(|(keyword, mark)| {
            let between = Span { start: name.end, end: formula.span.start };
            let fix = Fix::new("", [(name.before(), keyword), (between, mark), (formula.span.after(), end)]);
            let text = format!("{keyword}{}{mark}{};", self.quote(name), self.quote(formula.span));
            (Fix { title: format!("Write `{text}`"), ..fix }, text)
        });
        let help =
            format!("to check it, write `{}`; to use the name in other formulas, `{}`", offers[0].1, offers[1].1);
        self.position -= 1;
        let error = Diagnostic::error(Code::Syntax, sign, "only a `step` assigns").with_help(help);
        self.report(error.with_fixes(offers.map(|(fix, _)| fix)))
    }

    /// A formula that was copied from a command line has its quotes around it.
    fn warn_of_quotes_around(&mut self, formula: &Expression) {
        if let [(Item::Name(name), span)] = &formula.items[..]
            && name.contains(|character: char| !character.is_alphanumeric() && character != '_')
        {
            let warning =
                Diagnostic::warning(Code::DoubtfulName, *span, format!("{} is read as one name", self.quote(*span)));
            let warning = warning.with_help("if it is a formula, remove the quotes");
            self.report(warning.with_fixes([Fix::new("Remove the quotes", [(*span, &**name)])]));
        }
    }

    fn starts_smv_specification(&self) -> bool {
        self.is_word(0, "LTLSPEC") && self.is_operand(1)
    }

    /// `LTLSPEC φ` or `LTLSPEC NAME safe := φ`.
    fn smv_specification(&mut self) -> Parsed<Declaration> {
        let help = "write `LTLSPEC NAME safe := G p`";
        self.advance();
        let mut name = None;
        if *self.peek(2) == Kind::Assign && self.eat_word("NAME") {
            name = Some(self.word(help)?);
            self.advance();
        }
        let formula = self.expression()?;
        if self.ends_formula() {
            Ok(Declaration::Formula(name, formula))
        } else {
            Err(self.missing_operator("an operator"))
        }
    }

    fn starts_spin_claim(&self) -> bool {
        let is_brace = |ahead| *self.peek(ahead) == Kind::Mark('{');
        self.is_word(0, "ltl") && (is_brace(1) || self.possible_name(1).is_some() && is_brace(2))
    }

    /// `ltl safe { φ }`, with or without the name.
    fn spin_claim(&mut self) -> Parsed<Declaration> {
        self.advance();
        let name = (*self.peek(0) != Kind::Mark('{')).then(|| self.any_word());
        self.advance();
        let formula = self.expression()?;
        self.eat(';');
        if !self.eat('}') {
            return Err(self.missing_operator("an operator or `}`"));
        }
        if let Some(span) = grouped_otherwise_by_spin(&formula) {
            let warning = Diagnostic::warning(Code::DoubtfulReading, span, "Spin groups this differently");
            let help = "here `[] a U b` is `([] a) U b`, and `a -> b -> c` is `a -> (b -> c)`; add brackets to be sure";
            self.report(warning.with_help(help));
        }
        Ok(Declaration::Formula(name, formula))
    }
}

/// Spin binds `U` tighter than `[]` and `<>`, and groups `->` to the left.
fn grouped_otherwise_by_spin(formula: &Expression) -> Option<Span> {
    let mut operands: Vec<&(Item, Span)> = vec![];
    for node @ (item, span) in &formula.items {
        let given = operands.split_off(operands.len() - item.arity());
        // An item's span leaves out its own brackets, and takes in those of its operands.
        let differs = match (item, &given[..]) {
            (Item::Binary(_), [(Item::Unary(Unary::Always | Unary::Eventually), left), _]) => left.start == span.start,
            (Item::Connect(Connective::Implies), [_, (Item::Connect(Connective::Implies), right)]) => {
                right.end == span.end
            }
            _ => false,
        };
        if differs {
            return Some(*span);
        }
        operands.push(node);
    }
    None
}
