//! The standard streams. Unlike `println!`, nothing here panics when one is closed.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::failure::Failure;

/// The warnings so far, while they are [held](with_warnings_held).
static HELD: Mutex<Option<Vec<String>>> = Mutex::new(None);

pub(crate) fn warn(message: impl Display) {
    match held().as_mut() {
        Some(warnings) => warnings.push(message.to_string()),
        None => tell("warning", message),
    }
}

/// Does some work, and gives its warnings in place of showing them.
pub(crate) fn with_warnings_held<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    *held() = Some(Vec::new());
    let result = work();
    (result, held().take().unwrap_or_default())
}

fn held() -> MutexGuard<'static, Option<Vec<String>>> {
    HELD.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What follows the first of so many like cases.
pub(crate) fn and_more(count: usize) -> String {
    if count > 1 { format!(" (the first of {count})") } else { String::new() }
}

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

/// Writes a line to standard output.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    Ok(write_out(format!("{text}\n").as_bytes())?)
}

/// Writes a line to standard error, where standard output is taken.
pub(crate) fn print_aside(text: &str) -> Result<(), Failure> {
    Ok(writeln!(io::stderr(), "{text}")?)
}

/// Writes a result to standard output. A reader that has seen enough, like `head`, is no failure.
pub(crate) fn write_out(bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(io::Error::new(cause.kind(), format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}
