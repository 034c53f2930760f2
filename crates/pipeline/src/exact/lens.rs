//! Covers what a curved lens sees with views that are matrices.
//!
//! All its rays start at one point, so it sees a face if any of those views does. The image is cut like a cake, and
//! each slice into triangles, whose corners' rays span a pyramid. Neighbours share their sides, so nothing falls
//! between them. Only the outline, which may be curved, is followed in straight steps.

use hither_geometry::glam::{DMat3, DMat4, DVec2, DVec3};
use hither_geometry::{Camera, Plane, Projection};

/// The outline is followed to this share of a pixel.
const OUTLINE_TOLERANCE: f64 = 0.02;

/// Each side of the image starts as so many slices, which are halved at most so often.
const SLICES_FOR_A_SIDE: u32 = 4;
const MOST_HALVINGS: u32 = 8;

/// A wide lens's slices are cut into so many rings, so that each pyramid is far narrower than a half space.
const RINGS_IF_WIDE: u32 = 4;

/// The views' size only says how they frame their pyramids.
const SIDE: u32 = 1024;

/// A view, and the planes in the world that leave only its pyramid.
pub(super) struct Pyramid {
    pub(super) camera: Camera,
    pub(super) sides: Vec<Plane>,
}

struct Field<'f> {
    projection: &'f Projection,
    /// The position in the image at which all slices meet.
    hub: DVec2,
}

/// The pyramids that together hold all the rays of a projection.
pub(super) fn pyramids(projection: &Projection) -> Vec<Pyramid> {
    let size = DVec2::new(projection.size().0.into(), projection.size().1.into());
    let on_axis = projection.homogeneous_position(DVec3::Z).truncate();
    let field = Field { projection, hub: on_axis.clamp(DVec2::ZERO, size) };
    let corners = [DVec2::ZERO, size.with_y(0.0), size, size.with_x(0.0), DVec2::ZERO];
    let mut outline = vec![field.rim_towards(corners[0])];
    for side in corners.windows(2) {
        let at = |step: u32| side[0].lerp(side[1], f64::from(step) / f64::from(SLICES_FOR_A_SIDE));
        for step in 0..SLICES_FOR_A_SIDE {
            field.follow([at(step), at(step + 1)], MOST_HALVINGS, &mut outline);
        }
    }

    let rings = if projection.is_wide() { RINGS_IF_WIDE } else { 1 };
    let mut pyramids = Vec::new();
    for (slice, ring) in outline.windows(2).flat_map(|it| (0..rings).map(move |ring| (it, ring))) {
        let at = |ring: u32| {
            [slice[0], slice[1]]
                .map(|rim| field.ray(field.hub.lerp(rim, f64::from(ring) / f64::from(rings))))
        };
        let ([a, b], [c, d]) = (at(ring), at(ring + 1));
        pyramids.extend(
            [[a, b, d], [a, d, c]].into_iter().filter_map(|it| Pyramid::new(projection, it)),
        );
    }
    pyramids
}

impl Field<'_> {
    /// The unit vector in view space; NaN where there is none.
    fn ray(&self, position: DVec2) -> DVec3 {
        let step = self.projection.ray_in_view(position).1;
        step / step.length()
    }

    /// The last position that has a ray, on the way from the hub to another.
    fn rim_towards(&self, position: DVec2) -> DVec2 {
        const BISECTIONS: u32 = 32;
        let (mut inside, mut outside) = (self.hub, position);
        if self.ray(position).is_finite() {
            return position;
        }
        for _ in 0..BISECTIONS {
            let middle = inside.midpoint(outside);
            if self.ray(middle).is_finite() { inside = middle } else { outside = middle }
        }
        inside
    }

    /// Appends the outline for a stretch of the image's border, without its start.
    fn follow(&self, [from, to]: [DVec2; 2], halvings: u32, outline: &mut Vec<DVec2>) {
        let middle = from.midpoint(to);
        let rim = [from, middle, to].map(|position| self.rim_towards(position));
        let [first, between, last] = rim.map(|position| self.ray(position));
        let tolerance = OUTLINE_TOLERANCE * self.projection.pixel_size_at(1.0);
        // All of a panorama's top is one direction.
        let chord = first.cross(last);
        let is_bent =
            chord.length() > tolerance && chord.normalize().dot(between).abs() > tolerance;
        if is_bent && halvings > 0 {
            self.follow([from, middle], halvings - 1, outline);
            self.follow([middle, to], halvings - 1, outline);
        } else {
            outline.push(rim[2]);
        }
    }
}

impl Pyramid {
    /// That of three unit vectors in view space. `None` if it holds nothing.
    fn new(projection: &Projection, [a, b, c]: [DVec3; 3]) -> Option<Self> {
        /// What is flatter than this is only rounding.
        const LEAST_VOLUME: f64 = 1e-14;
        const MARGIN: f64 = 1.01;
        let volume = Some(a.dot(b.cross(c))).filter(|it| it.abs() > LEAST_VOLUME)?;
        let forward = (a + b + c).normalize();
        let (right, down) = forward.any_orthonormal_pair();
        let turn = DMat3::from_cols(right, down, forward).transpose();
        let slopes =
            [a, b, c].map(|ray| turn * ray).map(|it| it.truncate().abs().max_element() / it.z);
        let half = f64::from(SIDE) / 2.0;
        let focal = half / (slopes.into_iter().fold(0.0, f64::max) * MARGIN);
        let intrinsics =
            DMat3::from_cols(DVec3::X * focal, DVec3::Y * focal, DVec3::new(half, half, 1.0));
        let extrinsics = DMat4::from_mat3(turn) * DMat4::from(*projection.view_from_world());

        let (to_world, eye) =
            (projection.view_from_world().matrix3.transpose(), projection.eye().truncate());
        let side = |(from, to): (DVec3, DVec3)| {
            Plane::new(eye, to_world * from.cross(to) * volume.signum())
        };
        let sides = [(a, b), (b, c), (c, a)].into_iter().map(side).collect::<Option<_>>()?;
        Some(Self { camera: Camera::from_colmap(intrinsics, extrinsics, (SIDE, SIDE)), sides })
    }
}
