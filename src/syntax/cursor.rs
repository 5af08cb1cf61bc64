//! The cursor over tokens that the parser of every language moves.

use std::rc::Rc;

use super::ast::Name;
use super::token::{Kind, Token};
use super::{Code, Diagnostic, Fix, Form, Help, OPENING_QUOTES, Span, closest, normalized, record, shortened};

/// A failure whose diagnostic is already recorded.
pub struct Reported;
pub type Parsed<T> = Result<T, Reported>;

/// `Tree` is what has been read so far. Each language adds its grammar as methods for its own.
pub struct Cursor<'a, Tree> {
    pub text: &'a str,
    /// Without the comments.
    pub tokens: Vec<Token>,
    pub position: usize,
    pub tree: Tree,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a, Tree> Cursor<'a, Tree> {
    pub fn new(text: &'a str, mut tokens: Vec<Token>, diagnostics: Vec<Diagnostic>, tree: Tree) -> Self {
        tokens.retain(|token| token.kind != Kind::Comment);
        Self { text, tokens, position: 0, tree, diagnostics }
    }

    pub fn peek(&self, ahead: usize) -> &Kind {
        self.tokens.get(self.position + ahead).map_or(&Kind::End, |token| &token.kind)
    }

    pub fn previous(&self) -> &Kind {
        self.position.checked_sub(1).map_or(&Kind::End, |index| &self.tokens[index].kind)
    }

    pub fn is_word(&self, ahead: usize, word: &str) -> bool {
        matches!(self.peek(ahead), Kind::Name(name) if **name == *word) && !self.is_quoted(ahead)
    }

    /// A name in quotes is never a keyword or an operator.
    pub fn is_quoted(&self, ahead: usize) -> bool {
        self.spelling(ahead).starts_with(OPENING_QUOTES)
    }

    pub fn spelling(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.position + ahead).map_or("", |token| &self.text[token.span.range()])
    }

    /// A name, or a letter such as `R`, which is an operator only between two formulas.
    pub fn possible_name(&self, ahead: usize) -> Option<Rc<str>> {
        match self.peek(ahead) {
            Kind::Name(name) => Some(name.clone()),
            Kind::Binary(_) => {
                let letter = normalized(self.spelling(ahead).into(), Form::Compatible);
                (letter.len() == 1).then(|| letter.into())
            }
            _ => None,
        }
    }

    pub fn semicolon_follows(&self) -> bool {
        self.tokens[self.position..].iter().any(|token| token.kind == Kind::Mark(';'))
    }

    pub fn span(&self) -> Span {
        self.tokens[self.position].span
    }

    pub fn previous_span(&self) -> Span {
        self.tokens[self.position.saturating_sub(1)].span
    }

    pub fn starts_line(&self) -> bool {
        self.starts_line_at(0)
    }

    pub fn starts_line_at(&self, ahead: usize) -> bool {
        let index = self.position + ahead;
        let Some([before, token]) = index.checked_sub(1).and_then(|before| self.tokens.get(before..=index)) else {
            return false;
        };
        let gap = self.text.get(before.span.range().end..token.span.range().start);
        gap.is_some_and(|gap| gap.contains(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']))
    }

    /// The text of a span, shortened to fit in a message.
    pub fn quote(&self, span: Span) -> String {
        shortened(&self.text[span.range()])
    }

    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn eat(&mut self, mark: char) -> bool {
        self.eat_kind(&Kind::Mark(mark))
    }

    pub fn eat_kind(&mut self, kind: &Kind) -> bool {
        let found = self.peek(0) == kind;
        self.position += usize::from(found);
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.is_word(0, word);
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, kind: &Kind, wanted: &str, help: &str) -> Parsed<()> {
        if self.eat_kind(kind) { Ok(()) } else { Err(self.unexpected(wanted, help)) }
    }

    pub fn name(&mut self, help: &str) -> Parsed<Name> {
        if let Some(text) = self.possible_name(0) {
            return Ok(Name::new(text, self.advance()));
        }
        let word = self.quote(self.span());
        if word.starts_with(char::is_alphabetic) {
            let error = Diagnostic::error(
                Code::Syntax,
                self.span(),
                format!("`{word}` is part of the logic and cannot be a name"),
            );
            return Err(self.report(error.with_help(format!("choose another name, such as `{word}1`"))));
        }
        Err(self.unexpected("a name", help))
    }

    /// One item, or several with commas between them.
    /// Something that must be all of the text.
    pub fn alone<T>(&mut self, read: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let found = read(self)?;
        self.eat(';');
        if *self.peek(0) == Kind::End { Ok(found) } else { Err(self.unexpected("nothing more", "write one formula")) }
    }

    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(',') {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn names(&mut self, help: &str) -> Parsed<Vec<Name>> {
        self.list(|cursor| cursor.name(help))
    }

    /// `c.k, d.g`: components, each with one of its promises. `if_too_long` is the help for `c.d.k`.
    pub fn used_promises(
        &mut self,
        name: fn(&mut Self, &str) -> Parsed<Name>,
        help: &str,
        if_too_long: &str,
    ) -> Parsed<Vec<(Name, Name)>> {
        let used = self.list(|cursor| {
            let component = name(cursor, help)?;
            cursor.expect(&Kind::Mark('.'), "`.`", help)?;
            Ok((component, name(cursor, help)?))
        })?;
        if *self.peek(0) == Kind::Mark('.') {
            return Err(self.refuse(Code::Syntax, self.span(), "this path is too long", if_too_long));
        }
        Ok(used)
    }

    /// Reports a `;` that is missing after the previous token.
    pub fn missing_semicolon(&mut self) {
        let end = self.previous_span().after();
        let error = Diagnostic::error(Code::Syntax, end, "missing `;`").with_help("add `;` to end the declaration");
        self.report(error.with_fixes([Fix::new("Add `;`", [(end, ";")])]));
    }

    pub fn refuse(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<Help>) -> Reported {
        self.report(Diagnostic::error(code, span, message).with_help(help))
    }

    pub fn unexpected(&mut self, wanted: &str, help: &str) -> Reported {
        self.unexpected_with_fixes(wanted, help, vec![])
    }

    /// For a word that may be a misspelt keyword.
    pub fn unexpected_word<'k>(
        &mut self,
        wanted: &str,
        help: &str,
        keywords: impl IntoIterator<Item = &'k str>,
    ) -> Reported {
        match closest(self.spelling(0), keywords).filter(|&near| near != self.spelling(0)) {
            Some(near) => self.unexpected_with_fixes(
                wanted,
                &format!("did you mean `{near}`?"),
                vec![Fix::write(self.span(), near)],
            ),
            None => self.unexpected(wanted, help),
        }
    }

    pub fn unexpected_with_fixes(&mut self, wanted: &str, help: &str, fixes: Vec<Fix>) -> Reported {
        let found = match self.peek(0) {
            Kind::Invalid => return Reported,
            Kind::End => "the end of the text".into(),
            _ => format!("`{}`", self.quote(self.span())),
        };
        let error = Diagnostic::error(Code::Syntax, self.span(), format!("expected {wanted}, found {found}"));
        self.report(error.with_help(help).with_fixes(fixes))
    }

    /// A doubtful comment just before a syntax error is its likely cause, so the fix for that comes first.
    pub fn report(&mut self, mut diagnostic: Diagnostic) -> Reported {
        let end = if *self.peek(0) == Kind::End { self.text.len() as u32 } else { self.span().start };
        let gap = Span { start: self.previous_span().end.min(end), end };
        let is_cause = |found: &&Diagnostic| found.code == Code::DoubtfulReading && gap.contains(found.span);
        if let Some(cause) = self.diagnostics.iter().find(is_cause).filter(|_| diagnostic.is_error()) {
            diagnostic.help = Some(format!("{}: {}", cause.message, cause.help().unwrap_or_default()));
            diagnostic.fixes.splice(..0, cause.fixes.clone());
        }
        record(&mut self.diagnostics, diagnostic);
        Reported
    }
}
