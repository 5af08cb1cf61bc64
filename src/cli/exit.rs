//! How a command ends.

use crate::check::report::Undecided;

#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Answered = 0,
    Invalid = 1,
    BadInput = 2,
    Undecided = 3,
    /// Under `--strict`.
    Reserved = 4,
}

impl Exit {
    /// A reservation changes only the status that would say that all is well.
    pub fn reserved_if(self, has_reservation: bool) -> Self {
        if self == Self::Answered && has_reservation { Self::Reserved } else { self }
    }
}

/// Why a command could not be carried out.
pub struct CommandError {
    /// `None` if that has been said already.
    pub message: Option<String>,
    pub exit: Exit,
}

impl CommandError {
    /// For a fault that is not the input's.
    pub fn undecided(reason: Undecided) -> Self {
        Self { message: Some(reason.to_string()), exit: Exit::Undecided }
    }
}

impl<Message: Into<String>> From<Message> for CommandError {
    fn from(message: Message) -> Self {
        Self { message: Some(message.into()), exit: Exit::BadInput }
    }
}
