//! Hash tables with a fast hash that has no random seed, so that every run visits their entries in the same order.

pub type Map<K, V> = rustc_hash::FxHashMap<K, V>;
pub type Set<T> = rustc_hash::FxHashSet<T>;
