//! Holds the code to the map in `docs/inside/architecture.md`.

mod imports;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use imports::Crate;

/// In each list, a module may use only those before it.
const ORDERS: [(&str, &str); 3] = [
    (
        "",
        "choice collections number policy random logic syntax model rewrite compose circuit engine check export session present cli page",
    ),
    ("engine::", "answer known_states budget time_slice solvers bdd certificate methods portfolio"),
    ("page::", "same browser store windows navigation undo trace_edits workers jobs action state views app"),
];

/// What a module must never know, although it comes earlier. `::name` is another crate.
const FORBIDDEN: [(&str, &str); 12] = [
    ("rewrite", "syntax model"),
    ("engine", "logic syntax model rewrite compose"),
    (
        "engine::certificate",
        "engine::solvers::cnf engine::solvers::cone engine::solvers::simplex engine::solvers::linear engine::solvers::smt engine::bdd",
    ),
    ("engine::methods::ic3", "engine::solvers::incremental engine::solvers::batch engine::solvers::truth_table"),
    ("engine::methods", "engine::certificate"),
    ("compose", "syntax::language"),
    ("check", "syntax::language"),
    ("check::replay", "rewrite circuit"),
    ("export::smv", "circuit engine"),
    ("present", "::yew ::gloo ::web_sys ::js_sys ::wasm_bindgen ::clap ::anstream ::anstyle"),
    ("page", "cli"),
    ("page::views::widgets", "page::action page::state"),
];

fn is_within(module: &str, outer: &str) -> bool {
    module.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

/// Where a module stands in a list: `None` outside of the list's parent, and `Some(None)` if it is not listed.
fn rank(module: &str, (parent, order): (&str, &str)) -> Option<Option<usize>> {
    let inner = module.strip_prefix(parent).filter(|inner| !inner.is_empty() && !inner.starts_with("::"))?;
    Some(order.split(' ').position(|listed| is_within(inner, listed)))
}

fn wrong_imports(code: &Crate) -> Vec<String> {
    let mut faults = vec![];
    for module in code.modules() {
        if ORDERS.iter().any(|&order| rank(module, order) == Some(None)) {
            faults.push(format!("{module} has no place in ORDERS"));
        }
        for source in code.named_by(module) {
            let is_later = |&order: &(&str, &str)| {
                rank(module, order).zip(rank(&source, order)).is_some_and(|(user, used)| user < used)
            };
            let forbids = |(user, sources): &(&str, &str)| {
                is_within(module, user) && sources.split(' ').any(|forbidden| is_within(&source, forbidden))
            };
            if ORDERS.iter().any(is_later) || FORBIDDEN.iter().any(forbids) {
                faults.push(format!("{module} imports from {source}"));
            }
        }
    }
    faults
}

/// The sets of files that import one another.
fn cycles(code: &Crate) -> BTreeSet<Vec<&str>> {
    let uses: BTreeMap<&str, BTreeSet<String>> = code.modules().map(|module| (module, code.used_by(module))).collect();
    let reach = |start: &str| {
        let mut reached = BTreeSet::new();
        let mut pending: Vec<&String> = uses[start].iter().collect();
        while let Some(module) = pending.pop() {
            if reached.insert(module.as_str()) {
                pending.extend(uses.get(module.as_str()).into_iter().flatten());
            }
        }
        reached
    };
    let reached: BTreeMap<&str, _> = code.modules().map(|module| (module, reach(module))).collect();
    let cycle_of = |module| {
        code.modules().filter(|other| reached[module].contains(other) && reached[other].contains(module)).collect()
    };
    code.modules().map(cycle_of).filter(|cycle: &Vec<_>| !cycle.is_empty()).collect()
}

fn read_folder(folder: &Path, module: &[&str], files: &mut Vec<(String, String)>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let inner = if matches!(stem, "lib" | "mod") { module.to_vec() } else { [module, &[stem]].concat() };
        if matches!(stem, "bin" | "testing" | "tests") {
            continue;
        } else if path.is_dir() {
            read_folder(&path, &inner, files);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push((inner.join("::"), std::fs::read_to_string(&path).unwrap()));
        }
    }
}

fn library() -> Crate {
    let mut files = vec![];
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut files);
    Crate::read(files.iter().map(|(module, text)| (module.as_str(), text.as_str())))
}

#[test]
fn a_module_uses_only_those_above_it() {
    let code = library();
    assert!(code.used_by("check::search").contains("circuit::system"));
    assert_eq!(wrong_imports(&code), [""; 0]);
}

#[test]
fn no_files_import_one_another() {
    assert_eq!(cycles(&library()), BTreeSet::new());
}

#[test]
fn a_wrong_import_is_found_however_it_is_written() {
    let faults = |module, text| {
        let files = [("", "pub use check::Verdict;"), ("check", "pub enum Verdict {}"), ("logic", ""), (module, text)];
        wrong_imports(&Crate::read(files))
    };
    for text in [
        "use crate::check::Verdict;",
        "use crate::{logic::Id, check::{self as later}};",
        "pub use super::check::*;",
        "use crate::Verdict;",
        "fn f() { println!(\"{}\", crate::check::name()) }",
    ] {
        assert_eq!(faults("rewrite", text), ["rewrite imports from check"], "{text}");
    }
    assert_eq!(faults("engine", "use crate::logic::Id;"), ["engine imports from logic"]);
    assert_eq!(faults("present", "fn f() -> yew::Html {}"), ["present imports from ::yew"]);
    assert_eq!(faults("grades", ""), ["grades has no place in ORDERS"]);
    assert_eq!(faults("rewrite", "use crate::logic::Id; #[cfg(test)] use crate::check::Verdict;"), [""; 0]);
}

#[test]
fn a_cycle_is_found() {
    let code = Crate::read([
        ("", "pub use b::B;"),
        ("a", "use super::B; struct A;"),
        ("b", "pub struct B(crate::a::A);"),
        ("c", "use crate::a; enum B {}"),
    ]);
    assert_eq!(cycles(&code), [vec!["a", "b"]].into());
}
