//! Small parts that several views use. None knows the state of the page.

pub mod badge;
pub mod controls;
pub mod dialog;
pub mod guide;
pub mod icons;
pub mod math;
pub mod prose;
