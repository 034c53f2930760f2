//! A batch of surface points, on its way from triangles to colours.
//!
//! Looking up triangles goes point by point, and lighting is pure arithmetic. Kept in separate passes over
//! a batch that stays in the first-level cache, the second runs on vectors.

use hither_stage::Pixels;
use hither_stage::geometry::glam::{Vec2, Vec3};

pub(crate) const CAPACITY: usize = 256;

/// Lanes past `len` hold whatever an earlier batch left, and are lit for nothing.
pub(crate) struct Spots {
    pub(crate) len: usize,

    // What is seen, and where in the image.
    pub(crate) triangles: [u32; CAPACITY],
    pub(crate) xs: [f32; CAPACITY],
    pub(crate) ys: [f32; CAPACITY],
    pub(crate) depths: [f32; CAPACITY],

    /// Under a curved lens, the x, y and z of each ray's step. Otherwise they follow from the position.
    pub(crate) steps: Option<Box<[[f32; CAPACITY]; 3]>>,

    // What the surface is like there.
    /// In view space, on the viewer's side and of any length; and the highlight's exponent.
    pub(crate) normals: [[f32; 4]; CAPACITY],
    /// The linear colour, and the highlight's strength.
    pub(crate) finishes: [[f32; 4]; CAPACITY],
    /// The glow, and 1 for a point that takes no light. `None` if there is neither.
    pub(crate) glows: Option<Box<[[f32; 4]; CAPACITY]>>,
    /// For each lamp, the share of its light that arrives. There are none without shadows.
    pub(crate) exposures: Vec<[f32; CAPACITY]>,

    /// The result: all red, all green and all blue, linear and from 0 to 1.
    pub(crate) colours: [[f32; CAPACITY]; 3],
}

impl Spots {
    pub(crate) fn new(shadowed_lamps: usize) -> Box<Self> {
        Box::new(Self {
            len: 0,
            triangles: [Pixels::NOTHING; CAPACITY],
            xs: [0.0; CAPACITY],
            ys: [0.0; CAPACITY],
            depths: [0.0; CAPACITY],
            normals: [[0.0; 4]; CAPACITY],
            finishes: [[0.0; 4]; CAPACITY],
            steps: None,
            glows: None,
            exposures: vec![[1.0; CAPACITY]; shadowed_lamps],
            colours: [[0.0; CAPACITY]; 3],
        })
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, triangle: u32, position: Vec2, depth: f32) {
        let index = self.len;
        (self.triangles[index], self.depths[index]) = (triangle, depth);
        (self.xs[index], self.ys[index]) = (position.x, position.y);
        self.len += 1;
    }

    #[inline(always)]
    pub(crate) fn position(&self, index: usize) -> Vec2 {
        Vec2::new(self.xs[index], self.ys[index])
    }

    #[inline(always)]
    pub(crate) fn colour(&self, index: usize) -> Vec3 {
        Vec3::new(self.colours[0][index], self.colours[1][index], self.colours[2][index])
    }

    pub(crate) fn set_step(&mut self, index: usize, step: Vec3) {
        let steps = self.steps.get_or_insert_with(|| Box::new([[1.0; CAPACITY]; 3]));
        [steps[0][index], steps[1][index], steps[2][index]] = step.to_array();
    }

    pub(crate) fn set_glow(&mut self, index: usize, glow: Vec3) {
        self.glows_mut()[index] = glow.extend(0.0).to_array();
    }

    pub(crate) fn set_unlit(&mut self, index: usize) {
        self.glows_mut()[index] = [0.0, 0.0, 0.0, 1.0];
    }

    fn glows_mut(&mut self) -> &mut [[f32; 4]; CAPACITY] {
        self.glows.get_or_insert_with(|| Box::new([[0.0; 4]; CAPACITY]))
    }

    /// Makes room for the next batch.
    #[inline]
    pub(crate) fn clear(&mut self) {
        (self.len, self.glows) = (0, None);
    }
}
