//! An infinite sequence that repeats from some point on: one subformula's truth, or one term's value, over time.

#[derive(Clone, Debug)]
pub struct Periodic<T> {
    cells: Vec<T>,
    loop_start: usize,
}

/// How far sequences must be spelled out: `period` cells from `loop_start` on repeat for ever.
#[derive(Clone, Copy)]
pub struct LoopShape {
    pub loop_start: usize,
    pub period: usize,
}

impl LoopShape {
    fn len(self) -> usize {
        self.loop_start + self.period
    }

    /// For a sequence that settles this many positions later.
    pub fn delayed(self, positions: usize) -> Self {
        Self { loop_start: self.loop_start + positions, ..self }
    }
}

impl<T: Clone + PartialEq> Periodic<T> {
    pub fn tabulate(shape: LoopShape, cell: impl FnMut(usize) -> T) -> Self {
        Self::settled((0..shape.len()).map(cell).collect(), shape)
    }

    /// Each cell from the one before it. The carried value is settled after one extra pass of the loop.
    pub fn scan_forward(shape: LoopShape, initial: T, mut cell: impl FnMut(usize, T) -> T) -> Self {
        let mut carried = initial;
        Self::tabulate(shape.delayed(shape.period), |position| {
            carried = cell(position, carried.clone());
            carried.clone()
        })
    }

    /// Each cell from the one after it. `beyond` stands for a search that goes round the loop and finds nothing.
    pub fn scan_backward(shape: LoopShape, beyond: T, cell: impl Fn(usize, T) -> T) -> Self {
        let mut cells = vec![beyond.clone(); shape.len()];
        let mut carried = (shape.loop_start..shape.len()).rev().fold(beyond, |later, position| cell(position, later));
        for position in (0..shape.len()).rev() {
            carried = cell(position, carried);
            cells[position] = carried.clone();
        }
        Self::settled(cells, shape)
    }

    fn settled(mut cells: Vec<T>, LoopShape { mut loop_start, .. }: LoopShape) -> Self {
        while loop_start > 0 && cells.last() == Some(&cells[loop_start - 1]) {
            cells.pop();
            loop_start -= 1;
        }
        Self { cells, loop_start }
    }

    pub fn at(&self, position: usize) -> T {
        let period = self.cells.len() - self.loop_start;
        let repeated = || &self.cells[self.loop_start + (position - self.loop_start) % period];
        self.cells.get(position).unwrap_or_else(repeated).clone()
    }

    /// How often the loop has been gone through before a position.
    pub fn passes(&self, position: usize) -> usize {
        position.saturating_sub(self.loop_start) / (self.cells.len() - self.loop_start)
    }

    pub fn loop_start(&self) -> usize {
        self.loop_start
    }
}
