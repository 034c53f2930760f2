//! Makes a normal for each corner of a mesh.
//!
//! The creases at a vertex cut its fan of triangles into *wedges*, and each wedge gets the mean of
//! its triangles' normals. The weights decide how a machined part looks. With the usual ones, a
//! fillet tilts the normals along the rim of the flat face beside it, and that face's long, thin
//! triangles drag the tilt across it in streaks.
//!
//! So triangles that lie in one plane are first joined into *facets*. A corner then weighs its
//! angle times its whole facet's area, neither of which depends on how the facet was cut up, and a
//! facet much smaller than its neighbour weighs nothing. The flat face stays exactly flat, and the
//! fillet bends to meet it.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use hither_kit::base::DisjointSets;
use hither_kit::threads;
use hither_stage::geometry::Mesh;
use hither_stage::geometry::glam::Vec3;

use super::fan::{Corner, Fans};
use super::packed::PackedNormal;

/// The cosine of 30.1°. The tenth keeps rounding from making only some edges of a twelve-sided
/// prism into creases.
const CREASE_COSINE: f32 = 0.865_151;

/// The cosine of 0.1°, which allows for coordinates that were rounded to `f32`.
const COPLANAR_COSINE: f32 = 0.999_998_5;

/// A facet with less than this share of the area of the largest in its wedge weighs nothing.
const LEAST_SHARE: f32 = 1.0 / 8.0;

/// The cosine of 45°. Where a wedge's normal is farther than this from a triangle's, the wedge is a
/// point like the tip of a cone, and the triangle keeps its own.
const TIP_COSINE: f32 = std::f32::consts::FRAC_1_SQRT_2;

/// Three normals for each triangle. Those of a triangle without area are arbitrary. There are none
/// for a mesh whose corners cannot be numbered in 32 bits.
pub(super) fn corner_normals(mesh: &Mesh) -> Vec<PackedNormal> {
    let Ok(corner_count) = u32::try_from(3 * mesh.triangle_count()) else { return Vec::new() };
    let fans = Fans::new(mesh);

    // A corner is in one fan, so only one thread writes its slots. One holds the place of its wedge in the
    // fan, and in the end the normal; the other a triangle of the same facet.
    let slots: Vec<_> = (0..corner_count).map(|_| AtomicU32::new(0)).collect();
    let partners: Vec<_> = (0..corner_count).map(|number| AtomicU32::new(number / 3)).collect();

    for_each_vertex(&fans, |(fan, wedges): &mut (Vec<_>, DisjointSets), vertex| {
        fans.gather(vertex, fan);
        wedges.reset(fan.len());
        fans.link_neighbours(fan, CREASE_COSINE, |a, b| {
            wedges.join(a, b);
            if fan[a].normal.dot(fan[b].normal) >= COPLANAR_COSINE {
                partners[fan[a].number as usize].store(fan[b].triangle() as u32, Relaxed);
            }
        });
        for (place, corner) in fan.iter().enumerate() {
            slots[corner.number as usize].store(wedges.root(place) as u32, Relaxed);
        }
    });
    let facet_areas = facet_areas(&fans, partners.into_iter().map(AtomicU32::into_inner));

    for_each_vertex(&fans, |(fan, totals): &mut (Vec<_>, Vec<_>), vertex| {
        fans.gather(vertex, fan);
        let wedge_of = |corner: &Corner| slots[corner.number as usize].load(Relaxed) as usize;
        add_up(fan, wedge_of, &facet_areas, totals);
        for corner in &*fan {
            let (_, sum) = totals[wedge_of(corner)];
            let is_near = sum.dot(corner.normal) > TIP_COSINE * sum.length();
            let normal = PackedNormal::new(if is_near { sum } else { corner.normal });
            slots[corner.number as usize].store(normal.0, Relaxed);
        }
    });
    slots.into_iter().map(|slot| PackedNormal(slot.into_inner())).collect()
}

/// For each triangle, the area of its facet.
/// `partners` names a triangle of the same facet for each corner.
fn facet_areas(fans: &Fans, partners: impl Iterator<Item = u32>) -> Vec<f32> {
    let mut facets = DisjointSets::new(fans.areas().len());
    for (corner, partner) in partners.enumerate().filter(|it| it.0 / 3 != it.1 as usize) {
        facets.join(corner / 3, partner as usize);
    }
    let facets = facets.into_roots();
    let mut areas = vec![0.0; facets.len()];
    for (&facet, area) in facets.iter().zip(fans.areas()) {
        areas[facet as usize] += area;
    }
    for index in 0..areas.len() {
        areas[index] = areas[facets[index] as usize];
    }
    areas
}

/// Finds for each wedge of a fan its largest facet's area, and its normal, which is not of unit length.
#[inline]
fn add_up(
    fan: &[Corner],
    wedge_of: impl Fn(&Corner) -> usize,
    facet_areas: &[f32],
    totals: &mut Vec<(f32, Vec3)>,
) {
    totals.clear();
    totals.resize(fan.len(), (0.0, Vec3::ZERO));
    for corner in fan {
        let (largest, _) = &mut totals[wedge_of(corner)];
        *largest = largest.max(facet_areas[corner.triangle()]);
    }
    for corner in fan {
        let (largest, sum) = &mut totals[wedge_of(corner)];
        let share = facet_areas[corner.triangle()] / *largest;
        if share >= LEAST_SHARE {
            *sum += corner.normal * (corner.angle * share);
        }
    }
}

/// `work` also gets buffers that last from one vertex to the next.
fn for_each_vertex<Buffers: Default>(fans: &Fans, work: impl Fn(&mut Buffers, usize) + Sync) {
    threads::for_each(threads::shares(fans.vertex_count(), 256), |vertices| {
        let mut buffers = Buffers::default();
        for vertex in vertices {
            work(&mut buffers, vertex);
        }
    });
}
