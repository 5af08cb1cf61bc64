//! Names that our language accepts. Ports that a connection merely copies become one wire, by sharing a name.

use std::rc::Rc;

use indexmap::IndexMap;

use crate::collections::{CompactSort, Map, Set};
use crate::syntax::altl::{KEYWORDS, reserved};
use crate::syntax::ast::{Declaration, File, Item, Name, TypeExpression, VariableKind, sorted_texts};

pub struct Naming {
    /// Ports, parameters and defines, by their paths.
    values: Map<Rc<str>, String>,
    symbols: Map<Rc<str>, String>,
    /// Components and contracts.
    labels: Map<Rc<str>, String>,
    /// The enumerations that are written more than once.
    pub types: Vec<(String, Vec<Name>)>,
    type_indices: Map<Vec<Rc<str>>, usize>,
    /// The wires that need no `connect`.
    joined: Set<Rc<str>>,
}

/// Hands out each name once, whatever its letter case.
#[derive(Default)]
struct Names {
    /// With the last number that was tried after it.
    taken: Map<String, usize>,
}

/// Some ports that are one wire.
struct Wire<'a> {
    /// The first gives its name.
    ports: Vec<(&'a Rc<str>, VariableKind)>,
    /// The bodies that declare one of them. A block cannot have two ports of one name.
    bodies: Set<usize>,
    ty: &'a TypeExpression,
}

fn spelt_plainly(name: &str) -> String {
    let plain = name.replace([']', '@'], "").replace(['.', '-', '$', '#', '['], "_");
    if plain.starts_with(|first: char| first.is_ascii_digit()) { format!("n{plain}") } else { plain }
}

/// `Light` for `{light_off, light_on}`, and otherwise a number. The values are sorted.
fn name_for_enumeration(values: &[Rc<str>], index: usize) -> String {
    let first = &values[0];
    let last = &values[values.len() - 1];
    let shared = first.match_indices('_').map(|(end, _)| &first[..=end]).rfind(|start| last.starts_with(start));
    let mut letters = shared.unwrap_or_default().trim_matches('_').chars();
    match letters.next().filter(|initial| initial.is_alphabetic()) {
        Some(initial) => initial.to_uppercase().chain(letters).collect(),
        None => format!("Values{}", index + 1),
    }
}

impl Names {
    fn is_free(&self, name: &str) -> bool {
        let is_ours = reserved(name).is_some() || ["GF", "FG", "if", "case", "esac"].contains(&name);
        !is_ours && !self.taken.contains_key(&name.to_lowercase())
    }

    fn take(&mut self, wanted: &str) -> String {
        let wanted = spelt_plainly(wanted);
        let mut name = wanted.clone();
        while !self.is_free(&name) {
            let number = self.taken.entry(wanted.to_lowercase()).or_default();
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        self.taken.insert(name.to_lowercase(), 0);
        name
    }
}

impl Naming {
    pub fn new(file: &File) -> Self {
        let declarations = || file.bodies.iter().flatten().map(|(declaration, _)| declaration);
        let (wires, joined) = wires(file);
        let mut names = Names::default();
        // For each enumeration: how often it is written, and its values.
        let mut enumerations: IndexMap<Vec<Rc<str>>, (usize, &Vec<Name>)> = IndexMap::new();
        let mut symbols = Map::default();
        // Each group of paths gets one name.
        let mut groups: Vec<Vec<&Rc<str>>> =
            wires.iter().map(|wire| wire.ports.iter().map(|port| port.0).collect()).collect();
        for declaration in declarations() {
            if let Declaration::Variables(_, _, TypeExpression::Enum(values), _)
            | Declaration::Type(_, TypeExpression::Enum(values)) = declaration
            {
                enumerations.entry(sorted_texts(values)).or_insert((0, values)).0 +=
                    usize::from(!matches!(declaration, Declaration::Type(..)));
                values
                    .iter()
                    .for_each(|value| _ = symbols.entry(value.text.clone()).or_insert_with(|| names.take(&value.text)));
            }
            match declaration {
                Declaration::Variables(VariableKind::Param, declared, _, _) => groups.push(vec![&declared[0].text]),
                Declaration::Define(name, _) | Declaration::Type(name, _) => groups.push(vec![&name.text]),
                _ => {}
            }
        }
        let values = name_values(groups, &mut names);
        let mut types = Vec::new();
        let mut type_indices = Map::default();
        for (key, (_, listed)) in enumerations.into_iter().filter(|(_, (uses, ..))| *uses > 1) {
            types.push((names.take(&name_for_enumeration(&key, types.len())), listed.clone()));
            type_indices.insert(key, types.len() - 1);
        }
        Self { values, symbols, labels: labels(declarations()), types, type_indices, joined }
    }

    pub fn value(&self, path: &str) -> &str {
        &self.values[path]
    }

