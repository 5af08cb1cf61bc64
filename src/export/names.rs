//! Names that other tools accept. A model's own `$` and `#` are escaped, so these cannot clash with them or each other.

use crate::logic::{BlockId, Role, Store, VarId};
use crate::model::Model;

/// Those of NuSMV and nuXmv that have a lower-case letter. Any name without one is escaped too.
const KEYWORDS: &str = "abs acos array asin at atan bool boolean case clock Clock continuous cos count esac exp extend floor \
    in init integer Integer ln main max min mod next noncontinuous of pi pow process real Real resize self signed sin \
    sizeof sqrt swconst tan time time_since time_until toint typeof union unsigned uwconst word Word word1 xnor xor";

/// Each character but ASCII's letters and digits, `_` and `.`, as `$`, its code in hexadecimal, and `$`.
pub fn ascii(name: &str) -> String {
    let mut escaped = String::with_capacity(name.len());
    for letter in name.chars() {
        if letter.is_ascii_alphanumeric() || matches!(letter, '_' | '.') {
            escaped.push(letter)
        } else {
            escaped += &format!("${:x}$", u32::from(letter))
        }
    }
    escaped
}

pub fn identifier(name: &str) -> String {
    let name = ascii(name).replace('.', "#");
    let is_reserved = KEYWORDS.split_whitespace().any(|keyword| keyword == name)
        || !name.contains(|letter: char| letter.is_ascii_lowercase());
    if !name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_') || is_reserved {
        format!("_$${name}")
    } else {
        name
    }
}

pub fn variable(model: &Model, store: &Store, id: VarId) -> String {
    let variable = &store[id];
    match variable.role {
        Role::Run(block) => format!("run$${}", ascii(&model.block(block).path).replace('.', "#")),
        Role::Tail => "tail$$".into(),
        Role::Default(_) => variable.name.replace('_', "$$"),
        // Variables and the symbols of enumerations share one namespace there.
        _ if variable.owner == BlockId::TOP && store.symbol_code(&variable.name).is_some() => {
            identifier(&variable.name) + "#"
        }
        _ => identifier(&model.path_of(id)),
    }
}
