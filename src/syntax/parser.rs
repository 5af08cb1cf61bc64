//! The token cursor, and the block structure of a file. After an error it skips to the next declaration, so that one
//! run reports several mistakes.

use super::ast::{Declaration, File, Name};
use super::declarations::KEYWORDS;
use super::lexer::{Kind, Token, tokenize};
use super::{Diagnostic, Span, limits, record, shortened};

/// A failure whose diagnostic is already recorded.
pub struct Reported;
pub type Parsed<T> = Result<T, Reported>;

pub struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    position: usize,
    pub file: File,
    pub diagnostics: Vec<Diagnostic>,
}

/// The tree of everything that could be read. It is the whole file unless a diagnostic is an error.
pub fn parse(text: &str) -> (File, Vec<Diagnostic>) {
    let file = File { bodies: vec![vec![]], extents: vec![Span::new(0, text.len())], ..File::default() };
    if text.len() > limits::TEXT_BYTES {
        return (file, vec![limits::too_much_text()]);
    }
    let (mut tokens, diagnostics) = tokenize(text);
    tokens.retain(|token| token.kind != Kind::Comment);
    let mut parser = Parser { text, tokens, position: 0, file, diagnostics };
    parser.blocks();
    (parser.file, parser.diagnostics)
}

impl Parser<'_> {
    fn blocks(&mut self) {
        const ENOUGH_ERRORS: usize = 50;
        let mut open: Vec<(usize, Span)> = Vec::new();
        let (mut errors, mut components) = (0, 0);
        while *self.peek(0) != Kind::End && errors < ENOUGH_ERRORS {
            let (start, span) = (self.position, self.span());
            if self.eat(';') {
                continue;
            }
            if self.eat('}') {
                if let Some((body, _)) = open.pop() {
                    self.file.extents[body].end = span.end;
                } else {
                    self.report(Diagnostic::error(span, "this `}` closes nothing").with_help("remove it"));
                    errors += 1;
                }
                continue;
            }
            let body = open.last().map_or(0, |&(body, _)| body);
            let Ok(declaration) = self.declaration(open.is_empty()) else {
                errors += 1;
                let opens_block = self.skip_declaration(start);
                self.note_unread(start);
                if opens_block {
                    open.push((self.new_body(), span));
                }
                continue;
            };
            if let Declaration::Component(name, _) | Declaration::Copy { name, .. } = &declaration {
                components += 1;
                if components > limits::COMPONENTS {
                    self.diagnostics.push(limits::too_many_components(name.span));
                    self.file.is_misshapen = true;
                    return;
                }
            }
            if let Declaration::Component(name, inner) = &declaration {
                open.push((*inner, span.to(name.span)));
            }
            self.file.bodies[body].push((declaration, span));
        }
        self.file.is_misshapen = !open.is_empty() || errors >= ENOUGH_ERRORS;
        if let Some(&(_, span)) = open.last().filter(|_| errors < ENOUGH_ERRORS) {
            let error = Diagnostic::error(span, "this component is never closed");
            self.report(error.with_help("add `}` after its last declaration"));
        }
    }

    pub fn new_body(&mut self) -> usize {
        self.file.bodies.push(vec![]);
        self.file.extents.push(self.previous_span().to(self.file.extents[0]));
        self.file.bodies.len() - 1
    }

    /// Skips what is left of a faulty declaration, and says whether it opened a block.
    fn skip_declaration(&mut self, start: usize) -> bool {
        self.position = self.position.max(start + 1).min(self.tokens.len() - 1);
        let mut in_enumeration = self.tokens[start..self.position].iter().any(|token| token.kind == Kind::Mark('{'));
        loop {
            match self.peek(0) {
                Kind::End | Kind::Mark(';') => return false,
                Kind::Mark('{') if self.is_keyword(1) || *self.peek(1) == Kind::Mark('}') => return self.eat('{'),
                Kind::Mark('{') => in_enumeration = true,
                Kind::Mark('}') if !std::mem::take(&mut in_enumeration) => return false,
                _ if self.is_keyword(0) && self.starts_line() => return false,
                _ => {}
            }
            self.advance();
        }
    }

    fn note_unread(&mut self, start: usize) {
        let mut names = self.tokens[start..self.position].iter().filter_map(|token| match &token.kind {
            Kind::Name(name) => Some(name.clone()),
            _ => None,
        });
        let declares_nothing = ["guarantee", "schedule", "assume", "init", "trans", "fair"];
        if let Some(first) = names.next().filter(|first| !declares_nothing.contains(&&**first)) {
            self.file.unread.extend(names.chain([first]));
        }
    }

    pub fn peek(&self, ahead: usize) -> &Kind {
        self.tokens.get(self.position + ahead).map_or(&Kind::End, |token| &token.kind)
    }

    pub fn previous(&self) -> &Kind {
        self.position.checked_sub(1).map_or(&Kind::End, |index| &self.tokens[index].kind)
    }

    pub fn is_word(&self, ahead: usize, word: &str) -> bool {
        matches!(self.peek(ahead), Kind::Name(name) if **name == *word)
    }

    pub fn is_keyword(&self, ahead: usize) -> bool {
        KEYWORDS.iter().any(|keyword| self.is_word(ahead, keyword))
    }

    /// A keyword at the start of a line, with what can only follow a declaration's keyword: the formula before it
    /// was left unfinished.
    pub fn starts_declaration(&self) -> bool {
        self.is_keyword(0)
            && matches!(self.peek(1), Kind::Name(_) | Kind::Unary(_) | Kind::Not)
            && self.starts_line()
            && !self.is_word(1, "if")
            && !self.is_keyword(1)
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
        let gap = self.previous_span().end as usize..self.span().start as usize;
        self.text.get(gap).is_some_and(|gap| gap.contains(['\n', '\r']))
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

    pub fn expect(&mut self, kind: &Kind, wanted: &str, help: &str) -> Parsed<()> {
        if self.eat_kind(kind) { Ok(()) } else { Err(self.unexpected(wanted, help)) }
    }

    pub fn name(&mut self, help: &str) -> Parsed<Name> {
        if let Kind::Name(text) = self.peek(0) {
            return Ok(Name { text: text.clone(), span: self.advance() });
        }
        let word = self.quote(self.span());
        if word.starts_with(char::is_alphabetic) {
            let error = Diagnostic::error(self.span(), format!("`{word}` is part of the logic and cannot be a name"));
            return Err(self.report(error.with_help(format!("choose another name, such as `{word}1`"))));
        }
        Err(self.unexpected("a name", help))
    }

    /// How many tokens the word here is made of: `GF` is two, and so is `2nd`.
    pub fn word_length(&self) -> usize {
        let tokens = &self.tokens[self.position..];
        let is_lettered = |token: &Token| {
            matches!(token.kind, Kind::Name(_)) || self.text[token.span.range()].starts_with(char::is_alphanumeric)
        };
        match tokens {
            [a, b, ..] if is_lettered(a) && is_lettered(b) && a.span.end == b.span.start => 2,
            _ => usize::from(is_lettered(&tokens[0])),
        }
    }

    /// The name of a type or a component. These never stand where an operator could, so `T` will do.
    pub fn word(&mut self, help: &str) -> Parsed<Name> {
        if self.word_length() == 0 || matches!(self.peek(0), Kind::Number(_)) {
            return Err(self.unexpected("a name", help));
        }
        Ok(self.any_word())
    }

    /// Takes the word that [`Self::word_length`] has found.
    pub fn any_word(&mut self) -> Name {
        let length = self.word_length();
        let tokens = &self.tokens[self.position..][..length];
        let spell = |token: &Token| match &token.kind {
            Kind::Name(name) => name.to_string(),
            _ => self.text[token.span.range()].to_string(),
        };
        let text: String = tokens.iter().map(spell).collect();
        let span = tokens[0].span.to(tokens[length - 1].span);
        self.position += length;
        Name { text: text.into(), span }
    }

    pub fn unexpected(&mut self, wanted: &str, help: &str) -> Reported {
        let found = match self.peek(0) {
            Kind::Invalid => return Reported,
            Kind::End => "the end of the text".into(),
            _ => format!("`{}`", self.quote(self.span())),
        };
        self.report(Diagnostic::error(self.span(), format!("expected {wanted}, found {found}")).with_help(help))
    }

    pub fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        record(&mut self.diagnostics, diagnostic);
        Reported
    }
}
