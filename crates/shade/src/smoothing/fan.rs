//! The triangles round each vertex of a mesh.

use std::f32::consts::PI;

use hither_kit::base::{Bits, Buckets};
use hither_kit::threads;
use hither_stage::geometry::glam::{Vec3, Vec3Swizzles};
use hither_stage::geometry::{Mesh, Triangle, weld};

/// For each vertex, the triangles that have a corner at its position.
pub(super) struct Fans {
    shapes: Vec<Shape>,
    /// Each triangle's, after welding.
    vertices: Vec<[u32; 3]>,
    /// The [numbers](Corner::number) of the corners, by vertex.
    corners: Buckets<u32>,
}

/// A triangle, measured once for all three of its fans.
#[derive(Clone, Copy)]
struct Shape {
    /// Of unit length, or zero if it has none.
    normal: Vec3,
    angles: [f32; 3],
    /// Relative to the mesh's size, so that it fits `f32`.
    area: f32,
}

/// One triangle's corner in a fan.
pub(super) struct Corner {
    /// Three times the triangle's index, plus which of its corners this is.
    pub(super) number: u32,
    /// The triangle's unit normal.
    pub(super) normal: Vec3,
    /// In radians.
    pub(super) angle: f32,
}

impl Corner {
    pub(super) fn triangle(&self) -> usize {
        self.number as usize / 3
    }
}

impl Shape {
    #[inline]
    fn new(triangle: Triangle, scale: f64) -> Self {
        let (normal, length) = triangle.scaled_normal().normalize_and_length();
        if length == 0.0 {
            return Self { normal: Vec3::ZERO, angles: [0.0; 3], area: 0.0 };
        }
        let [a, b, c] = triangle.0;
        let [ab, bc, ca] = [b - a, c - b, a - c].map(|edge| (edge * scale).as_vec3());
        let squares = Vec3::new(ab.length_squared(), bc.length_squared(), ca.length_squared());
        let cosines =
            -Vec3::new(ab.dot(ca), bc.dot(ab), ca.dot(bc)) / (squares * squares.zxy()).sqrt();
        let area = (length / 2.0 * scale * scale) as f32;
        Self { normal: normal.as_vec3(), angles: cosines.to_array().map(arc_cosine), area }
    }
}

/// To within 0.005, which is plenty for a weight. NaN gives 0.
fn arc_cosine(cosine: f32) -> f32 {
    let size = cosine.abs().min(1.0);
    let acute = (1.0 - size).sqrt() * (PI / 2.0 - 0.175 * size);
    if cosine < 0.0 { PI - acute } else { acute }
}

impl Fans {
    /// The number of the mesh's corners must fit `u32`.
    pub(super) fn new(mesh: &Mesh) -> Self {
        let scale = mesh.bulk().size().length().recip();
        let position = |vertex: u32| mesh.positions()[vertex as usize];
        let shape = |&[a, b, c]: &[u32; 3]| {
            Shape::new(Triangle([position(a), position(b), position(c)]), scale)
        };
        let by_vertex = || {
            let (welded, mut vertices) = (weld::within_accuracy(mesh), mesh.indices().to_vec());
            let all = vertices.as_flattened_mut();
            for vertex in &mut *all {
                *vertex = welded[*vertex as usize];
            }
            let numbered = all.iter().copied().zip(0..all.len() as u32);
            (Buckets::new(welded.len(), numbered.rev()), vertices)
        };
        let ((corners, vertices), shapes) = threads::join(by_vertex, || {
            threads::tabulate(mesh.triangle_count(), 1024, |it| shape(&mesh.indices()[it]))
        });
        Self { shapes, vertices, corners }
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.corners.key_count()
    }

    /// Those of the triangles, in some unit.
    pub(super) fn areas(&self) -> impl ExactSizeIterator<Item = f32> {
        self.shapes.iter().map(|shape| shape.area)
    }

    /// Fills `fan` with the corners at a vertex.
    #[inline]
    pub(super) fn gather(&self, vertex: usize, fan: &mut Vec<Corner>) {
        fan.clear();
        fan.extend(self.corners.of(vertex).iter().map(|&number| {
            let shape = &self.shapes[number as usize / 3];
            Corner { number, normal: shape.normal, angle: shape.angles[number as usize % 3] }
        }));
    }

    /// Gives `link` the places of each two corners of a gathered fan that share an edge, and whose normals
    /// differ by an angle with at least this cosine, which is positive. A corner comes first at most once.
    #[inline]
    pub(super) fn link_neighbours(
        &self,
        fan: &[Corner],
        least_cosine: f32,
        mut link: impl FnMut(usize, usize),
    ) {
        /// Up to so many corners are all compared, without a branch. More are sorted.
        const FEW: usize = 16;
        /// Of the triangles on one edge, only so many are tried, or a pile of copies would take
        /// quadratic time.
        const MOST_ON_AN_EDGE: usize = 4;
        let vertex = |place: usize, steps: usize| {
            self.vertices[fan[place].triangle()][(fan[place].number as usize + steps) % 3]
        };
        let is_smooth = |a: usize, b: usize| fan[a].normal.dot(fan[b].normal) >= least_cosine;
        // Welding may have shrunk an edge to a point.
        let edges =
            (0..fan.len()).map(|place| (place, vertex(place, 2))).filter(|it| it.1 != vertex(0, 0));
        if fan.len() <= FEW {
            let mut nexts = [u32::MAX; FEW];
            (0..fan.len()).for_each(|place| nexts[place] = vertex(place, 1));
            for (place, previous) in edges {
                let on_edge =
                    (0..FEW).fold(0, |bits, it| bits | u32::from(nexts[it] == previous) << it);
                Bits(on_edge)
                    .find(|&other| is_smooth(place, other))
                    .inspect(|&other| link(place, other));
            }
        } else {
            let mut nexts: Vec<_> = (0..fan.len()).map(|place| (vertex(place, 1), place)).collect();
            nexts.sort_unstable();
            for (place, previous) in edges {
                let from_edge = &nexts[nexts.partition_point(|it| it.0 < previous)..];
                let on_edge =
                    from_edge.iter().take(MOST_ON_AN_EDGE).take_while(|it| it.0 == previous);
                on_edge
                    .map(|it| it.1)
                    .find(|&other| is_smooth(place, other))
                    .inspect(|&other| link(place, other));
            }
        }
    }
}
