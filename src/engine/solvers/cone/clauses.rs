//! The clauses in one array, each watched by two of its literals.

use std::num::NonZeroU32;

use crate::circuit::Lit;

/// Learnt clauses that span no more decision levels than this are kept for good (Audemard and Simon's glue).
const KEPT_GLUE: u32 = 2;
/// The learnt clauses that may pile up between two collections. It grows by the second number each time.
const FIRST_LEARNT_LIMIT: usize = 2_000;
const LEARNT_LIMIT_STEP: usize = 30;
/// In literals. Less garbage than this is not worth a collection.
const LEAST_GARBAGE: usize = 20_000;

#[derive(Clone, Copy, PartialEq)]
pub enum LitValue {
    False,
    True,
    Open,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ClauseKind {
    Permanent,
    Lemma,
    /// With its glue, and whether a conflict has used it since the last collection.
    Learnt(u32, bool),
    /// It lasts for one query.
    Temporary,
    Dropped,
}

/// Where a clause's literals start. The two words before them hold its number and its length.
#[derive(Clone, Copy, PartialEq)]
pub struct ClauseId(NonZeroU32);

#[derive(Clone, Copy)]
pub struct Watch {
    /// Another literal of the clause. If it is true, the clause need not be looked at.
    pub blocker: Lit,
    pub clause: ClauseId,
    /// Whether the blocker is the only other literal, of a clause that is never dropped between collections.
    pub is_binary: bool,
}

#[derive(Default)]
pub struct ClauseStore {
    pub words: Vec<Lit>,
    /// By the number of a clause.
    kinds: Vec<ClauseKind>,
    /// For each literal, the clauses to look at when it becomes false.
    pub watches: Vec<Vec<Watch>>,
    temporary: Vec<ClauseId>,
    garbage: usize,
    learnt: usize,
    collections: usize,
}

impl ClauseId {
    pub fn start(self) -> usize {
        self.0.get() as usize
    }
}

impl ClauseStore {
    pub fn add_variable(&mut self) {
        self.watches.extend([vec![], vec![]]);
    }

    pub fn lits(&self, clause: ClauseId) -> &[Lit] {
        &self.words[clause.start()..][..self.words[clause.start() - 1].0 as usize]
    }

    fn kind(&mut self, clause: ClauseId) -> &mut ClauseKind {
        &mut self.kinds[self.words[clause.start() - 2].0 as usize]
    }

    pub fn note_use(&mut self, clause: ClauseId) {
        if let ClauseKind::Learnt(_, is_used) = self.kind(clause) {
            *is_used = true;
        }
    }

    /// It watches its first two literals.
    pub fn insert(&mut self, lits: &[Lit], kind: ClauseKind) -> ClauseId {
        self.words.extend([Lit(self.kinds.len() as u32), Lit(lits.len() as u32)]);
        let clause = ClauseId(NonZeroU32::new(self.words.len() as u32).expect("a header comes first"));
        self.words.extend(lits);
        self.kinds.push(kind);
        self.learnt += usize::from(matches!(kind, ClauseKind::Learnt(..)));
        self.temporary.extend((kind == ClauseKind::Temporary).then_some(clause));
        let is_binary = lits.len() == 2 && kind != ClauseKind::Temporary;
        for (watched, blocker) in [(lits[0], lits[1]), (lits[1], lits[0])] {
            self.watches[watched.0 as usize].push(Watch { blocker, clause, is_binary });
        }
        clause
    }

    pub fn drop_temporary(&mut self) {
        while let Some(clause) = self.temporary.pop() {
            *self.kind(clause) = ClauseKind::Dropped;
            self.garbage += 2 + self.lits(clause).len();
            for index in 0..2 {
                let watches = &mut self.watches[self.words[clause.start() + index].0 as usize];
                watches.swap_remove(watches.iter().rposition(|watch| watch.clause == clause).expect("it is watched"));
            }
        }
    }

    fn has_learnt_too_much(&self) -> bool {
        self.learnt > FIRST_LEARNT_LIMIT + LEARNT_LIMIT_STEP * self.collections
    }

    pub fn is_cluttered(&self) -> bool {
        self.has_learnt_too_much() || self.garbage > LEAST_GARBAGE.max(self.words.len() / 2)
    }

    /// At level 0, with all facts propagated. Drops the clauses that they satisfy, those of one kind, and the learnt ones
    /// that have lain unused.
    pub fn collect(&mut self, values: &[LitValue], dropped: Option<ClauseKind>) {
        let words = std::mem::take(&mut self.words);
        let is_due = self.has_learnt_too_much();
        let learnt = self.learnt;
        self.watches.iter_mut().for_each(Vec::clear);
        let mut rest = &words[..];
        let mut open = vec![];
        for kind in std::mem::take(&mut self.kinds) {
            let lits;
            (lits, rest) = rest[2..].split_at(rest[1].0 as usize);
            let kind = match kind {
                ClauseKind::Learnt(glue, false) if is_due && glue > KEPT_GLUE => continue,
                ClauseKind::Learnt(glue, _) if is_due => ClauseKind::Learnt(glue, false),
                kind if kind == ClauseKind::Dropped || Some(kind) == dropped => continue,
                kind => kind,
            };
            if lits.iter().all(|&lit| values[(!lit).0 as usize] != LitValue::False) {
                open.clear();
                open.extend(lits.iter().filter(|lit| values[lit.0 as usize] != LitValue::False));
                self.insert(&open, kind);
            }
        }
        self.garbage = 0;
        self.learnt = if is_due { 0 } else { learnt };
        self.collections += usize::from(is_due);
    }
}
