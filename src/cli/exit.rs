//! How a command ends.

#[derive(Clone, Copy)]
pub enum Exit {
    Answered = 0,
    Invalid = 1,
    BadInput = 2,
    Undecided = 3,
}

/// Why a command could not be carried out. `None` if that has been said already.
pub struct CommandError(pub Option<String>);

impl<Message: Into<String>> From<Message> for CommandError {
    fn from(message: Message) -> Self {
        Self(Some(message.into()))
    }
}
