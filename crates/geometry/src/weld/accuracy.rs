//! How well the place of each vertex is known.

use glam::{DAffine3, DVec3};
use hither_base::{Buckets, DisjointSets, greater, lesser};

use super::exactly;
use super::number_format::NumberFormat;
use crate::{Aabb, Mesh, Triangle};

/// What is smaller than this share of a surface's radius is noise. It is some twenty times the rounding of
/// the `f32` that most models have been through, and far less than any pen can draw.
const NOISE: f64 = 1e-6;

/// At a vertex, a surface counts as no larger than this many of the smallest face there. So a small part
/// keeps its detail even if it hangs together with a wide ground.
const MOST_FACES_ACROSS: f64 = 64.0;

/// Yet a face that is less than this share of its surface is nothing but the rounding of `f64`.
const LEAST_FACE: f64 = 1e-14;

/// Points that should coincide, or lie in one plane, are within this many steps of it. Numbers are seldom
/// rounded only once.
const ROUNDING_STEPS: f64 = 4.0;

/// However coarse the numbers, points are not the same if they are this share of the radius apart.
const MOST_DISTANCE: f64 = 2e-4;

/// A step counts as no more than this share of the radius.
const MOST_STEP: f64 = 4e-3;

/// A mesh with this many triangles that meet no other is taken for a surface that noise has torn apart.
const LEAST_SOUP: usize = 8;

/// The format of a surface's numbers is judged by this many of its triangles.
const SAMPLE: usize = 16;

/// How well a vertex's place is known. It depends on the size of the connected surface that the vertex is
/// on, and on the precision that its coordinates came in: `f64`, `f32`, or text with few digits. That is
/// inferred from the numbers themselves. Nothing else in the mesh or the scene has a say.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Accuracy {
    noise: f64,
    step: f64,
    /// The step of `f32` or `f64` alone.
    binary_step: f64,
    radius: f64,
    is_in_soup: bool,
}

/// Triangles that hang together at their corners.
struct Surface {
    radius: f64,
    format: NumberFormat,
    is_one_triangle: bool,
}

impl Accuracy {
    /// That of each of a mesh's vertices. One that no finite triangle has gets that of the mesh as a whole.
    pub fn of_vertices(mesh: &Mesh) -> Vec<Self> {
        let (positions, firsts) = (mesh.positions(), exactly(mesh.positions()));
        let mut sets = DisjointSets::new(positions.len());
        let mut least_faces = vec![f64::INFINITY; positions.len()];
        let mut triangles = Vec::with_capacity(mesh.triangle_count());
        for (index, &vertices) in (0_u32..).zip(mesh.indices()) {
            let triangle @ Triangle([a, b, c]) = mesh.corners(vertices);
            if mesh.non_finite_count() > 0 && !triangle.is_finite() {
                continue;
            }
            let size = (a.max(b).max(c) - a.min(b).min(c)).max_element();
            let size = if size > 0.0 { size } else { f64::MAX };
            let points = [0, 1, 2].map(|it| firsts[vertices[it] as usize] as usize);
            for point in points {
                least_faces[point] = lesser(size, least_faces[point]);
            }
            sets.join_three(points);
            triangles.push((points[0] as u32, index));
        }

        let is_used = |point: usize| least_faces[point] <= f64::MAX;
        let (surface_of, bounds) = number_surfaces(sets.into_roots(), positions, is_used);
        let surfaces: Vec<_> = if let [only] = &bounds[..] {
            vec![Surface::of(mesh, only, triangles.iter().map(|it| it.1))]
        } else {
            let keyed = triangles.iter().map(|&(point, index)| (surface_of[point as usize], index));
            let members = Buckets::new(bounds.len(), keyed);
            let each = bounds.iter().zip(members.iter());
            each.map(|(bounds, own)| Surface::of(mesh, bounds, own.iter().copied())).collect()
        };
        let is_soup = surfaces.iter().filter(|it| it.is_one_triangle).count() >= LEAST_SOUP;
        let whole = Surface::of(mesh, &mesh.bounds(), std::iter::empty());

        let of_point = |&first: &u32| {
            let first = first as usize;
            let surface = surfaces.get(surface_of[first] as usize).unwrap_or(&whole);
            let size = lesser(MOST_FACES_ACROSS * least_faces[first], surface.radius);
            Self {
                noise: greater(NOISE * size, LEAST_FACE * surface.radius),
                step: surface.format.step_at(positions[first]),
                binary_step: surface.format.binary_step_at(positions[first]),
                radius: surface.radius,
                is_in_soup: is_soup && surface.is_one_triangle,
            }
        };
        firsts.iter().map(of_point).collect()
    }

