//! The safety circuit in the oldest binary AIGER, which every tool reads: latches start at 0, and there are no
//! constraints, only one output.
//!
//! Only inputs are named, since a latch is 0 at step 0 whatever its signal is. So a witness, which lists the inputs, is
//! a trace as it stands.

use super::names;
use crate::circuit::{Aig, Circuit, Lit, Visible, encode};
use crate::collections::Map;
use crate::compose::Obligation;
use crate::logic::{Store, Type, Value};
use crate::model::Model;

/// The table of names is optional, and is cut off here.
const MOST_SYMBOL_BYTES: usize = 16 << 20;

pub fn write(model: &Model, obligation: &Obligation, heading: &str) -> Result<Vec<u8>, String> {
    let encoding = encode(&obligation.refutation(), None).ok_or("the circuit is past the limit of 8,000,000 gates")?;
    if !encoding.circuit.numbers.is_empty() {
        return Err(
            "AIGER has only bits, and this needs arithmetic on `int` or `real`: export it to SMV, for nuXmv".into()
        );
    }
    let circuit = plain(&encoding.circuit.to_safety());
    let inputs = circuit.inputs;
    let latches = circuit.latches.len();
    let gates = circuit.gates.len();
    let mut text = format!("aig {} {inputs} {latches} 1 {gates}\n", circuit.len() - 1);
    text.extend(
        circuit.latches.iter().map(|latch| latch.next).chain(circuit.goals()).map(|lit| format!("{}\n", lit.0)),
    );
    let mut bytes = text.into_bytes();
    for (node, &(a, b)) in (circuit.first_gate()..).zip(&circuit.gates) {
        for mut delta in [Lit::of(node).0 - a.max(b).0, a.0.abs_diff(b.0)] {
            while delta >= 0x80 {
                bytes.push(delta as u8 | 0x80);
                delta >>= 7;
            }
            bytes.push(delta as u8);
        }
    }
    let store = &obligation.store;
    let variables = encoding.variables().iter().map(|&(variable, low)| {
        let name = names::variable(model, store, variable);
        (format!("{name}: {}\n", decoding(store, store[variable].ty, low)), name)
    });
    let loop_start = ("loop$$: 1 from the step that follows the last one\n".to_string(), "loop$$".to_string());
    let mut symbols = String::new();
    let mut legend = String::new();
    for ((meaning, name), word) in variables.chain([loop_start]).zip(&circuit.visible) {
        if symbols.len() + legend.len() > MOST_SYMBOL_BYTES {
            break;
        }
        let positions =
            word.bits.iter().enumerate().filter_map(|(index, bit)| Some((index, bit.node().checked_sub(1)?)));
        symbols.extend(positions.map(|(index, position)| format!("i{position} {name}[{index}]\n")));
        legend += &meaning;
    }
    symbols += &format!(
        "o0 invalid$$\nc\nThe guarantee {heading}, written by altl. It is invalid exactly when the output can be 1.\n\
         The inputs x[0], x[1], ... are the bits of a number x, the lowest first. It stands for:\n{legend}"
    );
    bytes.extend(symbols.bytes());
    Ok(bytes)
}

/// What the number that a variable's bits spell stands for.
fn decoding(store: &Store, ty: Type, low: Value) -> String {
    let Type::Enum(of) = ty else { return format!("x + {low}") };
    let symbol = |&code: &u32| format!("{} {}", Value::from(code) - low, names::identifier(store.symbol_name(code)));
    store.members(of).iter().map(symbol).collect::<Vec<_>>().join(", ")
}

fn plain(circuit: &Circuit) -> Circuit {
    let mut aig = Aig::default();
    let has_started = aig.leaf();
    let has_strayed = aig.leaf();
    let stored: Vec<Lit> = (1..circuit.first_gate()).map(|_| aig.leaf()).collect();
    let mut leaves = stored.clone();
    let mut first_values: Map<Lit, Lit> = Map::default();
    for (index, (leaf, latch)) in leaves[circuit.inputs..].iter_mut().zip(&circuit.latches).enumerate() {
        let at_start =
            latch.init.map_or_else(|| *first_values.entry(circuit.latch(index)).or_insert(aig.leaf()), Lit::constant);
        *leaf = if at_start == Lit::FALSE { *leaf } else { aig.mux(has_started, *leaf, at_start) };
    }
    let copy = aig.copy_gates(circuit, &leaves);
    stored[circuit.inputs..]
        .iter()
        .zip(&circuit.latches)
        .for_each(|(&leaf, latch)| aig.make_latch(leaf, Some(false), copy(latch.next)));
    let mut constraints: Vec<Lit> = circuit.constraints.iter().map(|&constraint| copy(constraint)).collect();
    let mut as_input = |&bit: &Lit| {
        if bit.node() <= circuit.inputs && !bit.is_negated() {
            return copy(bit);
        }
        let input = first_values.get(&bit).copied().unwrap_or_else(|| aig.leaf());
        constraints.push(!aig.xor(input, copy(bit)));
        input
    };
    let show = |word: &Visible| Visible { bits: word.bits.iter().map(&mut as_input).collect(), ..word.clone() };
    aig.circuit.visible = circuit.visible.iter().map(show).collect();
    let is_legal = aig.all(constraints.into_iter().chain([!has_strayed]));
    aig.make_latch(has_started, Some(false), Lit::TRUE);
    aig.make_latch(has_strayed, Some(false), !is_legal);
    aig.circuit.settled = vec![aig.and(is_legal, copy(circuit.goals()[0]))];
    aig.finish()
}
