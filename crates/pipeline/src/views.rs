//! Many views of one scene, on all threads.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use hither_geometry::glam::DAffine3;
use hither_geometry::{Camera, Scene};
use hither_kit::base::Stopwatch;
use hither_stage::{Data, Error, Kind, Stats};

use crate::Pipeline;

/// Each further pipeline repeats the preparation. That may add at most this share to the work.
const REPEATED_SHARE: f64 = 0.25;

/// Computes a view for each camera, and hands it with its index to `take`, in no fixed order.
///
/// A pipeline alone keeps the threads busy only while it runs. Here each thread has one from `make`, so
/// that `take`, which usually encodes and writes, is spread over them too. Memory grows with the threads,
/// and not with the views.
///
/// # Errors
///
/// That of the first camera for which `make`, the pipeline or `take` fails. Each view before it has been
/// taken, and a few after it may have been.
pub fn for_each_view<Output: Kind, Failure: From<Error> + Send>(
    scene: &Scene,
    cameras: &[Camera],
    make: impl Fn() -> Result<Pipeline<Output>, Failure> + Sync,
    take: impl Fn(usize, Data<'_, Output>) -> Result<(), Failure> + Sync,
) -> Result<(), Failure> {
    let view = |pipeline: &mut Pipeline<Output>, index: usize| -> Result<Stats, Failure> {
        let (result, stats) = pipeline.run_measured(scene, &cameras[index])?;
        take(index, result).map(|()| stats)
    };
    side_by_side(cameras.len(), &make, &view)
}

/// As [`for_each_view`], but each view also has a [pose for each object](Scene::posed), and `take` gets the scene as
/// it then stands. Nothing is prepared again for the meshes.
///
/// # Errors
///
/// As [`for_each_view`], or if a view does not have one finite pose for each object.
pub fn for_each_posed_view<Output: Kind, Failure: From<Error> + Send>(
    scene: &Scene,
    views: &[(Camera, Vec<DAffine3>)],
    make: impl Fn() -> Result<Pipeline<Output>, Failure> + Sync,
    take: impl Fn(usize, &Scene, Data<'_, Output>) -> Result<(), Failure> + Sync,
) -> Result<(), Failure> {
    let view = |pipeline: &mut Pipeline<Output>, index: usize| -> Result<Stats, Failure> {
        let (camera, poses) = &views[index];
        let posed = scene
            .posed(poses)
            .map_err(|cause| Error::in_stage("poses", format!("view {index}: {cause}")))?;
        let (result, stats) = pipeline.run_measured(&posed, camera)?;
        take(index, &posed, result).map(|()| stats)
    };
    side_by_side(views.len(), &make, &view)
}

/// Computes a view, given a pipeline and its index.
type View<'v, Output, Failure> =
    &'v (dyn Fn(&mut Pipeline<Output>, usize) -> Result<Stats, Failure> + Sync);

fn side_by_side<Output: Kind, Failure: Send>(
    count: usize,
    make: &(dyn Fn() -> Result<Pipeline<Output>, Failure> + Sync),
    view: View<Output, Failure>,
) -> Result<(), Failure> {
    let Some(remaining) = count.checked_sub(1) else { return Ok(()) };
    let mut first = make()?;
    let start = Stopwatch::start();
    let stats = view(&mut first, 0)?;
    let work = start.elapsed().saturating_sub(stats.preparation()).as_secs_f64() * remaining as f64;
    let repeated = stats.preparation().saturating_sub(stats.clustering());
    let further = (work * REPEATED_SHARE / repeated.as_secs_f64()) as usize;
    if further == 0 || remaining < 2 {
        return (1..count).try_for_each(|index| view(&mut first, index).map(drop));
    }

    let (first, next) = (Mutex::new(Some(first)), AtomicUsize::new(1));
    let work = || -> Result<(), (usize, Failure)> {
        let mut pipeline = first.lock().unwrap_or_else(PoisonError::into_inner).take();
        for index in
            std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&it| it < count)
        {
            let own = pipeline.take().map_or_else(make, Ok);
            let outcome = own.and_then(|own| view(pipeline.insert(own), index));
            outcome
                .inspect_err(|_| next.store(count, Relaxed))
                .map_err(|failure| (index, failure))?;
        }
        Ok(())
    };
    let outcomes = on_threads(further, work);
    let failure = outcomes.into_iter().filter_map(Result::err).min_by_key(|&(index, _)| index);
    failure.map_or(Ok(()), |(_, failure)| Err(failure))
}

/// Does the work on one thread and up to so many more. Unlike a task, a broadcast cannot be picked up by a
/// thread that is waiting inside another view.
#[cfg(feature = "threads")]
fn on_threads<T: Send>(further: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    rayon_core::broadcast(|thread| (thread.index() <= further).then(&work))
        .into_iter()
        .flatten()
        .collect()
}

#[cfg(not(feature = "threads"))]
fn on_threads<T>(_: usize, work: impl Fn() -> T) -> Vec<T> {
    vec![work()]
}
