//! Formulas as mathematics: a flat list of glyphs, so that no depth of nesting reaches the browser's tree.

use std::ops::Range;

use crate::collections::Map;
use crate::logic::{Id, Node, Store};
use crate::model::Model;
use crate::syntax::altl::latex_letters::escaped;
use crate::syntax::printer::{Piece, Printer};

/// Past this many glyphs a formula on the page is abbreviated.
pub const MOST_GLYPHS: usize = 1_500;
/// In ems, like all widths here.
pub const INDENT: f64 = 1.0;
/// A quotation is one glyph however long it is, so it is held to fewer nodes.
const GLYPHS_PER_QUOTED_NODE: usize = 4;
/// The widest left operand that keeps to the line of its right one: `¬state ∨` fits.
const GUARD: f64 = 5.5;
/// Such an operand has few groups, so the right one is looked for only among this many.
const GROUPS_IN_A_GUARD: usize = 8;
/// Nor may it end further along its line than this, or it would leave the other no room.
const GUARD_SHARE_OF_LINE: f64 = 0.7;
/// Not operators of the language: they stand before a subformula that is still to be rewritten.
pub const PENDING_WEAK: &str = "ℛ⁻";
pub const PENDING_STRONG: &str = "ℛ⁺";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Name,
    Temporal,
    Raised,
    /// The user's own words, in a language that is not set as mathematics.
    Quote,
    Plain,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Glyph {
    pub text: String,
    pub style: Style,
    /// The innermost group that it stands in.
    pub group: usize,
}

/// The glyphs of one occurrence of a node.
#[derive(Clone, Debug, PartialEq)]
pub struct GlyphGroup {
    pub id: Id,
    node: Node,
    pub parent: Option<usize>,
    pub glyphs: Range<usize>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Typeset {
    pub glyphs: Vec<Glyph>,
    /// Each before those inside it.
    pub groups: Vec<GlyphGroup>,
}

/// An operator's symbol, and its LaTeX.
fn symbol(operator: &str) -> Option<(&'static str, &'static str)> {
    Some(match operator {
        "!" => ("¬", r"\neg "),
        "&" => ("∧", r"\land"),
        "|" => ("∨", r"\lor"),
        "->" => ("→", r"\rightarrow"),
        "<->" => ("↔", r"\leftrightarrow"),
        "xor" => ("⊕", r"\oplus"),
        "!=" => ("≠", r"\neq"),
        "<=" => ("≤", r"\leq"),
        ">=" => ("≥", r"\geq"),
        "-" => ("−", "-"),
        "*" => ("×", r"\times"),
        "mod" => ("mod", r"\bmod"),
        "ite" => ("ite", r"\mathrm{ite}"),
        "abs" => ("abs", r"\mathrm{abs}"),
        "min" => ("min", r"\mathrm{min}"),
        "max" => ("max", r"\mathrm{max}"),
        _ => return None,
    })
}

/// A rule's text, with the symbols of mathematics for its connectives.
pub fn symbolic(text: &str) -> String {
    let spell =
        |text: String, operator| text.replace(operator, symbol(operator).map_or(operator, |(symbol, _)| symbol));
    ["<->", "->", "<=", "!", "&", "|"].into_iter().fold(text.into(), spell)
}

fn is_temporal(operator: &str) -> bool {
    operator.ends_with(|last: char| last.is_ascii_uppercase())
}

pub fn printer(store: &Store) -> Printer<'_> {
    Printer { abbreviate_state: true, ..Printer::new(store) }
}

impl Typeset {
    pub fn of(store: &Store, formula: Id, most_glyphs: usize) -> Self {
        Self::new(store, printer(store).pieces(formula), most_glyphs)
    }

    /// A formula that the text has, in the text's own words if those are another language's.
    pub fn as_written(model: &Model, store: &Store, formula: Id, most_glyphs: usize) -> Self {
        let quoting = model.printer(store, most_glyphs / GLYPHS_PER_QUOTED_NODE);
        let printer = if quoting.wording.is_some() { quoting } else { printer(store) };
        Self::new(store, printer.pieces(formula), most_glyphs)
    }

