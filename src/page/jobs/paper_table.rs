//! The checks behind the paper's Table 1.

use std::rc::Rc;

use crate::check::options::Options;
use crate::model::{Origin, analyse};
use crate::present::gallery::paper_table::TABLE;
use crate::rewrite::Mode;
use crate::session::plan::Job;
use crate::syntax::parse_ours;

/// Row by row. They have no time limit.
pub fn table_jobs() -> Vec<Job> {
    let mut jobs = Vec::new();
    for row in &TABLE {
        let text = row.example.text(row.size);
        let model =
            Rc::new(analyse(&text, parse_ours(&text), Origin::Typed).model.expect("the examples have no errors"));
        let (_, goal) = model.goals().next().expect("each row has a guarantee");
        jobs.extend(
            Mode::ALL.iter().map(|&mode| Job::check(&model, goal, Options { mode, ..Options::default() }, None)),
        );
    }
    jobs
}
