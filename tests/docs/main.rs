//! Runs every model and every command of the guide and the README.
//!
//! A model is a code block marked `altl`, `smv` or `ocra`. Comments after it say what the text claims of it:
//!
//! ```text
//! <!-- claim: WORDS OF THE TEXT :: CHANGES :: FINDING -->
//! ```
//!
//! A change is some flags, or `old => new`, and `;;` stands between two. `claims.rs` has the kinds of finding.
//!
//! A block marked `console` is a shell session, in a folder with the page's blocks that have a `file=NAME`. In its output,
//! `…` stands for any text.

mod claims;
#[path = "../common/mod.rs"]
mod common;
mod pages;
mod sessions;

use pages::{Block, pages};

#[test]
fn each_model_is_what_the_text_says() {
    for page in pages() {
        for block in page.blocks.iter().filter(|block| block.is_model()) {
            assert!(!block.claims.is_empty(), "{}: nothing is claimed of\n{}", page.name, block.text);
            for claim in &block.claims {
                let [words, changes, finding] = claim;
                assert!(
                    page.source.matches(words).count() > page.claims_with(words),
                    "{} no longer says: {words}",
                    page.name
                );
                assert_eq!(&claims::finding(block, changes, finding), finding, "{}: {words}", page.name);
            }
        }
    }
}

#[test]
fn each_command_prints_what_the_text_shows() {
    pages().iter().for_each(sessions::run);
}

#[test]
fn no_block_escapes_these_tests_by_its_language() {
    // Rust is a doctest. The others hold no verdict, and are for a browser, a host or the build.
    let others = ["console", "rust", "html", "markdown", "js", "yaml", "sh", "text"];
    for page in pages() {
        for block @ Block { language, text, .. } in &page.blocks {
            if language == "json" {
                serde_json::from_str::<serde_json::Value>(text)
                    .unwrap_or_else(|error| panic!("{}: {error}", page.name));
            } else {
                assert!(block.is_model() || others.contains(&language.as_str()), "{}: `{language}`", page.name);
            }
            let is_unrun =
                ["sh", "text"].contains(&language.as_str()) && (text.contains("altl ") || text.contains("guarantee"));
            assert!(!is_unrun, "{}: mark this as a model or a session:\n{text}", page.name);
        }
    }
}

#[test]
fn the_links_of_the_readme_lead_to_files() {
    let readme = &pages()[0];
    assert!(!readme.links.is_empty());
    readme.links.iter().for_each(|link| assert!(pages::root().join(link).exists(), "{link}"));
}