    /// What a transform makes of accuracies, measured in a `unit` of its result. It scales them, and the
    /// rounding of its translation is added to their steps.
    pub fn under(transform: &DAffine3, unit: f64) -> impl Fn(Self) -> Self + use<> {
        let columns = transform.matrix3.to_cols_array_2d().map(DVec3::from);
        let scale = columns.into_iter().map(length).fold(0.0, f64::max) / unit;
        let format = NumberFormat::single([transform.translation].into_iter());
        let step = format.unwrap_or(NumberFormat::DOUBLE).step_at(transform.translation) / unit;
        move |own| Self {
            noise: own.noise * scale,
            step: own.step * scale + step,
            binary_step: own.binary_step * scale + step,
            radius: own.radius * scale,
            ..own
        }
    }

    /// The same with no more [noise](Self::noise) than this.
    #[inline]
    #[must_use]
    pub fn with_noise_at_most(self, most: f64) -> Self {
        Self { noise: lesser(most, self.noise), ..self }
    }

    /// The radius of the surface that the vertex is on.
    #[inline]
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// What is too small to be meant, however precise the numbers: 10⁻⁶ of the radius, or less where the
    /// faces are far smaller than their surface.
    #[inline]
    pub fn noise(&self) -> f64 {
        self.noise
    }

    /// The spacing of the numbers that the coordinates were rounded to: about 10⁻⁴ for an `f32` at 1,000.
    #[inline]
    pub fn step(&self) -> f64 {
        lesser(self.step, MOST_STEP * self.radius)
    }

    /// Within what distance two places are the same: the noise, or a few steps of `f32` if that is more.
    /// Those count up to 2·10⁻⁴ of the radius. Decimal places do not: they are often so coarse that a drawing
    /// would lose real detail.
    #[inline]
    pub fn tolerance(&self) -> f64 {
        greater(self.noise, lesser(ROUNDING_STEPS * self.binary_step, MOST_DISTANCE * self.radius))
    }

    /// How far to look for copies of the vertex. It is the tolerance, or more in a soup of triangles, whose
    /// surface is larger than it seems.
    #[inline]
    pub fn reach(&self) -> f64 {
        let noise = if self.is_in_soup { MOST_FACES_ACROSS * self.noise } else { 0.0 };
        greater(greater(self.tolerance(), noise), f64::MIN_POSITIVE)
    }
}

impl Surface {
    fn of(mesh: &Mesh, bounds: &Aabb, triangles: impl ExactSizeIterator<Item = u32>) -> Self {
        let (radius, count) = (length(bounds.size()) / 2.0, triangles.len());
        let spread = triangles.step_by(count.div_ceil(SAMPLE).max(1));
        let sample: Vec<_> = spread.filter_map(|index| mesh.triangle(index as usize)).collect();
        let format = NumberFormat::of_surface(&sample, radius);
        Self { radius, format, is_one_triangle: count == 1 }
    }
}

/// Replaces each point's root by the number of its surface, or by `u32::MAX` if it is on none. Also returns
/// the surfaces' bounds.
fn number_surfaces(
    mut roots: Vec<u32>,
    positions: &[DVec3],
    is_used: impl Fn(usize) -> bool,
) -> (Vec<u32>, Vec<Aabb>) {
    let mut bounds: Vec<Aabb> = Vec::new();
    for (point, &position) in positions.iter().enumerate() {
        let root = roots[point] as usize;
        if !is_used(point) {
            roots[point] = u32::MAX;
        } else if root == point {
            roots[point] = bounds.len() as u32;
            bounds.push(Aabb::new(position, position));
        } else {
            roots[point] = roots[root];
            let own = &mut bounds[roots[root] as usize];
            *own = own.including(position);
        }
    }
    (roots, bounds)
}

/// It does not overflow or underflow where the square would.
fn length(vector: DVec3) -> f64 {
    let longest = vector.abs().max_element();
    if longest.is_normal() { (vector / longest).length() * longest } else { longest }
}
