//! Keeps some workers busy, and replaces those that die.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError, RwLock};
use std::{env, thread};

use super::log::Entry;
use super::models::Model;
use super::worker::{MARK, OUT_OF_MEMORY, VARIABLE};
use crate::failure::Failure;

/// A thread that only waits for a worker needs little.
const STACK: usize = 256 << 10;

pub(super) struct Crew {
    size: usize,
    threads_each: usize,
    /// Shared while models are rendered side by side, and taken whole for one that gets the machine to itself.
    machine: RwLock<()>,
}

/// One place in the crew.
pub(super) struct Hand<'c> {
    crew: &'c Crew,
    worker: Option<Worker>,
}

struct Worker {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl Crew {
    pub(super) fn new(size: usize, threads: usize) -> Self {
        // A second thread lets the last models use the cores that the others have left.
        let threads_each = threads.div_ceil(size.max(1)).max(2).min(threads);
        Self { size, threads_each, machine: RwLock::new(()) }
    }

    /// Does the work for each model, until that fails for one.
    pub(super) fn work_off(
        &self,
        waiting: &Mutex<impl Iterator<Item = Model> + Send>,
        work: impl Fn(&mut Hand, Model) -> Result<(), Failure> + Sync,
    ) -> Result<(), Failure> {
        let has_failed = AtomicBool::new(false);
        let next = || {
            waiting
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .next()
                .filter(|_| !has_failed.load(Relaxed))
        };
        let labour = || {
            let mut hand = Hand { crew: self, worker: None };
            let outcome = std::iter::from_fn(next).try_for_each(|model| work(&mut hand, model));
            outcome.inspect_err(|_| has_failed.store(true, Relaxed))
        };
        thread::scope(|scope| {
            let start = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, labour);
            let others = (1..self.size).map(start).collect::<Result<Vec<_>, _>>()?;
            let joined = others
                .into_iter()
                .map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            std::iter::once(labour()).chain(joined).collect()
        })
    }
}

impl Hand<'_> {
    /// If its worker dies, the model gets one more try, in a new one and alone: a neighbour may have taken the
    /// memory. It is a failure of the batch only if no worker can be started.
    pub(super) fn render(&mut self, model: &Model) -> Result<Entry, Failure> {
        if let Some(fault) = &model.fault {
            return Ok(Entry::failed(model, fault.clone()));
        }
        let side_by_side = self.crew.machine.read();
        if let Ok(entry) = self.attempt(model)? {
            return Ok(entry);
        }
        drop(side_by_side);
        let _alone = self.crew.machine.write();
        Ok(self.attempt(model)?.unwrap_or_else(|status| obituary(model, status)))
    }

    /// The model's entry, or how its worker ended.
    fn attempt(&mut self, model: &Model) -> Result<Result<Entry, ExitStatus>, Failure> {
        let cannot_start =
            |cause: io::Error| Failure::new(format_args!("cannot start a worker: {cause}"));
        let mut worker = self
            .worker
            .take()
            .map_or_else(|| Worker::start(self.crew.threads_each), Ok)
            .map_err(cannot_start)?;
        let Some(entry) = worker.ask(model) else { return Ok(Err(worker.child.wait()?)) };
        self.worker = Some(worker);
        Ok(Ok(entry))
    }
}

impl Worker {
    fn start(threads: usize) -> io::Result<Self> {
        let mut command = Command::new(env::current_exe()?);
        command.args(env::args_os().skip(1)).env(VARIABLE, threads.to_string());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let answers = BufReader::new(child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?);
        Ok(Self { child, answers })
    }

    /// `None` if it has died.
    fn ask(&mut self, model: &Model) -> Option<Entry> {
        let question = serde_json::to_string(model).ok()? + "\n";
        self.child.stdin.as_mut()?.write_all(question.as_bytes()).ok()?;
        let mut lines = (&mut self.answers).split(b'\n').map_while(Result::ok);
        lines.find_map(|line| serde_json::from_slice(line.strip_prefix(MARK.as_bytes())?).ok())
    }
}

/// Waiting closes its standard input, and so ends it.
impl Drop for Worker {
    fn drop(&mut self) {
        _ = self.child.wait();
    }
}

fn obituary(model: &Model, status: ExitStatus) -> Entry {
    #[cfg(unix)]
    let was_killed = std::os::unix::process::ExitStatusExt::signal(&status) == Some(libc::SIGKILL);
    #[cfg(not(unix))]
    let was_killed = false;
    let (error, out_of_memory) = match status.code() {
        Some(code) if code == i32::from(OUT_OF_MEMORY) => {
            ("out of memory: the system refused more".to_owned(), true)
        }
        _ if was_killed => {
            ("it was killed twice, as the system does when it is out of memory".to_owned(), true)
        }
        _ => (format!("its worker ended twice without an answer ({status})"), false),
    };
    Entry { out_of_memory, ..Entry::failed(model, error) }
}
