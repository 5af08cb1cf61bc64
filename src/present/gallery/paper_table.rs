//! The rows of the paper's Table 1, as examples of the gallery.

use super::{BUGGED_BRAKE, Example, FIXED_BRAKE, RESPONSE, RESPONSE_EVENT, SENDER, SIMPLIFIED_SENDER, UNIVERSALITY};
use crate::check::report::Verdict;

/// One model of the paper's Table 1, with the paper's verdict and seconds in each mode.
pub struct PaperRow {
    pub example: &'static Example,
    pub size: Option<usize>,
    pub is_reconstruction: bool,
    pub verdicts: [Verdict; 3],
    pub seconds: [f64; 3],
}

const fn row(example: &'static Example, size: Option<usize>, may_stop: Verdict, seconds: [f64; 3]) -> PaperRow {
    PaperRow { example, size, is_reconstruction: true, verdicts: [may_stop, Verdict::Valid, Verdict::Valid], seconds }
}

pub const TABLE: [PaperRow; 7] = [
    row(&RESPONSE, Some(3), Verdict::Invalid, [0.74, 0.48, 0.79]),
    PaperRow { is_reconstruction: false, ..row(&SIMPLIFIED_SENDER, None, Verdict::Invalid, [1.15, 2.82, 0.87]) },
    PaperRow { is_reconstruction: false, ..row(&SENDER, None, Verdict::Valid, [20.13, 5.3, 1.37]) },
    row(&RESPONSE_EVENT, Some(12), Verdict::Invalid, [14.61, 3.74, 0.8]),
    row(&UNIVERSALITY, Some(17), Verdict::Invalid, [6.63, 11.17, 2.81]),
    row(&BUGGED_BRAKE, None, Verdict::Invalid, [48.3, 74.72, 24.63]),
    row(&FIXED_BRAKE, None, Verdict::Valid, [136.34, 62.83, 17.6]),
];
