//! Words of the text in a message: cut short, or corrected.

use std::rc::Rc;

/// This keeps the search for a suggestion quick in a huge text.
pub const MOST_COMPARED: usize = 10_000;

/// Text cut to fit in a message.
pub fn shortened(text: &str) -> String {
    let mut characters = text.chars().map(|character| if character.is_whitespace() { ' ' } else { character });
    let start: String = characters.by_ref().take(40).collect();
    if characters.next().is_some() { start + "…" } else { start }
}

/// The candidate that a misspelt word most likely stands for.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 64;
    let lower = word.to_lowercase();
    let length = word.chars().count();
    let tolerated = (length / 3).max(usize::from(length > 1));
    candidates
        .into_iter()
        .filter(|candidate| length <= LONGEST_COMPARED && candidate.chars().count().abs_diff(length) <= tolerated)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerated)
        .min()
        .map(|(_, candidate)| candidate)
}

/// The help for a misspelt name, if one of the declared names is close to it.
pub fn did_you_mean<'a>(name: &str, declared: impl Iterator<Item = &'a Rc<str>>) -> Option<String> {
    closest(name, declared.take(MOST_COMPARED).map(|name| &**name)).map(|near| format!("did you mean `{near}`?"))
}
