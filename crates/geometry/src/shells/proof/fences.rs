//! A quick test that clears most pairs of neighbouring triangles.
//!
//! A triangle is fenced in by five planes: one upright on each edge, and its own from either side. Another
//! keeps clear of it if, for some fence, each of its corners is outside or is a shared corner on that fence.
//! The same few vector operations thus serve whatever the two share.

use glam::{DVec3, Vec3A, Vec4};

use super::touch::Face;

/// Several times what rounding to `f32` can add to a distance, as a share of the coordinates.
const ROUNDING: f32 = 2e-6;

/// A triangle whose first angle has a lesser sine has no trustworthy normal.
const LEAST_SINE: f64 = 1e-6;

/// Coordinates in `f32` that are at most about 1 within some box.
#[derive(Clone, Copy)]
pub(super) struct Local {
    pub(super) origin: DVec3,
    pub(super) scale: f64,
}

/// The planes on the three edges and that of the face, one in each lane, with unit normals.
pub(super) struct Fences {
    normals: [Vec4; 3],
    offsets: Vec4,
    points: [u32; 3],
}

/// A triangle to be tried against fences.
pub(super) struct Probe {
    corners: [Vec3A; 3],
    points: [u32; 3],
    margin: Vec4,
}

impl Local {
    #[inline]
    fn of(self, position: DVec3) -> Vec3A {
        ((position - self.origin) * self.scale).as_vec3().into()
    }
}

impl Probe {
    #[inline]
    pub(super) fn new(face: &Face, local: Local) -> Self {
        let [a, b, c] = face.corners;
        let corners @ [a, b, c] = [local.of(a), local.of(b), local.of(c)];
        let reach = a.abs().max(b.abs()).max(c.abs()).max_element() + 1.0;
        Self { corners, points: face.points, margin: Vec4::splat(ROUNDING * reach) }
    }
}

impl Fences {
    /// The face must lie within the box of the coordinates.
    #[inline]
    pub(super) fn new(face: &Face, local: Local) -> Self {
        let [a, b, c] = face.corners;
        let [ab, bc, ca] = [(b - a) * local.scale, (c - b) * local.scale, (a - c) * local.scale];
        let normal = ca.cross(ab);
        let least_area = LEAST_SINE * LEAST_SINE * ab.length_squared() * ca.length_squared();
        let normal = if normal.length_squared() > least_area { normal } else { DVec3::NAN };
        let [first, second, third] = [ab.cross(normal), bc.cross(normal), ca.cross(normal)];
        let lanes = |axis: usize| {
            Vec4::new(
                first[axis] as f32,
                second[axis] as f32,
                third[axis] as f32,
                normal[axis] as f32,
            )
        };
        let [x, y, z] = [lanes(0), lanes(1), lanes(2)];
        // Where the square underflows, the fence is NaN and has nothing outside.
        let squared = x * x + y * y + z * z;
        let length = Vec4::select(squared.cmpgt(Vec4::splat(1e-30)), squared.sqrt(), Vec4::NAN);
        let normals @ [x, y, z] = [x / length, y / length, z / length];

        let [a, b, c] = [local.of(a), local.of(b), local.of(c)];
        let anchors = |axis: usize| Vec4::new(a[axis], b[axis], c[axis], a[axis]);
        let offsets = x * anchors(0) + y * anchors(1) + z * anchors(2);
        Self { normals, offsets, points: face.points }
    }

    /// If so, the two have nothing in common but their shared corners, and the edge between two of those.
    #[inline]
    pub(super) fn keep_out(&self, probe: &Probe) -> bool {
        /// A bit for each fence that passes through a corner.
        const THROUGH: [u32; 3] = [0b11101, 0b11011, 0b11110];
        let [x, y, z] = self.normals;
        let (mut fences, mut is_a_copy) = (u32::MAX, true);
        for (corner, point) in probe.corners.iter().zip(probe.points) {
            let distances = x * corner.x + y * corner.y + z * corner.z - self.offsets;
            let below = distances.cmplt(-probe.margin).bitmask() & 0b1000;
            let outside = distances.cmpgt(probe.margin).bitmask() | below << 1;
            let through = |own: usize| THROUGH[own] * u32::from(point == self.points[own]);
            let on = through(0) | through(1) | through(2);
            fences &= outside | on;
            is_a_copy &= on != 0;
        }
        (fences != 0) & !is_a_copy
    }
}
