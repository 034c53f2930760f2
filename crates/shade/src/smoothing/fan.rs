//! The triangles round each vertex of a mesh.

use std::f32::consts::PI;

use hither_stage::geometry::glam::{Vec3, Vec3Swizzles};
use hither_stage::geometry::threads::prelude::*;
use hither_stage::geometry::{Mesh, Triangle};

/// For each vertex, the triangles that have a corner at its position.
pub(super) struct Fans {
    shapes: Vec<Shape>,
    /// Where each vertex's corners start, and lastly where they all end.
    starts: Vec<u32>,
    /// The [numbers](Corner::number) of the corners.
    corners: Vec<u32>,
}

/// A triangle, measured once for all three of its fans.
#[derive(Clone, Copy)]
struct Shape {
    /// After welding.
    vertices: [u32; 3],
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
    next_vertex: u32,
    /// `None` if welding has shrunk the edge to it to a point.
    previous_vertex: Option<u32>,
}

impl Corner {
    pub(super) fn triangle(&self) -> usize {
        self.number as usize / 3
    }
}

impl Shape {
    fn new(vertices: [u32; 3], triangle: Triangle, scale: f64) -> Self {
        let Some(normal) = triangle.normal() else {
            return Self { vertices, normal: Vec3::ZERO, angles: [0.0; 3], area: 0.0 };
        };
        let [a, b, c] = triangle.0;
        let [ab, bc, ca] = [b - a, c - b, a - c].map(|edge| (edge * scale).as_vec3());
        let squares = Vec3::new(ab.length_squared(), bc.length_squared(), ca.length_squared());
        let cosines =
            -Vec3::new(ab.dot(ca), bc.dot(ab), ca.dot(bc)) / (squares * squares.zxy()).sqrt();
        let area = (triangle.area() * scale * scale) as f32;
        Self {
            vertices,
            normal: normal.as_vec3(),
            angles: cosines.to_array().map(arc_cosine),
            area,
        }
    }
}

/// To within 0.005, which is plenty for a weight. NaN gives 0.
fn arc_cosine(cosine: f32) -> f32 {
    let size = cosine.abs().min(1.0);
    let acute = (1.0 - size).sqrt() * (PI / 2.0 - 0.175 * size);
    if cosine < 0.0 { PI - acute } else { acute }
}

impl Fans {
    /// A counting sort of the corners by vertex. Their number must fit `u32`.
    pub(super) fn new(mesh: &Mesh) -> Self {
        let (welded, scale) =
            (mesh.loosely_welded_vertices(), mesh.bounds().size().length().recip());
        let shape = |vertices: &[u32; 3]| {
            let triangle = Triangle(vertices.map(|it| mesh.positions()[it as usize]));
            Shape::new(vertices.map(|it| welded[it as usize]), triangle, scale)
        };
        let shapes: Vec<Shape> = mesh.indices().par_iter().with_min_len(1024).map(shape).collect();
        let vertices = shapes.iter().flat_map(|shape| shape.vertices).map(|it| it as usize);
        let mut starts = vec![0; welded.len() + 1];
        vertices.clone().for_each(|vertex| starts[vertex] += 1);
        let mut total = 0;
        for end in &mut starts {
            total += *end;
            *end = total;
        }
        // Each fan is filled from its end, which leaves the cursor at its start.
        let mut corners = vec![0; total as usize];
        vertices.enumerate().for_each(|(number, vertex)| {
            starts[vertex] -= 1;
            corners[starts[vertex] as usize] = number as u32;
        });
        Self { shapes, starts, corners }
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Those of the triangles, in some unit.
    pub(super) fn areas(&self) -> impl ExactSizeIterator<Item = f32> {
        self.shapes.iter().map(|shape| shape.area)
    }

    /// Fills `fan` with the corners at a vertex. Triangles without a normal are left out.
    pub(super) fn gather(&self, vertex: usize, fan: &mut Vec<Corner>) {
        let numbers = &self.corners[self.starts[vertex] as usize..self.starts[vertex + 1] as usize];
        fan.clear();
        fan.extend(numbers.iter().filter_map(|&number| self.corner(number)));
        fan.sort_unstable_by_key(|it| u64::from(it.next_vertex) << 32 | u64::from(it.number));
    }

    #[inline]
    fn corner(&self, number: u32) -> Option<Corner> {
        let (shape, place) = (&self.shapes[number as usize / 3], number as usize % 3);
        let [a, b, c] = shape.vertices;
        let [own, next_vertex, previous] = [[a, b, c], [b, c, a], [c, a, b]][place];
        (shape.normal != Vec3::ZERO).then_some(Corner {
            number,
            normal: shape.normal,
            angle: shape.angles[place],
            next_vertex,
            previous_vertex: Some(previous).filter(|&it| it != own),
        })
    }
}

/// The places in a gathered fan of each two corners that share an edge, and whose normals differ by
/// an angle with at least this cosine.
pub(super) fn neighbours(fan: &[Corner], least_cosine: f32) -> impl Iterator<Item = [usize; 2]> {
    /// Of the triangles on one edge, only so many are tried, or a pile of copies would take
    /// quadratic time.
    const MOST_ON_AN_EDGE: usize = 4;
    fan.iter().enumerate().filter_map(move |(place, corner)| {
        let shared = corner.previous_vertex?;
        let first = fan.partition_point(|other| other.next_vertex < shared);
        let other = (first..fan.len())
            .take(MOST_ON_AN_EDGE)
            .take_while(|&other| fan[other].next_vertex == shared)
            .find(|&other| fan[other].normal.dot(corner.normal) >= least_cosine)?;
        Some([place, other])
    })
}
