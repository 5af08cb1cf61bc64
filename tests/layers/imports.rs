//! Who imports whom, read from source text. Tests inside a file are left out.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, UseTree, Visibility};

type Path = Vec<String>;

#[derive(Default)]
struct Module {
    /// The path behind each name that a `use` brings in.
    imported: BTreeMap<String, Path>,
    /// What it only hands on, by `pub use`.
    exported: Vec<Path>,
    used: Vec<Path>,
}

/// One module for each file, by its path from the crate's root, as in `engine::methods`.
pub struct Crate(BTreeMap<String, Module>);

impl Crate {
    pub fn read<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        Self(files.into_iter().map(|(name, text)| (name.to_string(), read_module(text))).collect())
    }

    pub fn modules(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// The modules that declare what this one uses. Of another crate, its name.
    pub fn used_by(&self, module: &str) -> BTreeSet<String> {
        self.sources(module, &self.0[module].used)
    }

    /// The same, with what it hands on.
    pub fn named_by(&self, module: &str) -> BTreeSet<String> {
        &self.used_by(module) | &self.sources(module, &self.0[module].exported)
    }

    fn sources(&self, module: &str, paths: &[Path]) -> BTreeSet<String> {
        paths.iter().map(|path| self.source(module, path)).filter(|source| source != module).collect()
    }

    fn source(&self, from: &str, path: &[String]) -> String {
        let mut module = from.to_string();
        for (position, name) in path.iter().enumerate() {
            let child = if module.is_empty() { name.clone() } else { format!("{module}::{name}") };
            let import = self.0[&module].imported.get(name).filter(|import| import[0] != *name);
            module = match name.as_str() {
                "crate" => String::new(),
                "self" => module,
                "super" => module.rsplit_once("::").map_or("", |(parent, _)| parent).to_string(),
                _ if self.0.contains_key(&child) => child,
                _ if import.is_some() => {
                    return self.source(&module, &[import.unwrap(), &path[position + 1..]].concat());
                }
                _ if position == 0 && name.starts_with(char::is_lowercase) => return format!("::{name}"),
                _ => break,
            };
        }
        module
    }
}

fn read_module(text: &str) -> Module {
    let mut module = Module::default();
    for item in syn::parse_file(text).unwrap().items {
        let tokens = item.to_token_stream();
        if is_for_tests(&tokens) {
            continue;
        }
        if let Item::Use(import) = &item {
            for (name, path) in leaves(&import.tree, &[]) {
                let is_private = matches!(import.vis, Visibility::Inherited);
                if is_private { &mut module.used } else { &mut module.exported }.push(path.clone());
                module.imported.insert(name, path);
            }
            continue;
        }
        module.used.extend(paths(tokens));
    }
    // A lone name is a variable or a local item, unless a `use` brought it in.
    module.used.retain(|path| path.len() > 1 || module.imported.contains_key(&path[0]));
    module
}

fn is_for_tests(item: &TokenStream) -> bool {
    let mut attributes = item.clone().into_iter().take_while(|token| !matches!(token, TokenTree::Ident(_)));
    attributes.any(|token| token.to_string().replace(' ', "") == "[cfg(test)]")
}

/// Each name that a `use` brings in, with its path.
fn leaves(tree: &UseTree, prefix: &[String]) -> Vec<(String, Path)> {
    let with =
        |name: &syn::Ident| if name == "self" { prefix.to_vec() } else { [prefix, &[name.to_string()]].concat() };
    match tree {
        UseTree::Path(path) => leaves(&path.tree, &with(&path.ident)),
        UseTree::Name(leaf) => vec![(with(&leaf.ident).pop().unwrap(), with(&leaf.ident))],
        UseTree::Rename(leaf) => vec![(leaf.rename.to_string(), with(&leaf.ident))],
        UseTree::Glob(_) => vec![("*".into(), prefix.to_vec())],
        UseTree::Group(group) => group.items.iter().flat_map(|tree| leaves(tree, prefix)).collect(),
    }
}

/// Every `a` and `a::b` in the code. Tokens are read, and not the tree, so that macros hide none.
fn paths(code: TokenStream) -> Vec<Path> {
    let mut found: Vec<Path> = vec![];
    let mut inner = vec![];
    let mut colons = 0;
    for token in code {
        match token {
            TokenTree::Punct(mark) if mark.as_char() == ':' => {
                colons += 1;
                continue;
            }
            TokenTree::Ident(name) if colons == 2 && !found.is_empty() => {
                found.last_mut().unwrap().push(name.to_string())
            }
            TokenTree::Ident(name) => found.push(vec![name.to_string()]),
            TokenTree::Group(group) => inner.extend(paths(group.stream())),
            _ => found.push(vec![]),
        }
        colons = 0;
    }
    found.into_iter().filter(|path| !path.is_empty()).chain(inner).collect()
}