    pub fn new(store: &Store, pieces: Vec<Piece>, most_glyphs: usize) -> Self {
        let mut this = Self::default();
        let mut open = Vec::new();
        for piece in pieces {
            let here = this.glyphs.len();
            let (text, style) = match piece {
                Piece::Open(id) => {
                    this.groups.push(GlyphGroup {
                        id,
                        node: store[id],
                        parent: open.last().copied(),
                        glyphs: here..here,
                    });
                    open.push(this.groups.len() - 1);
                    continue;
                }
                Piece::Close => {
                    this.groups[open.pop().expect("pieces are balanced")].glyphs.end = here;
                    continue;
                }
                Piece::Name(name) => (name.into(), Style::Name),
                Piece::Quote(words) => (words, Style::Quote),
                Piece::Constant(text) => (text.replace('-', "−"), Style::Plain),
                Piece::Operator("'") => ("′".into(), Style::Raised),
                Piece::Operator(word) if is_temporal(word) => (word.into(), Style::Temporal),
                Piece::Operator(word) => (symbol(word).map_or(word, |(symbol, _)| symbol).into(), Style::Plain),
                Piece::Bound(sign, steps) => (format!("{}{steps}", if sign == "^" { "" } else { "≤" }), Style::Raised),
                Piece::Mark(mark) => (mark.into(), Style::Plain),
            };
            let group = open.last().copied().unwrap_or(0);
            if here == most_glyphs {
                this.glyphs.push(Glyph { text: "…".into(), style: Style::Plain, group });
                break;
            }
            this.glyphs.push(Glyph { text, style, group });
        }
        open.into_iter().for_each(|cut_short| this.groups[cut_short].glyphs.end = this.glyphs.len());
        this
    }

    pub fn text(&self) -> String {
        self.glyphs.iter().map(|glyph| glyph.text.as_str()).collect()
    }

    /// The groups around a glyph, from the innermost out.
    pub fn around(&self, glyph: usize) -> impl Iterator<Item = &GlyphGroup> {
        let innermost = self.glyphs.get(glyph).and_then(|glyph| self.groups.get(glyph.group));
        std::iter::successors(innermost, |group| Some(&self.groups[group.parent?]))
    }

    /// For a group such as `!state | (…)`, whose right operand is bracketed or prefixed: where that operand starts.
    fn guard_end(&self, index: usize) -> Option<usize> {
        let nearby = self.groups[index..].iter().take(GROUPS_IN_A_GUARD);
        let [left, right] = *nearby.filter(|group| group.parent == Some(index)).collect::<Vec<_>>() else {
            return None;
        };
        let is_enclosed = !right.is_infix() || right.glyphs.end < self.groups[index].glyphs.end;
        (is_enclosed && !left.is_infix()).then_some(right.glyphs.start)
    }

