//! All that smooth shading needs of one triangle, side by side in memory.
//!
//! Reading it from the mesh takes five loads that miss the cache, three of them after another. These copies
//! cost 48 bytes a triangle.

use hither_kit::simd::prelude::*;
use hither_stage::geometry::glam::{DAffine3, DVec3};
use hither_stage::geometry::{Mesh, Triangle};

use super::packed::PackedNormal;
use crate::lanes::{LANES, Lanes};

/// The first corner and the two edges from it, in the mesh's [box](MeshBox). The fourth number of each
/// holds the bits of a corner's normal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Facet([[f32; 4]; 3]);

/// Eight of them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Facets([[[f32; 4]; LANES]; 3]);

/// Coordinates in which the bulk of a mesh is about 1 across and lies round the origin, so that they fit `f32`.
#[derive(Clone, Copy)]
pub(crate) struct MeshBox {
    centre: DVec3,
    scale: f64,
}

impl MeshBox {
    pub(crate) fn of(mesh: &Mesh) -> Self {
        Self { centre: mesh.bulk().centre(), scale: mesh.bulk().size().max_element().recip() }
    }

    pub(crate) fn to_mesh(self) -> DAffine3 {
        DAffine3::from_translation(self.centre)
            * DAffine3::from_scale(DVec3::splat(self.scale.recip()))
    }

    #[inline]
    pub(super) fn facet(self, Triangle([a, b, c]): Triangle, normals: [PackedNormal; 3]) -> Facet {
        let part = |vector: DVec3, normal: PackedNormal| {
            let [x, y, z] = (vector * self.scale).as_vec3().to_array();
            [x, y, z, f32::from_bits(normal.0)]
        };
        Facet([part(a - self.centre, normals[0]), part(b - a, normals[1]), part(c - a, normals[2])])
    }

    /// With the triangle's own normal at each corner.
    #[inline(never)]
    pub(crate) fn flat_facet(self, triangle: Triangle) -> Facet {
        self.facet(
            triangle,
            [PackedNormal::new(triangle.normal().unwrap_or_default().as_vec3()); 3],
        )
    }
}

impl Facet {
    /// Some bits from both its ends.
    #[inline(always)]
    pub(crate) fn sample(&self) -> u32 {
        self.0[0][0].to_bits() ^ self.0[2][3].to_bits()
    }
}

impl Facets {
    #[inline(always)]
    pub(crate) fn set(&mut self, lane: usize, facet: &Facet) {
        [self.0[0][lane], self.0[1][lane], self.0[2][lane]] = facet.0;
    }

    /// The first corners, the first edges or the second ones; and the normals, not of unit length, at the
    /// corners to which those lead.
    #[inline(always)]
    pub(crate) fn part<S: Simd>(&self, simd: S, which: usize) -> (Lanes<S>, Lanes<S>) {
        let (vectors, normals) = Lanes::load(simd, &self.0[which]);
        (vectors, PackedNormal::unpack(normals.to_bits().cast_signed()))
    }
}
