//! The reader: a worker for all that a first visit need not wait for. It reads OCRA, SMV and long texts, writes exports,
//! searches with splr or with numbers, and runs the simulator. It is loaded on demand.

use super::protocol::{Order, Reply, TextOrder};
use super::replies::post;
use super::serve::{listen, server};
use crate::export::convert;
use crate::present::editor::analysis::AnalysedText;

pub fn serve_readings() {
    let serve = server::<true>();
    listen(move |order| match order {
        Order::Text(text, TextOrder::Read(origin)) => post(&Reply::Read(AnalysedText::new(&text, origin).to_bytes())),
        Order::Text(text, TextOrder::Convert { asynchronous }) => post(&Reply::Converted(convert(&text, asynchronous))),
        order => serve(order),
    });
}
