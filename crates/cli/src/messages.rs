//! The standard streams. Unlike `println!`, nothing here panics when one is closed.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use crate::failure::Failure;

/// Writes a line to standard error.
pub(crate) fn tell(severity: &str, message: impl Display) {
    // There is nowhere left to report a failure to.
    _ = writeln!(io::stderr(), "{severity}: {message}");
}

/// Tells why the command stops.
pub(crate) fn report(failure: &Failure) -> ExitCode {
    tell("error", failure.message());
    failure.exit_code()
}

/// Writes a result to standard output. A reader that has seen enough, like `head`, is no failure.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match writeln!(out, "{text}").and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::new(format_args!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}