    /// The spaces that become line breaks at this width, each with the indentation that follows it.
    /// A formula that does not fit breaks before its own operator, and only then inside its operands.
    /// A short guard keeps to the line of an operand that must break anyway, or a rewriting would be a staircase.
    pub fn breaks(&self, width: f64) -> Map<usize, usize> {
        let mut offsets = vec![0.0];
        for glyph in &self.glyphs {
            offsets.push(offsets[offsets.len() - 1] + glyph.text.chars().map(advance).sum::<f64>());
        }
        let deepest = (width / 2.0 / INDENT) as usize;
        // For each group that has been reached: its indentation if it does not fit, and whether it breaks itself.
        let mut broken: Vec<(Option<usize>, bool)> = Vec::new();
        let mut breaks = Map::default();
        let mut line_start = 0.0;
        for (index, glyph) in self.glyphs.iter().enumerate() {
            while let Some(group) = self.groups.get(broken.len()).filter(|group| group.glyphs.start <= index) {
                let outer = group.parent.map_or((Some(0), false), |parent| broken[parent]);
                let fits = offsets[group.glyphs.end] - line_start <= width;
                let guard = self.guard_end(broken.len()).map(|end| offsets[end]);
                let hugs = guard.is_some_and(|end| {
                    let is_short = end - offsets[index] <= GUARD && end - line_start <= width * GUARD_SHARE_OF_LINE;
                    is_short && offsets[group.glyphs.end] - end + (outer.0.unwrap_or(0) + 2) as f64 * INDENT > width
                });
                let breaks = group.is_infix() && !hugs;
                broken.push(match group.parent.map(|parent| &self.groups[parent]) {
                    Some(parent) if group.continues(parent) => outer,
                    _ => (outer.0.filter(|_| !fits).map(|indent| (indent + usize::from(breaks)).min(deepest)), breaks),
                });
            }
            let before_operator = glyph.text == " "
                && self.groups[glyph.group].is_infix()
                && self.glyphs.get(index + 2).is_some_and(|after| after.text == " " && after.group == glyph.group)
                && self.glyphs[index + 1].group == glyph.group;
            if let Some(&(Some(indent), true)) = broken.get(glyph.group).filter(|_| before_operator) {
                breaks.insert(index, indent);
                line_start = offsets[index + 1] - indent as f64 * INDENT;
            }
        }
        breaks
    }
}

impl GlyphGroup {
    fn is_infix(&self) -> bool {
        matches!(self.node, Node::Connect(..) | Node::Binary(..))
    }

    /// Whether this is the front of a chain such as `a & b & c`, which breaks as one.
    fn continues(&self, parent: &Self) -> bool {
        self.glyphs.start == parent.glyphs.start
            && matches!((self.node, parent.node), (Node::Connect(a, ..), Node::Connect(b, ..)) if a == b)
    }
}

/// Roughly, in Computer Modern. The browser wraps whatever this gets wrong.
fn advance(character: char) -> f64 {
    match character {
        ' ' | '′' | ',' => 0.3,
        '(' | ')' | 'i' | 'l' | 't' | 'f' => 0.38,
        'a'..='z' | '0'..='9' => 0.5,
        _ => 0.85,
    }
}