    pub fn symbol(&self, name: &str) -> &str {
        &self.symbols[name]
    }

    pub fn label(&self, name: &Name) -> &str {
        self.component(&name.text)
    }

    pub fn component(&self, name: &str) -> &str {
        &self.labels[name]
    }

    pub fn type_name(&self, values: &[Name]) -> Option<&str> {
        self.type_indices.get(&sorted_texts(values)).map(|&index| self.types[index].0.as_str())
    }

    /// Whether this is a connection that the names have made.
    pub fn makes_needless(&self, declaration: &Declaration) -> bool {
        matches!(declaration, Declaration::Connect(wire, _) if self.joined.contains(&wire.text))
    }
}

/// The wires, and the ports whose connection has made them part of one.
fn wires(file: &File) -> (Vec<Wire<'_>>, Set<Rc<str>>) {
    let mut wires = Vec::new();
    let mut wire_of = Map::default();
    let declarations =
        || file.bodies.iter().enumerate().flat_map(|(body, all)| all.iter().map(move |(found, _)| (body, found)));
    for (body, declaration) in declarations() {
        if let Declaration::Variables(kind @ (VariableKind::Input | VariableKind::Output), names, ty, _) = declaration
            && !wire_of.contains_key(&names[0].text)
        {
            wire_of.insert(&names[0].text, wires.len());
            wires.push(Wire { ports: vec![(&names[0].text, *kind)], bodies: Set::from_iter([body]), ty });
        }
    }
    let mut joined = Set::default();
    for (_, declaration) in declarations() {
        let Declaration::Connect(target, Some(value)) = declaration else { continue };
        let [(Item::Name(source), _)] = &value.items[..] else { continue };
        let Some(mut pair) = wire_of.get(source).map(|&source| [wire_of[&target.text], source]) else { continue };
        pair.compact_sort_by_key(|&index| wires[index].ports.len());
        let Ok([smaller, larger]) = wires.get_disjoint_mut(pair) else { continue };
        if smaller.bodies.is_disjoint(&larger.bodies) && smaller.ty.is_written_as(larger.ty) {
            smaller.ports.iter().for_each(|port| _ = wire_of.insert(port.0, pair[1]));
            larger.ports.append(&mut smaller.ports);
            larger.bodies.extend(smaller.bodies.drain());
            joined.insert(target.text.clone());
        }
    }
    // At the top level, the environment drives an input that nothing else does.
    for (declaration, _) in &file.bodies[0] {
        if let Declaration::Connect(target, None) = declaration
            && !wires[wire_of[&target.text]].bodies.contains(&0)
        {
            joined.insert(target.text.clone());
        }
    }
    wires.retain(|wire| !wire.ports.is_empty());
    for wire in &mut wires {
        wire.ports.compact_sort_by_key(|&(path, kind)| (path.matches('.').count(), kind != VariableKind::Output));
    }
    (wires, joined)
}

/// A name goes without its path if no other would then be the same. Those of the root choose first.
fn name_values(mut groups: Vec<Vec<&Rc<str>>>, names: &mut Names) -> Map<Rc<str>, String> {
    fn last_part(path: &str) -> &str {
        path.rsplit('.').next().unwrap_or(path)
    }
    let mut counts: Map<String, usize> = Map::default();
    groups.iter().for_each(|paths| *counts.entry(last_part(paths[0]).to_lowercase()).or_default() += 1);
    groups.compact_sort_by_key(|paths| paths[0].contains('.'));
    let mut values = Map::default();
    for paths in groups {
        let short = last_part(paths[0]);
        let is_clear = counts[&short.to_lowercase()] == 1 && names.is_free(short) && !KEYWORDS.contains(&short);
        let name = names.take(if is_clear { short } else { paths[0] });
        values.extend(paths.into_iter().map(|path| (path.clone(), name.clone())));
    }
    values
}

/// These make the names of results, so each that our language can spell stays as it is.
fn labels<'a>(declarations: impl Iterator<Item = &'a Declaration>) -> Map<Rc<str>, String> {
    let written = declarations.filter_map(|declaration| match declaration {
        Declaration::Component(name, _) | Declaration::Claim(name, ..) => Some(&name.text),
        Declaration::Contract(contract) => Some(&contract.name.text),
        _ => None,
    });
    let (kept, changed): (Vec<&Rc<str>>, Vec<&Rc<str>>) = written.partition(|&name| spelt_plainly(name) == **name);
    let mut names = Names { taken: kept.iter().map(|name| (name.to_lowercase(), 0)).collect() };
    let mut labels: Map<Rc<str>, String> = kept.into_iter().map(|name| (name.clone(), name.to_string())).collect();
    changed.into_iter().for_each(|name| _ = labels.entry(name.clone()).or_insert_with(|| names.take(name)));
    labels
}
