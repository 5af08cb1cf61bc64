//! The reader's side: a worker for the texts that are too long to read between two keys, and for OCRA and SMV. It is
//! loaded on demand, so that a first visit need not wait for those languages.

use super::protocol::{Order, Reply, TextOrder};
use super::serve::{listen, post};
use crate::export::convert;
use crate::present::editor::analysis::AnalysedText;

pub fn serve_readings() {
    listen(|order| {
        post(&match order {
            Order::Text(text, TextOrder::Read(origin)) => Reply::Read(AnalysedText::new(&text, origin).to_bytes()),
            Order::Text(text, TextOrder::Convert { asynchronous }) => Reply::Converted(convert(&text, asynchronous)),
            Order::Stop => Reply::Ready,
            Order::Answer { .. } | Order::Help(_) => Reply::Dying("the reader does not search".into()),
        })
    });
}
