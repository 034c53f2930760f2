//! The stage that cuts a scene open.

use std::marker::PhantomData;

use hither_stage::geometry::Plane;
use hither_stage::{Data, Error, Frame, Kind, VisibilityStage, kind};

use super::Clippable;

/// Keeps what lies in front of some planes, given in world coordinates, as OpenGL's user clip planes
/// do. It takes and gives data of the kind `K`: clusters, polygons or lines. Lines go to Cyrus–Beck,
/// which is the line clipper for planes in any direction. The cuts are not capped.
///
/// A cut shows the backs of a solid's faces. So with automatic face culling, cut the clusters first;
/// cutting anything afterwards is an error if those backs are gone.
#[derive(Debug)]
pub struct ClipToPlanes<K = kind::Clusters> {
    planes: Vec<Plane>,
    kind: PhantomData<fn() -> K>,
}

impl<K: Clippable> ClipToPlanes<K> {
    /// Clips to these planes, whose normals point to what stays.
    pub fn new(planes: impl IntoIterator<Item = Plane>) -> Self {
        Self { planes: planes.into_iter().collect(), kind: PhantomData }
    }
}

impl<K: Clippable> VisibilityStage for ClipToPlanes<K> {
    type Input = K;
    type Output = K;

    fn name(&self) -> &'static str {
        "clip-to-planes"
    }

    fn follows_lenses(&self) -> bool {
        K::NAME == kind::Clusters::NAME
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        input: Data<'f, K>,
    ) -> Result<Data<'f, K>, Error> {
        let eye = frame.projection().eye();
        let faces_away = |plane: &Plane| plane.coefficients().dot(eye) < 0.0;
        if frame.assumes_closed_solids() && self.planes.iter().any(faces_away) {
            let cause = "the cut would show faces that automatic culling has dropped; \
                         put this stage before the face cull and the occlusion cull, or turn those off";
            return Err(Error::in_stage(self.name(), cause));
        }
        K::to_planes(frame, input, &self.planes)
            .map_err(|cause| Error::in_stage(self.name(), cause))
    }
}
