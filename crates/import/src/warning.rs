//! Faults that a model survives.

use std::fmt;

use crate::{Error, ErrorKind};

/// Something in a file was left out or had to be assumed. The message does not repeat the
/// model's path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    message: String,
    kind: Option<ErrorKind>,
}

impl Warning {
    /// Why another file that the model names could not be used, if that is what it is about.
    pub fn kind(&self) -> Option<ErrorKind> {
        self.kind
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// The distinct warnings about one model.
#[derive(Debug, Default)]
pub(crate) struct Warnings {
    list: Vec<Warning>,
    /// The features of the format that the model uses and the scene lacks. They make one warning.
    left_out: Vec<String>,
}

impl Warnings {
    /// A damaged file can have a fault on every line, and nobody reads that many.
    const MOST: usize = 32;

    #[cold]
    pub(crate) fn add(&mut self, message: impl fmt::Display) {
        self.push(&message, None);
    }

    /// Says what has to be done without, and why.
    pub(crate) fn add_loss(&mut self, loss: &str, cause: &Error) {
        self.push(&format_args!("{loss}: {cause}"), Some(cause.kind()));
    }

    /// Names a feature that is not read.
    #[cold]
    pub(crate) fn leave_out(&mut self, feature: &str) {
        if self.left_out.len() <= Self::MOST && !self.left_out.iter().any(|it| it == feature) {
            let is_last = self.left_out.len() == Self::MOST;
            self.left_out.push(if is_last { "and more" } else { feature }.to_owned());
        }
    }

    fn push(&mut self, message: &dyn fmt::Display, kind: Option<ErrorKind>) {
        if self.list.len() > Self::MOST {
            return;
        }
        let warning = Warning { message: message.to_string(), kind };
        if !self.list.contains(&warning) {
            let more = || Warning { message: "there are more warnings".into(), kind: None };
            self.list.push(if self.list.len() == Self::MOST { more() } else { warning });
        }
    }

    pub(crate) fn into_vec(mut self) -> Vec<Warning> {
        if !self.left_out.is_empty() {
            let message = format!("these are left out: {}", self.left_out.join(", "));
            self.list.push(Warning { message, kind: None });
        }
        self.list
    }
}
