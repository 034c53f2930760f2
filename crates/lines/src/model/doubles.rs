//! Makes two copies of a bent quadrilateral into one surface.
//!
//! Many files hold each face twice, wound both ways, and a quadrilateral is then cut along both its
//! diagonals. Unless it is flat, the four triangles enclose a thin tetrahedron, whose sides would be forks.

use hither_kit::base::adjacency::{HalfEdge, Twins};

use super::Surface;

/// A tetrahedron is a quadrilateral only if it bends at both diagonals by less than the angle with this
/// cosine, 45°.
const LEAST_COSINE: f64 = 0.7;

/// Two faces on a diagonal.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Quad {
    /// In ascending order.
    points: [u32; 4],
    first_triangle: u32,
    faces: [usize; 2],
    /// The ends of the other diagonal.
    tips: [u32; 2],
}

/// Cuts each later copy as the first is cut. Returns whether there was any.
pub(super) fn cut_alike(surface: &mut Surface, twins: &Twins, irregular: &[usize]) -> bool {
    // Where the copies go on, their sides have four faces each. A real tetrahedron's have two.
    let sides = irregular.iter().flat_map(|&face| HalfEdge::of_face(face));
    let mut quads: Vec<_> = sides.filter_map(|it| bent_quad(surface, twins, it)).collect();
    quads.sort_unstable();
    quads.dedup_by_key(|it| it.faces);

    let mut is_changed = false;
    for copies in quads.chunk_by(|a, b| a.points == b.points) {
        let [first, later] = copies else { continue };
        if first.tips.iter().any(|it| later.tips.contains(it)) {
            continue;
        }
        for (model, face) in first.faces.into_iter().zip(later.faces) {
            let [a, b, c] = surface.faces[model].corners;
            let is_alike = surface.normals[model].dot(surface.normals[face]) > 0.0;
            surface.faces[face].corners = if is_alike { [a, b, c] } else { [a, c, b] };
        }
        is_changed = true;
    }
    is_changed
}

fn bent_quad(surface: &Surface, twins: &Twins, diagonal: HalfEdge) -> Option<Quad> {
    let own = diagonal.face();
    let mut sides = HalfEdge::of_face(own).into_iter().zip(twins.of_face(own));
    let twin = sides.find(|it| it.0 == diagonal)?.1.filter(|it| it.is_opposite())?;
    let ([from, to, tip], [.., other_tip]) =
        (surface.round(diagonal), surface.round(twin.half_edge()));
    let rise = surface.normals[own].dot(surface.point(other_tip) - surface.point(from));
    let is_flat = rise.abs() <= surface.tolerance(other_tip).distance() / 16.0;
    if is_flat || surface.normals[own].dot(surface.normals[twin.face()]) < LEAST_COSINE {
        return None;
    }
    let mut points = [from, to, tip, other_tip];
    points.sort_unstable();
    let faces = [own.min(twin.face()), own.max(twin.face())];
    let first_triangle = surface.faces[faces[0]].triangle.min(surface.faces[faces[1]].triangle);
    Some(Quad { points, first_triangle, faces, tips: [tip, other_tip] })
}
