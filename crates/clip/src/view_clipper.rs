//! Clips to a camera's view with a guard band, and projects.
//!
//! A rasterizer skips what lies beside the image for nothing, as long as the coordinates fit its
//! integers. So a triangle is dropped if it misses the view, but cut only if it leaves a wider
//! volume: the view with a band round it.

use hither_stage::geometry::glam::{DMat4, DVec3, DVec4};
use hither_stage::geometry::{Projection, Sides, Triangle};
use hither_stage::{Candidate, DepthPlane};

use crate::sutherland_hodgman::{self, Vertices};
use crate::{AxisAligned, Outcode, ViewVolume};

/// Takes triangles from homogeneous screen space to the image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewClipper {
    view: ViewVolume,
    guarded: ViewVolume,
}

/// What the outcodes of some points say of everything between them, for a [`ViewClipper`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcodes {
    all_beyond_view: Outcode,
    some_beyond_guard: Outcode,
}

/// The convex part of a triangle that a [`ViewClipper`] left, with some area in the image.
#[derive(Clone, Debug, PartialEq)]
pub struct ScreenPolygon {
    vertices: Vertices<DVec3>,
    normal: DVec3,
}

impl ViewClipper {
    /// The clipper that cuts exactly at the image's sides and at the near and far planes.
    pub fn new(projection: &Projection) -> Self {
        let view = ViewVolume::of(projection);
        Self { view, guarded: view }
    }

    /// Lets polygons reach this many pixels past each side of the image.
    #[must_use]
    pub fn with_guard_band(mut self, pixels: u32) -> Self {
        let band = DVec3::new(pixels.into(), pixels.into(), 0.0);
        self.guarded.min = self.view.min - band;
        self.guarded.max = (self.view.max + band).with_z(self.guarded.max.z);
        self
    }

    /// Lets polygons reach past the far plane, for a rasterizer that tests each sample against it.
    #[must_use]
    pub fn without_far_cut(mut self) -> Self {
        /// Beyond every far plane, while differences of depths still fit `f32`.
        const LIMIT: f64 = 1e30;
        self.guarded.max.z = LIMIT;
        self
    }

    /// The test for trivial rejection and acceptance of a convex shape with these corners, such as a box.
    #[inline]
    pub fn outcodes(&self, corners: &[DVec4]) -> Outcodes {
        let of_corner = |&corner: &DVec4| Outcodes {
            all_beyond_view: self.view.outcode(corner),
            some_beyond_guard: self.guarded.outcode(corner),
        };
        // Nothing at all is as good as beyond every side.
        let nothing = || Outcodes {
            all_beyond_view: Outcode::from_distances(std::iter::once(-1.0)),
            some_beyond_guard: Outcode::from_distances(std::iter::empty()),
        };
        corners.iter().map(of_corner).reduce(Outcodes::and).unwrap_or_else(nothing)
    }

    /// The perspective divide. It is one reciprocal and three products, which vector code must repeat
    /// to the bit if its triangles are to meet clipped ones without a crack.
    #[inline]
    pub fn project(point: DVec4) -> DVec3 {
        point.truncate() * point.w.recip()
    }

    /// What is left of a convex polygon in the image. `None` if it misses the view, is seen edge-on,
    /// or has a coordinate that is out of range.
    #[inline]
    pub fn clip(&self, corners: &[DVec4]) -> Option<ScreenPolygon> {
        let outcodes = self.outcodes(corners);
        if outcodes.misses_view() {
            return None;
        }
        // Rounding can leave a vertex just outside, or anywhere at all if it is next to the eye.
        let inside = |vertex| Self::project(vertex).max(self.guarded.min).min(self.guarded.max);
        ScreenPolygon::new(if outcodes.needs_cutting() {
            sutherland_hodgman::clip(corners, &self.guarded).ok()?.into_iter().map(inside).collect()
        } else {
            corners.iter().copied().map(Self::project).collect()
        })
    }

    /// What is left of a cluster's triangles, each with its number, after its
    /// [cuts](Candidate::cuts) and without those that show a [side](Candidate::sides) that was ruled
    /// out. `matrix` takes the mesh to homogeneous screen space.
    pub fn clip_cluster(
        &self,
        candidate: &Candidate,
        matrix: &DMat4,
    ) -> impl Iterator<Item = (u32, ScreenPolygon)> {
        let on_screen = move |point: DVec3| *matrix * point.extend(1.0);
        candidate.triangles().filter_map(move |(number, triangle)| {
            let polygon = if candidate.cuts().is_empty() {
                self.clip(&triangle.0.map(on_screen))
            } else {
                let corners = after_cuts(candidate, &triangle)?.into_iter();
                self.clip(&corners.map(|corner| on_screen(corner.1)).collect::<Vertices<_>>())
            };
            Some((number, polygon.filter(|it| it.shows(candidate.apparent_sides()))?))
        })
    }
}

/// Each corner in the world, where the planes are, and in the mesh, from where it is projected. That
/// way a corner that stays lands on the same bits as in a neighbour that is not cut.
fn after_cuts(candidate: &Candidate, triangle: &Triangle) -> Option<Vertices<(DVec3, DVec3)>> {
    let to_world = candidate.instance().transform();
    let corners = triangle.0.iter().map(|&it| (to_world.transform_point3(it), it)).collect();
    let cut = |polygon: Vertices<_>, plane| sutherland_hodgman::clip(&polygon, plane).ok();
    candidate.cuts().iter().try_fold(corners, cut)
}

impl Outcodes {
    #[inline]
    fn and(self, other: Self) -> Self {
        Self {
            all_beyond_view: self.all_beyond_view & other.all_beyond_view,
            some_beyond_guard: self.some_beyond_guard | other.some_beyond_guard,
        }
    }

    /// Whether all the points are beyond one boundary of the view.
    #[inline]
    pub fn misses_view(self) -> bool {
        !self.all_beyond_view.is_inside()
    }

    /// Whether some point is outside the guard band, or too near or far.
    #[inline]
    pub fn needs_cutting(self) -> bool {
        !self.some_beyond_guard.is_inside()
    }
}

impl ScreenPolygon {
    fn new(vertices: Vertices<DVec3>) -> Option<Self> {
        let (&first, rest) = vertices.split_first()?;
        let normal: DVec3 = rest.windows(2).map(|it| (it[0] - first).cross(it[1] - first)).sum();
        (normal / normal.z).is_finite().then_some(Self { vertices, normal })
    }

    /// Image x, image y and screen depth of each vertex: three or more, in the triangle's winding.
    #[inline]
    pub fn vertices(&self) -> &[DVec3] {
        &self.vertices
    }

    /// Whether the polygon shows one of these sides, by the sign of its projected area. It shows
    /// its front if it appears anticlockwise.
    #[inline]
    pub fn shows(&self, sides: Sides) -> bool {
        // With y down, what appears anticlockwise has a negative area.
        sides != if self.normal.z < 0.0 { Sides::Back } else { Sides::Front }
    }

    /// The plane that it lies in.
    #[inline]
    pub fn plane(&self) -> DepthPlane {
        DepthPlane::new(self.vertices[0], self.normal.truncate() / -self.normal.z)
    }
}