/// For LaTeX's mathematics mode. It needs no package.
pub fn latex(pieces: &[Piece]) -> String {
    let word = |font, word: &str| format!(r"\{font}{{{}}}", word.chars().map(escaped).collect::<String>());
    let mut text = String::new();
    for piece in pieces {
        match piece {
            Piece::Open(_) | Piece::Close => {}
            Piece::Name(name) => text += &word("mathit", name),
            Piece::Quote(words) => text += &word("mathtt", words),
            Piece::Constant(number) if number.starts_with(|first: char| first == '-' || first.is_ascii_digit()) => {
                text += number
            }
            Piece::Constant(name) => text += &word("mathrm", name),
            Piece::Operator(name @ ("U" | "R" | "W" | "S" | "T" | "@F" | "@P")) => {
                text += &format!(r"\mathbin{{{}}}", word("mathbf", name));
            }
            Piece::Operator(name) if is_temporal(name) => {
                text += &format!(r"\mathop{{{{}}{}}}\nolimits", word("mathbf", name))
            }
            Piece::Operator(name) => text += symbol(name).map_or(name, |(_, latex)| latex),
            Piece::Bound(sign, steps) => text += &format!("^{{{}{steps}}}", if *sign == "^" { "" } else { r"\leq " }),
            Piece::Mark("…") => text += r"\ldots ",
            Piece::Mark(mark) => text += mark,
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_formula<T>(text: &str, then: impl FnOnce(&Store, Id) -> T) -> T {
        let model = Model::parse(text).unwrap();
        then(&model.store, model.blocks[0].promises[0].formula)
    }

    fn lines(text: &str, width: f64) -> String {
        let set = with_formula(text, |store, formula| Typeset::of(store, formula, MOST_GLYPHS));
        let breaks = set.breaks(width);
        let glyph = |(index, glyph): (usize, &Glyph)| match breaks.get(&index) {
            Some(&indent) => format!("\n{}", " ".repeat(indent)),
            None => glyph.text.clone(),
        };
        set.glyphs.iter().enumerate().map(glyph).collect()
    }

    #[test]
    fn a_long_formula_breaks_at_its_outermost_operators_first() {
        assert_eq!(lines("!s | G (request -> X (third U fourth))", 15.0), "¬s ∨ G (request\n → X (third U fourth))");
        let text = "G (request -> first & second & X (third U fourth))";
        assert_eq!(lines(text, 40.0), "G (request → first ∧ second ∧ X (third U fourth))");
        assert_eq!(lines(text, 22.0), "G (request\n → first ∧ second ∧ X (third U fourth))");
        assert_eq!(lines(text, 14.0), "G (request\n → first\n  ∧ second\n  ∧ X (third U fourth))");
    }

    #[test]
    fn a_huge_formula_is_abbreviated() {
        let chain: Vec<_> = (0..5_000).map(|i| format!("p{i}")).collect();
        for text in [format!("{}p", "X ".repeat(4_999)), chain.join(" & ")] {
            let shown = lines(&text, 30.0);
            assert!(shown.len() < 10_000 && shown.find('…') == Some(shown.len() - '…'.len_utf8()), "{shown}");
        }
    }

    /// Every letter of the Latin and Greek blocks, a few of other scripts, and a name in quotes.
    fn awkward_formula() -> String {
        let letters = ('À'..='ſ').chain('Α'..='ω').chain("жש中".chars()).filter(|letter| letter.is_alphabetic());
        let names: Vec<_> = letters.flat_map(|letter| [format!("{letter}_1"), format!("a{letter}")]).collect();
        format!("G (φ -> F größe) & \"a b#{{ö}}^~\" & {}", names.join(" & "))
    }

    #[test]
    fn latex_reads_back_as_the_same_formula() {
        let components = "component c1 { output o: bool; } component φ { output p: bool; } guarantee ";
        for (before, formula) in [("", &*awkward_formula()), (components, "G (state(c1) | end(φ) U run(φ))")] {
            let text = format!("{before}{formula}{}", if before.is_empty() { "" } else { ";" });
            let plain = |store: &Store, formula| printer(store).text(formula);
            let copied = with_formula(&text, |store, formula| latex(&printer(store).pieces(formula)));
            assert_eq!(with_formula(&text.replace(formula, &copied), plain), with_formula(&text, plain));
        }
    }

    #[test]
    #[ignore = "needs LaTeX: scripts/test --all"]
    fn pdflatex_sets_every_name() {
        let copied = with_formula(&awkward_formula(), |store, formula| latex(&printer(store).pieces(formula)));
        let folder = std::env::temp_dir().join(format!("altl-latex-{}", std::process::id()));
        std::fs::create_dir_all(&folder).unwrap();
        let document = format!(r"\documentclass{{article}}\begin{{document}}${copied}$\end{{document}}");
        std::fs::write(folder.join("names.tex"), document).unwrap();
        let mut pdflatex = std::process::Command::new("pdflatex");
        let output = pdflatex.args(["-interaction=nonstopmode", "names"]).current_dir(&folder).output();
        std::fs::remove_dir_all(folder).unwrap();
        let output = output.expect("scripts/test installs it");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    }

    #[test]
    fn latex_escapes_names_and_raises_bounds() {
        let latex = with_formula("!a_1 U F<=2 b", |store, formula| latex(&Printer::new(store).pieces(formula)));
        let eventually = r"\mathop{{}\mathbf{F}}\nolimits^{\leq 2}";
        assert_eq!(latex, format!(r"\neg \mathit{{a\_1}} \mathbin{{\mathbf{{U}}}} {eventually} \mathit{{b}}"));
    }
}
