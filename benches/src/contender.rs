//! The job that strategies and peers all do.

use std::time::Duration;

use hither::Pixels;
use hither::geometry::Camera;
use hither::stage::Stats;

use crate::Error;

/// A renderer that holds one scene.
pub(crate) trait Contender {
    /// Goes from a camera to complete maps of depths and triangles in ordinary memory.
    fn render(&mut self, camera: &Camera) -> Result<Pixels<'_>, Error>;

    /// The time spent so far on work that no camera affects.
    fn preparation(&self) -> Duration;

    /// The counters of the latest view. A peer has none.
    fn stats(&self) -> Option<&Stats> {
        None
    }
}
