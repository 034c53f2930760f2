//! A quick test that clears most pairs of neighbouring triangles.
//!
//! A triangle is fenced in by five planes: one upright on each edge, and its own from either side. Another
//! keeps clear of it if, for some fence, each of its corners is outside or is a shared corner on that fence.
//! The same few vector operations thus serve whatever the two share.

use glam::{BVec4A, DVec3, Vec3A, Vec4};

use super::touch::Face;

/// Several times what rounding to `f32` can add to a distance, as a share of the coordinates.
const ROUNDING: f32 = 2e-6;

/// A triangle whose first angle has a lesser sine has no trustworthy normal.
const LEAST_SINE: f64 = 1e-6;

/// The most points that can be told apart by their [tags](tag).
pub(super) const MAX_POINTS: usize = 1 << 30;

/// The planes on the three edges and that of the face, one in each lane, with unit normals.
pub(super) struct Fences {
    normals: [Vec4; 3],
    offsets: Vec4,
    /// The tags of the corners that each plane passes through.
    corners: [Vec4; 3],
}

/// A triangle to be tried against fences.
pub(super) struct Probe {
    /// For each corner its x, y, z and tag, the same in every lane.
    corners: [[Vec4; 4]; 3],
    margin: f32,
}

impl Probe {
    /// From the corners in [local](super::grid::Local) coordinates, and the numbers of their points.
    #[inline]
    pub(super) fn new([a, b, c]: [Vec3A; 3], points: [u32; 3]) -> Self {
        let spread = |corner: Vec3A, point: u32| {
            [
                Vec4::splat(corner.x),
                Vec4::splat(corner.y),
                Vec4::splat(corner.z),
                Vec4::splat(tag(point)),
            ]
        };
        let reach = a.abs().max(b.abs()).max(c.abs()).max_element() + 1.0;
        let corners = [spread(a, points[0]), spread(b, points[1]), spread(c, points[2])];
        Self { corners, margin: ROUNDING * reach }
    }
}

impl Fences {
    /// The face must lie within the box of the local coordinates, in which it has these corners and this scale.
    #[inline]
    pub(super) fn new(face: &Face, local_corners: [Vec3A; 3], scale: f64) -> Self {
        let [a, b, c] = face.corners;
        let [ab, bc, ca] = [(b - a) * scale, (c - b) * scale, (a - c) * scale];
        let normal = ca.cross(ab);
        let least_area = LEAST_SINE * LEAST_SINE * ab.length_squared() * ca.length_squared();
        let normal = if normal.length_squared() > least_area { normal } else { DVec3::NAN };
        let single = |vector: DVec3| Vec3A::from(vector.as_vec3());
        let [x, y, z] = by_lanes([
            single(ab.cross(normal)),
            single(bc.cross(normal)),
            single(ca.cross(normal)),
            single(normal),
        ]);
        // Where the square underflows, the fence is NaN and has nothing outside.
        let squared = x * x + y * y + z * z;
        let length = Vec4::select(squared.cmpgt(Vec4::splat(1e-30)), squared.sqrt(), Vec4::NAN);
        let normals @ [x, y, z] = [x / length, y / length, z / length];

        let [a, b, c] = local_corners;
        let anchors = by_lanes([a, b, c, a]);
        let offsets = x * anchors[0] + y * anchors[1] + z * anchors[2];
        let [a, b, c] = [tag(face.points[0]), tag(face.points[1]), tag(face.points[2])];
        let corners = [Vec4::new(a, b, c, a), Vec4::new(b, c, a, b), Vec4::new(a, b, c, c)];
        Self { normals, offsets, corners }
    }

    /// If so, the two have nothing in common but their shared corners, and the edge between two of those.
    #[inline(always)]
    pub(super) fn keep_out(&self, probe: &Probe) -> bool {
        const OF_FACE: u32 = 0b1000;
        let (outer, inner) = (self.offsets + probe.margin, self.offsets - probe.margin);
        let (mut all_above, mut all_below, mut all_on) = (BVec4A::TRUE, BVec4A::TRUE, BVec4A::TRUE);
        for &[x, y, z, tag] in &probe.corners {
            let heights = self.normals[0] * x + self.normals[1] * y + self.normals[2] * z;
            let [first, second, third] = self.corners;
            let is_on = first.cmpeq(tag) | second.cmpeq(tag) | third.cmpeq(tag);
            all_above &= heights.cmpgt(outer) | is_on;
            all_below &= heights.cmplt(inner) | is_on;
            all_on &= is_on;
        }
        // A copy of the face has all its corners on the face's own plane.
        (all_above.bitmask() | all_below.bitmask() & OF_FACE) & !all_on.bitmask() != 0
    }
}

/// A point's number as an ordinary `f32` of its own, so that vectors can compare it.
#[inline]
fn tag(point: u32) -> f32 {
    f32::from_bits(point.wrapping_add(f32::MIN_POSITIVE.to_bits()))
}

/// All x, all y and all z.
#[inline]
fn by_lanes([a, b, c, d]: [Vec3A; 4]) -> [Vec4; 3] {
    [Vec4::new(a.x, b.x, c.x, d.x), Vec4::new(a.y, b.y, c.y, d.y), Vec4::new(a.z, b.z, c.z, d.z)]
}
