//! One view of the surface: what it leaves of a face or a segment, and where that lands.

use hither_clip::line::cyrus_beck;
use hither_clip::{ConvexPolyhedron, ScreenPolygon, ViewClipper, ViewVolume, sutherland_hodgman};
use hither_stage::geometry::glam::{DMat4, DVec3, DVec4};
use hither_stage::geometry::{Aabb, Plane, Projection};

use crate::model::Surface;
use crate::tolerance;

/// A point that is outside the image by less than this share of its size is on its border. So rounding
/// does not decide which of the outline is drawn, where a model fills the image exactly.
const ON_BORDER: f64 = 1e-11;

/// All in the surface's coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Viewpoint {
    pub(crate) projection: Projection,
    /// Homogeneous, as [`Projection::eye`].
    eye: DVec4,
    to_screen: DMat4,
    /// The depth along the view axis, as a linear function.
    depth: DVec4,
    cuts: ConvexPolyhedron,
    image: ViewClipper,
    /// For faces, which must reach past the lines that they hide.
    guarded: ViewClipper,
    holds_all: bool,
    /// Of the image, in pixels.
    pub(super) diagonal: f64,
    /// At a depth of 1.
    pixels_per_unit: f64,
}

impl Viewpoint {
    pub(super) fn new(surface: &Surface, projection: &Projection, cuts: &[Plane]) -> Self {
        let (to_world, eye) = (surface.to_world(), projection.eye());
        let from_centre = eye.truncate() - to_world.translation * eye.w;
        let (width, height) = projection.size();
        let mut view = Self {
            projection: *projection,
            eye: (from_centre / to_world.matrix3.x_axis.x).extend(eye.w),
            to_screen: projection.matrix_for(to_world),
            depth: DMat4::from(*projection.view_from_world() * *to_world).row(2),
            cuts: ConvexPolyhedron::from_planes(cuts.iter().filter_map(|it| it.before(to_world))),
            image: ViewClipper::new(projection),
            guarded: ViewClipper::new(projection).with_guard_band(width.max(height)),
            holds_all: false,
            diagonal: tolerance::diagonal(projection),
            pixels_per_unit: to_world.matrix3.x_axis.x / projection.pixel_size_at(1.0),
        };
        view.holds_all = surface.bounds.corners().into_iter().all(|it| view.corner(it).is_some());
        view
    }

    /// Whether it is certain that no face has to be clipped.
    pub(crate) fn holds_all(&self) -> bool {
        self.holds_all
    }

    /// How long a unit appears at a screen depth.
    #[inline]
    pub(super) fn pixels_per_unit(&self, screen_depth: f64) -> f64 {
        self.pixels_per_unit * if self.projection.is_parallel() { 1.0 } else { -screen_depth }
    }

    /// Whether nothing in a box can reach into the image.
    pub(super) fn misses(&self, bounds: &Aabb) -> bool {
        self.image.outcodes(&bounds.corners().map(|it| self.on_screen(it))).misses_view()
    }

    /// Whether the near plane takes nothing from a box, so that the eye is outside what it holds.
    pub(super) fn spares(&self, bounds: &Aabb) -> bool {
        let is_beyond = |corner: DVec3| self.depth.dot(corner.extend(1.0)) > self.projection.near();
        bounds.corners().into_iter().all(is_beyond)
    }

    /// The direction from a point to the eye, of any length.
    #[inline]
    pub(crate) fn to_eye(&self, point: DVec3) -> DVec3 {
        self.eye.truncate() - point * self.eye.w
    }

    /// The planes that can cut the surface open, with what stays in front of them.
    pub(super) fn sections(&self) -> impl Iterator<Item = Plane> {
        let near = self.depth - DVec4::W * self.projection.near();
        let far = DVec4::W * self.projection.far() - self.depth;
        let ends = [near, far].into_iter().filter_map(Plane::from_coefficients);
        ends.chain(self.cuts.planes().iter().copied())
    }

    /// Where a corner of a face lands; `None` if the face must be [clipped](Self::polygon).
    #[inline(always)]
    pub(crate) fn corner(&self, point: DVec3) -> Option<DVec3> {
        let on_screen = self.on_screen(point);
        let is_cut = || {
            self.cuts.planes().iter().any(|cut| cut.distance(point) < 0.0)
                || self.guarded.outcodes(&[on_screen]).needs_cutting()
        };
        (self.holds_all || !is_cut()).then(|| ViewClipper::project(on_screen))
    }

    pub(crate) fn polygon(&self, corners: [DVec3; 3]) -> Option<ScreenPolygon> {
        let uncut = sutherland_hodgman::clip(&corners, &self.cuts).ok()?;
        let on_screen: sutherland_hodgman::Vertices<_> =
            uncut.iter().map(|&it| self.on_screen(it)).collect();
        self.guarded.clip(&on_screen)
    }

    /// The part of a segment that is in the image. An end that stays lands on the same bits as a
    /// face's [corner](Self::corner) there.
    #[inline]
    pub(super) fn segment(&self, mut ends: [DVec3; 2]) -> Option<[DVec3; 2]> {
        if !self.cuts.planes().is_empty() {
            ends = cyrus_beck(ends, &self.cuts).ok()??.ends();
        }
        let mut ends = [self.on_screen(ends[0]), self.on_screen(ends[1])];
        if !self.image.outcodes(&ends).needs_cutting() {
            return Some([ViewClipper::project(ends[0]), ViewClipper::project(ends[1])]);
        }
        ends = ends.map(|it| self.onto_border(it));
        ends = cyrus_beck(ends, &ViewVolume::of(&self.projection)).ok()??.ends();
        // The division can round a point on the image's side to one just outside.
        let (width, height) = self.projection.size();
        let corner = DVec3::new(width.into(), height.into(), f64::MAX);
        let ends = ends.map(|it| ViewClipper::project(it).clamp(DVec3::Z * f64::MIN, corner));
        (ends[0].is_finite() && ends[1].is_finite()).then_some(ends)
    }

    /// Moves a homogeneous point that is [just outside](ON_BORDER) a side of the image onto it.
    fn onto_border(&self, mut point: DVec4) -> DVec4 {
        let (width, height) = self.projection.size();
        for (axis, size) in [width, height].into_iter().enumerate() {
            let side = f64::from(size) * point.w;
            let slack = ON_BORDER * side.abs();
            if (-slack..0.0).contains(&point[axis]) {
                point[axis] = 0.0;
            } else if (side..side + slack).contains(&point[axis]) {
                point[axis] = side;
            }
        }
        point
    }

    #[inline]
    fn on_screen(&self, point: DVec3) -> DVec4 {
        self.to_screen * point.extend(1.0)
    }
}
