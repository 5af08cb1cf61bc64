//! The safety circuit in the oldest binary AIGER, which every tool reads: latches start at 0, and there are no
//! constraints, only one output.

use std::fmt::Write;

use super::names;
use crate::circuit::{Aig, Circuit, Lit, Visible, encode};
use crate::compose::Obligation;
use crate::model::Model;

/// The table of names is optional, and is cut off here.
const MOST_SYMBOL_BYTES: usize = 16 << 20;

pub fn write(model: &Model, obligation: &Obligation, heading: &str) -> Result<Vec<u8>, String> {
    let encoding = encode(&obligation.refutation()).ok_or("the circuit is past the limit of 8,000,000 gates")?;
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
    let mut symbols = String::new();
    for (variable, word) in encoding.variables().zip(&circuit.visible) {
        if symbols.len() > MOST_SYMBOL_BYTES {
            break;
        }
        let name = names::variable(model, &obligation.store, variable);
        for (index, leaf) in
            word.bits.iter().enumerate().filter_map(|(index, bit)| Some((index, bit.node().checked_sub(1)?)))
        {
            let (kind, position) = if leaf < inputs { ('i', leaf) } else { ('l', leaf - inputs) };
            writeln!(symbols, "{kind}{position} {name}[{index}]").expect("a string takes any text");
        }
    }
    symbols += &format!(
        "o0 invalid$$\nc\nThe guarantee {heading}, written by altl. It is invalid exactly when the output can be 1.\n"
    );
    bytes.extend(symbols.bytes());
    Ok(bytes)
}

fn plain(circuit: &Circuit) -> Circuit {
    let mut aig = Aig::default();
    let has_started = aig.leaf();
    let has_strayed = aig.leaf();
    let stored: Vec<Lit> = (1..circuit.first_gate()).map(|_| aig.leaf()).collect();
    let mut leaves = stored.clone();
    for (leaf, latch) in leaves[circuit.inputs..].iter_mut().zip(&circuit.latches) {
        let at_start = latch.init.map_or_else(|| aig.leaf(), Lit::constant);
        *leaf = if at_start == Lit::FALSE { *leaf } else { aig.mux(has_started, *leaf, at_start) };
    }
    let copy = aig.copy_gates(circuit, &leaves);
    stored[circuit.inputs..]
        .iter()
        .zip(&circuit.latches)
        .for_each(|(&leaf, latch)| aig.make_latch(leaf, Some(false), copy(latch.next)));
    let is_legal = aig.all(circuit.constraints.iter().map(|&constraint| copy(constraint)).chain([!has_strayed]));
    aig.make_latch(has_started, Some(false), Lit::TRUE);
    aig.make_latch(has_strayed, Some(false), !is_legal);
    aig.circuit.settled = vec![aig.and(is_legal, copy(circuit.goals()[0]))];
    let leaf = |bit: &Lit| bit.node().checked_sub(1).and_then(|index| stored.get(index)).copied().unwrap_or(Lit::FALSE);
    aig.circuit.visible = circuit
        .visible
        .iter()
        .map(|word| Visible { bits: word.bits.iter().map(leaf).collect(), ..word.clone() })
        .collect();
    aig.finish()
}
