//! Work on all threads. Jobs are boxed, so that the scheduler is compiled once for all their kinds.

use hither_base::threads;

pub(crate) type Job<'j> = Box<dyn FnMut() + Send + 'j>;

/// Runs each job once. The first is the first to start.
pub(crate) fn run_all(mut jobs: Vec<Job<'_>>) {
    share(&mut jobs);
}

fn share(jobs: &mut [Job<'_>]) {
    match jobs {
        [] => {}
        [job] => job(),
        _ => {
            let (first, second) = jobs.split_at_mut(jobs.len() / 2);
            threads::join(|| share(first), || share(second));
        }
    }
}
