//! Why the command stops, and with which status.

use std::error::Error;
use std::fmt::Display;
use std::process::ExitCode;

use hither::stage;

#[derive(Debug)]
pub(crate) struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    /// Bad input, or a write that failed.
    pub(crate) fn new(message: impl Display) -> Self {
        Self { status: 1, message: message.to_string() }
    }

    /// The arguments are at fault. The status is the one that clap uses for what it finds itself.
    pub(crate) fn usage(message: impl Display) -> Self {
        Self { status: 2, message: message.to_string() }
    }

    /// Says which part of the work it is about.
    pub(crate) fn within(self, part: &str) -> Self {
        Self { message: format!("{part}: {}", self.message), ..self }
    }

    pub(crate) fn message(&self) -> &str {
        &self.message
    }

    pub(crate) fn exit_code(&self) -> ExitCode {
        ExitCode::from(self.status)
    }
}

impl<Cause: Error + 'static> From<Cause> for Failure {
    fn from(cause: Cause) -> Self {
        let of_stage = (&cause as &dyn Error).downcast_ref::<stage::Error>();
        if of_stage.is_some_and(stage::Error::is_over_budget) {
            Self::new(format_args!("{cause} (--budget 10 allows ten times as much)"))
        } else {
            Self::new(cause)
        }
    }
}
