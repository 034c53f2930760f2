//! A process that renders the models which it is sent, one after another.
//!
//! It is the same program with the same arguments, and so has the same strategies. A variable in its environment tells
//! it what it is. Each model comes as a line of JSON on standard input, and its entry goes back on standard output.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc;
use std::{env, io, thread};

use super::log::{Entry, Status};
use super::models::Model;
use crate::failure::Failure;
use crate::job::Source;
use crate::render::Render;
use crate::{messages, out_of_memory};

/// It holds the number of threads.
pub(super) const VARIABLE: &str = "HITHER_BATCH_WORKER";

/// It starts an answer, which tells that from anything that a strategy prints.
pub(super) const MARK: &str = "\u{1e}entry ";

/// The status of a worker that is refused memory: `ENOMEM`.
pub(super) const OUT_OF_MEMORY: u8 = 12;

/// `None` unless this process is a worker.
pub(super) fn threads_if_called() -> Option<usize> {
    env::var(VARIABLE).ok()?.parse().ok()
}

pub(super) fn serve(render: &Render, threads: usize) -> Result<(), Failure> {
    out_of_memory::exit_quietly_with(OUT_OF_MEMORY);
    let (sender, lines) = mpsc::channel();
    thread::Builder::new().stack_size(64 << 10).spawn(move || listen(&sender))?;
    crate::engine::start_threads(threads)?;
    for line in lines {
        let model: Model = serde_json::from_str(&line)?;
        let source = Source { paths: &[model.path().to_owned()], name: Some(model.name()) };
        let entry = entry_for(&model, || render.render(source));
        messages::print(&format!("\n{MARK}{}", serde_json::to_string(&entry)?))?;
    }
    Ok(())
}

/// Standard input ends when the batch is over or has been killed. Nothing may be written after that.
#[expect(clippy::exit, reason = "the model in hand must not be finished")]
fn listen(sender: &mpsc::Sender<String>) -> ! {
    for line in io::stdin().lines().map_while(Result::ok) {
        _ = sender.send(line);
    }
    let _discarded = hither::export::discard_unfinished();
    std::process::exit(0)
}

fn entry_for(model: &Model, work: impl FnOnce() -> Result<(), Failure>) -> Entry {
    let (outcome, warnings) =
        messages::with_warnings_held(|| panic::catch_unwind(AssertUnwindSafe(work)));
    let entry = match outcome {
        Ok(Ok(())) => Entry::new(model, Status::Done),
        Ok(Err(failure)) => Entry::failed(model, failure.message().to_owned()),
        Err(panic) => {
            let words = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref().copied());
            Entry::failed(
                model,
                format!("a fault in the program stopped it: {}", words.unwrap_or("a panic")),
            )
        }
    };
    Entry { warnings, ..entry }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_the_models_error_and_keeps_its_warnings() {
        let name = serde_json::to_value(std::ffi::OsString::from("a.stl")).unwrap();
        let model =
            serde_json::from_value(serde_json::json!({"path": name, "name": name})).unwrap();
        let entry = entry_for(&model, || {
            messages::warn("odd");
            panic!("index {} is wrong", 7)
        });
        assert_eq!((entry.status, entry.warnings), (Status::Failed, vec!["odd".to_owned()]));
        assert!(entry.error.unwrap().ends_with("index 7 is wrong"));
        assert!(entry_for(&model, || Ok(())).warnings.is_empty());
    }
}
