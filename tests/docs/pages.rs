//! The pages, with their code blocks and what they claim.

use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

#[derive(Default)]
pub struct Page {
    pub name: String,
    /// With each run of spaces and line breaks as one space.
    pub source: String,
    pub blocks: Vec<Block>,
    pub links: Vec<String>,
}

#[derive(Default)]
pub struct Block {
    pub language: String,
    /// The words after the language, such as `file=server.altl`.
    pub attributes: Vec<String>,
    pub text: String,
    pub claims: Vec<[String; 3]>,
}

impl Block {
    pub fn is_model(&self) -> bool {
        ["altl", "smv", "ocra"].contains(&self.language.as_str())
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find_map(|word| word.strip_prefix(name)?.strip_prefix('='))
    }
}

impl Page {
    /// How often some words stand in the claims themselves.
    pub fn claims_with(&self, words: &str) -> usize {
        self.blocks.iter().flat_map(|block| &block.claims).flatten().map(|part| part.matches(words).count()).sum()
    }

    fn read(path: &Path) -> Self {
        let text = std::fs::read_to_string(path).unwrap();
        let name = path.strip_prefix(root()).unwrap().display().to_string();
        let mut page = Self { name, source: text.split_whitespace().collect::<Vec<_>>().join(" "), ..Self::default() };
        let mut is_in_block = false;
        for event in Parser::new_ext(&text, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    let CodeBlockKind::Fenced(info) = kind else { panic!("{}: a block has no fence", page.name) };
                    let mut words = info.split(' ').map(String::from);
                    let language = words.next().unwrap();
                    page.blocks.push(Block { language, attributes: words.collect(), ..Block::default() });
                    is_in_block = true;
                }
                Event::End(TagEnd::CodeBlock) => is_in_block = false,
                Event::Text(text) if is_in_block => page.blocks.last_mut().unwrap().text += &text,
                Event::Html(comment) if comment.starts_with("<!-- claim:") => {
                    let claim = comment.trim().trim_start_matches("<!-- claim:").trim_end_matches("-->");
                    let parts: Vec<String> = claim.split("::").map(|part| part.trim().into()).collect();
                    page.blocks
                        .iter_mut()
                        .rfind(|block| block.is_model())
                        .unwrap()
                        .claims
                        .push(parts.try_into().unwrap());
                }
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.to_string())
                }
                _ => {}
            }
        }
        page
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// The README comes first.
pub fn pages() -> Vec<Page> {
    let guide = files_under(&root().join("docs")).into_iter().filter(|path| path.extension().unwrap() == "md");
    [root().join("README.md")].into_iter().chain(guide).map(|path| Page::read(&path)).collect()
}
