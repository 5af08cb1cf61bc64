//! Which variable to decide next: the one that was last in a conflict (Biere and Fröhlich, "Evaluating CDCL variable
//! scoring schemes"). Unlike a heap, the queue costs nothing to set up for each query. A query that needs a
//! restart is a hard one, and then gets the variables that were in most conflicts lately, which suits arithmetic.

use crate::collections::CompactSort;

/// At each conflict the earlier ones count for this much.
const SCORE_DECAY: f64 = 0.99;
const LARGEST_SCORE: f64 = 1e100;
const NOWHERE: u32 = u32::MAX;

pub struct DecisionOrder {
    /// The most urgent last. An entry counts only if it is where `places` says.
    queue: Vec<u32>,
    places: Vec<u32>,
    /// No variable from here on is open.
    cursor: usize,
    scores: Vec<f64>,
    increment: f64,
}

impl DecisionOrder {
    /// Inputs and latches, which have the lowest numbers, come first. Later variables are decided only if they are added.
    pub fn new(variables: usize) -> Self {
        let queue: Vec<u32> = (0..variables as u32).rev().collect();
        Self { places: queue.clone(), queue, cursor: variables, scores: vec![0.0; variables], increment: 1.0 }
    }

    /// Makes a new variable the most urgent.
    pub fn add(&mut self, variable: usize) {
        self.places.resize(variable, NOWHERE);
        self.scores.resize(variable + 1, 0.0);
        self.places.push(self.queue.len() as u32);
        self.queue.push(variable as u32);
        self.rewind();
    }

    fn place_of(&self, variable: usize) -> Option<u32> {
        self.places.get(variable).copied().filter(|&place| place != NOWHERE)
    }

    pub fn rewind(&mut self) {
        self.cursor = self.queue.len();
    }

    pub fn reopen(&mut self, variable: usize) {
        if let Some(place) = self.place_of(variable) {
            self.cursor = self.cursor.max(place as usize + 1);
        }
    }

    pub fn next(&mut self, is_open: impl Fn(usize) -> bool) -> Option<usize> {
        let place = self.queue[..self.cursor].iter().rposition(|&variable| is_open(variable as usize))?;
        self.cursor = place;
        Some(self.queue[place] as usize)
    }

    /// Moves variables that have values to the front, in the order that they had.
    pub fn bump(&mut self, variables: impl Iterator<Item = usize>) {
        let mut places: Vec<u32> = variables.filter_map(|variable| self.place_of(variable)).collect();
        places.sort_unstable();
        for place in places {
            let variable = self.queue[place as usize];
            self.scores[variable as usize] += self.increment;
            self.places[variable as usize] = self.queue.len() as u32;
            self.queue.push(variable);
        }
        self.increment /= SCORE_DECAY;
        if self.increment > LARGEST_SCORE {
            self.scores.iter_mut().for_each(|score| *score /= self.increment);
            self.increment = 1.0;
        }
        if self.queue.len() > 2 * self.places.len() {
            self.compact();
        }
    }

    pub fn sort_by_score(&mut self) {
        self.compact();
        self.queue.compact_sort_by(|&a, &b| self.scores[a as usize].total_cmp(&self.scores[b as usize]));
        self.queue.iter().zip(0..).for_each(|(&variable, place)| self.places[variable as usize] = place);
    }

    fn compact(&mut self) {
        let mut kept = 0;
        for place in 0..self.queue.len() {
            let variable = self.queue[place];
            if self.places[variable as usize] == place as u32 {
                self.places[variable as usize] = kept as u32;
                self.queue[kept] = variable;
                kept += 1;
            }
        }
        self.queue.truncate(kept);
        self.rewind();
    }
}
