//! The plain stage: one depth for each polygon, and one sort.

use hither_kit::threads;
use hither_stage::{Error, Frame, Ordered, Piece, Polygon, Polygons, VisibilityStage, kind};

/// Which depth stands for a whole polygon. Each is wrong for some pair of polygons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DepthKey {
    /// That of its nearest vertex. A floor then covers what stands on it.
    Nearest,
    /// That of its farthest vertex. A long wall then fails to hide what is behind its near end.
    Farthest,
    /// The mean of its vertices' depths along the view axis.
    #[default]
    Mean,
}

/// Sorts polygons by one depth each, and never splits one. Of equal depths, the lower triangle
/// number is painted last.
///
/// The order is right where polygons that overlap in the image do not overlap in depth. Elsewhere
/// it is a guess, and no guess is right for a cycle or for faces that pass through each other.
#[derive(Clone, Copy, Debug, Default)]
pub struct Painter {
    key: DepthKey,
}

impl Painter {
    /// Sorts by this depth.
    #[must_use]
    pub fn with_key(self, key: DepthKey) -> Self {
        Self { key }
    }
}

impl VisibilityStage for Painter {
    type Input = kind::Polygons;
    type Output = kind::Ordered;

    fn name(&self) -> &'static str {
        "painter"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        polygons: Polygons<'f>,
    ) -> Result<Ordered<'f>, Error> {
        let (polygons, projection) = (polygons.as_slice(), frame.projection());
        let depth_of = |polygon: &Polygon| {
            let depths =
                polygon.vertices().iter().map(|vertex| projection.depth_from_screen(vertex.z));
            match self.key {
                DepthKey::Nearest => depths.fold(f64::INFINITY, f64::min),
                DepthKey::Farthest => depths.fold(f64::NEG_INFINITY, f64::max),
                DepthKey::Mean => {
                    // A mean of differences is exact for a polygon that faces the viewer, however
                    // many vertices clipping has left it, so that such polygons can tie.
                    let (first, count) = (depths.clone().next().unwrap_or(0.0), depths.len());
                    first + depths.map(|depth| depth - first).sum::<f64>() / count as f64
                }
            }
        };
        let keyed =
            |index: usize| (depth_of(&polygons[index]), (polygons[index].triangle(), index));
        let mut order = threads::tabulate(polygons.len(), 1024, keyed);
        threads::sort_by(&mut order, |a, b| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)));
        let pieces = order.iter().map(|&(_, (_, index))| Piece::whole(polygons[index]));
        Ok(Ordered::new(frame.arena().alloc_slice_fill_iter(pieces)))
    }
}
