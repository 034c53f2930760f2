//! Instances as one welded mesh.

use hither_kit::base::adjacency::{HalfEdge, Twins};
use hither_kit::base::greater;
use hither_kit::threads;
use hither_stage::geometry::glam::{DAffine3, DVec3};
use hither_stage::geometry::{Aabb, Instance, Triangle};

use super::Start;
use super::frame::UnitFrame;
use super::meshes::{ByMesh, Keep, SpatialOrder};
use super::points::{self, Welded};
use crate::Error;
use crate::box_tree::{Bounds, PARALLEL_ITEMS, order};
use crate::tolerance::Tolerance;

/// About the most that finding and drawing the edges takes.
const BYTES_PER_TRIANGLE: usize = 400;

/// A face has no width at all if it has less than this share of a sliver's.
const NO_WIDTH: f64 = 5e-7;

/// Its coordinates are those of a [`UnitFrame`].
#[derive(Clone, Debug)]
pub(crate) struct Surface {
    frame: UnitFrame,
    /// The most noise that a point among the detail may have.
    most_noise: f64,
    /// The index of each instance, and the greatest distance over which its vertices are welded.
    pub(super) reaches: Vec<(usize, f64)>,
    pub(crate) bounds: Aabb,
    pub(crate) points: Vec<DVec3>,
    /// For each point.
    pub(super) tolerances: Vec<Tolerance>,
    /// No sliver is wider than this.
    widest_sliver: f64,
    /// In [spatial order](order).
    pub(crate) faces: Vec<Face>,
    /// Round each [run](order::RUN) of the faces, or of as many as are known.
    pub(crate) runs: Vec<Bounds>,
    /// Of unit length, or zero for a sliver.
    pub(crate) normals: Vec<DVec3>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Face {
    /// Anticlockwise from the front.
    pub(crate) corners: [u32; 3],
    pub(crate) triangle: u32,
}

impl Face {
    /// Its corners, unless welding has made two of them one.
    #[inline]
    pub(super) fn proper_corners(&self) -> Option<[u32; 3]> {
        let [a, b, c] = self.corners;
        ((a != b) & (b != c) & (c != a)).then_some(self.corners)
    }
}

impl Surface {
    /// The surface of some instances, in the coordinates of the `whole` that they are to join, if any.
    pub(super) fn of(
        instances: &[&Instance],
        whole: Option<&Self>,
        keep: Keep,
    ) -> Result<Self, Error> {
        check_room(instances)?;
        let frame = whole.map_or_else(|| UnitFrame::of(instances), |whole| Ok(whole.frame))?;
        let most_noise = whole.map(|whole| whole.most_noise);
        let (vertices, firsts) = points::place(instances, &frame);
        let (Welded { firsts: welded, tolerances, reaches, most_noise }, (mut faces, mut runs)) =
            threads::join(
                || points::weld(instances, (&frame, most_noise), &vertices, keep),
                || faces_in_order(instances, &frame, (&vertices, &firsts), keep),
            );
        let order = renumber(&mut faces, &welded);
        let points: Vec<_> = order.iter().map(|&it| vertices[it as usize]).collect();
        let mut surface = Self {
            frame,
            most_noise,
            reaches: instances.iter().map(|it| it.index()).zip(reaches).collect(),
            bounds: Aabb::from_points(points.iter().copied()),
            points,
            tolerances: order.iter().map(|&it| tolerances[it as usize]).collect(),
            widest_sliver: tolerances.iter().map(|it| it.sliver()).fold(0.0, greater),
            faces,
            runs: Vec::new(),
            normals: Vec::new(),
        };
        // The boxes are round the vertices as they were before welding.
        let welded_away = (0..).zip(&welded).filter(|(vertex, first)| vertex != *first);
        let moves = welded_away
            .map(|(it, &first)| vertices[it as usize].distance(vertices[first as usize]));
        let farthest = moves.fold(0.0, greater);
        for run in &mut runs {
            *run = run.grown(farthest as f32);
        }
        surface.runs = runs;
        Ok(surface)
    }

    /// Adds a surface that was made to join it. Faces without an area fill up the run before it.
    pub(super) fn append_at(&mut self, start: &Start, other: &Self) {
        self.runs.truncate(start.face / order::RUN);
        let lacking =
            self.faces.chunks(order::RUN).take(start.face / order::RUN).skip(self.runs.len());
        let corners = |face: &Face| face.corners.map(|point| self.points[point as usize]);
        let round = |run: &[Face]| {
            let boxes = run.iter().map(|face| Bounds::round(&corners(face)));
            boxes.fold(Bounds::EMPTY, Bounds::union).grown(0.0)
        };
        self.runs.extend(lacking.map(round).collect::<Vec<_>>());
        self.runs.extend(&other.runs);

        self.points.truncate(start.point);
        self.points.extend(&other.points);
        self.tolerances.truncate(start.point);
        self.tolerances.extend(&other.tolerances);
        self.faces.resize(start.face, Face { corners: [0; 3], triangle: 0 });
        let shifted =
            |face: &Face| Face { corners: face.corners.map(|it| it + start.point as u32), ..*face };
        self.faces.extend(other.faces.iter().map(shifted));
        self.normals.resize(start.face, DVec3::ZERO);
        self.normals.extend(&other.normals);
        self.bounds = self.bounds.union(other.bounds);
    }

    /// From its coordinates to the world's.
    pub(crate) fn to_world(&self) -> &DAffine3 {
        &self.frame.to_world
    }

    /// What belongs in `normals`. It is apart so that other work on the faces can go on beside it.
    pub(super) fn find_normals(&self) -> Vec<DVec3> {
        threads::tabulate(self.faces.len(), PARALLEL_ITEMS, |face| self.normal(face))
    }

    #[inline(always)]
    pub(crate) fn corners(&self, face: usize) -> [DVec3; 3] {
        let [a, b, c] = self.faces[face].corners;
        [self.point(a), self.point(b), self.point(c)]
    }

    /// The points where a half-edge starts and ends, and its face's third.
    #[inline]
    pub(crate) fn round(&self, half_edge: HalfEdge) -> [u32; 3] {
        half_edge.turn(self.faces[half_edge.face()].corners)
    }

    #[inline(always)]
    pub(crate) fn point(&self, index: u32) -> DVec3 {
        self.points[index as usize]
    }

    #[inline(always)]
    pub(crate) fn tolerance(&self, point: u32) -> Tolerance {
        self.tolerances[point as usize]
    }

    /// The coarsest tolerance of a face's corners.
    #[inline]
    pub(crate) fn coarsest_of(&self, face: usize) -> Tolerance {
        let [a, b, c] = self.faces[face].corners;
        self.tolerance(a).coarser(self.tolerance(b)).coarser(self.tolerance(c))
    }

    /// The middle one, which does not change if one corner is flung far away.
    #[inline]
    pub(super) fn typical_of(&self, face: usize) -> Tolerance {
        let [a, b, c] = self.faces[face].corners;
        let (a, b) = (self.tolerance(a), self.tolerance(b));
        a.finer(b).coarser(a.coarser(b).finer(self.tolerance(c)))
    }

    #[inline]
    pub(super) fn is_sliver(&self, face: usize) -> bool {
        self.normals[face] == DVec3::ZERO
    }

    /// Whether a face's corners are three points in one line, but for the rounding of `f64`.
    pub(super) fn is_line(&self, face: usize) -> bool {
        let (corners, width) = (self.corners(face), NO_WIDTH * self.typical_of(face).sliver());
        self.faces[face].proper_corners().is_some()
            && is_narrower(corners, Triangle(corners).scaled_normal(), width)
    }

    /// By how many radians the rounding of its corners may have turned a face that is no sliver.
    pub(super) fn doubt(&self, face: usize) -> f64 {
        self.tilt_by(self.typical_of(face).step(), face)
    }

    /// The same, for numbers with this step.
    pub(super) fn tilt_by(&self, step: f64, face: usize) -> f64 {
        let corners = self.corners(face);
        let area = Triangle(corners).scaled_normal().length_squared();
        step / 2.0 * (longest_side_squared(corners) / area).sqrt()
    }

    #[inline]
    fn normal(&self, face: usize) -> DVec3 {
        let corners = self.corners(face);
        let normal = Triangle(corners).scaled_normal();
        let is_sliver = is_narrower(corners, normal, self.widest_sliver)
            && is_narrower(corners, normal, self.typical_of(face).sliver());
        if is_sliver { DVec3::ZERO } else { normal * normal.length_recip() }
    }
}

#[inline]
fn is_narrower(corners: [DVec3; 3], scaled_normal: DVec3, width: f64) -> bool {
    scaled_normal.length_squared() <= width * width * longest_side_squared(corners)
}

#[inline]
fn longest_side_squared([a, b, c]: [DVec3; 3]) -> f64 {
    DVec3::new(a.distance_squared(b), b.distance_squared(c), c.distance_squared(a)).max_element()
}

pub(super) fn triangle_count(instances: &[&Instance]) -> usize {
    instances.iter().map(|it| it.mesh().triangle_count()).sum()
}

/// Instancing lets a small file hold more triangles than fit in memory, or than have numbers for
/// their edges. Running out later would abort the process.
fn check_room(instances: &[&Instance]) -> Result<(), Error> {
    let count = triangle_count(instances);
    let vertices =
        instances.iter().map(|it| it.mesh().positions().len()).fold(0, usize::saturating_add);
    let bytes = count.max(vertices / 8).saturating_mul(BYTES_PER_TRIANGLE);
    let fits = count <= Twins::MAX_FACES
        && vertices < u32::MAX as usize
        && Vec::<u8>::new().try_reserve_exact(bytes).is_ok();
    if fits { Ok(()) } else { Err(Error::OutOfMemory(count)) }
}

/// The faces, with vertices for corners, and the boxes round their runs. `firsts` has the number of each
/// instance's first vertex.
fn faces_in_order(
    instances: &[&Instance],
    frame: &UnitFrame,
    (vertices, firsts): (&[DVec3], &[u32]),
    keep: Keep,
) -> (Vec<Face>, Vec<Bounds>) {
    let orders = ByMesh::new(instances, keep, |mesh| SpatialOrder(mesh.spatial_order()));
    let mut faces = Vec::with_capacity(triangle_count(instances));
    let instances: Vec<_> = instances.iter().copied().zip(firsts.iter().copied()).collect();
    let instances = order::sorted(&instances, |(instance, _)| {
        let bounds = instance.mesh().bounds().transformed(&frame.placement(instance));
        Bounds::round(&[bounds.min(), bounds.max()])
    });

    for (instance, first) in instances {
        let (first_triangle, indices) =
            (instance.triangle_numbers().start, instance.mesh().indices());
        faces.extend(orders.of(instance).0.iter().map(|&index| {
            let [a, b, c] = indices[index as usize];
            let [a, b, c] = [first + a, first + b, first + c];
            let corners = if instance.is_mirrored() { [a, c, b] } else { [a, b, c] };
            Face { corners, triangle: first_triangle + index }
        }));
    }
    drop(orders);
    let bounds = |&Face { corners: [a, b, c], .. }: &Face| {
        Bounds::round(&[vertices[a as usize], vertices[b as usize], vertices[c as usize]])
    };
    // A mesh's own order cannot tell apart faces that are a speck in its bounds.
    if frame.is_lopsided {
        faces = order::sorted(&faces, bounds);
    }
    order::refined(faces, bounds)
}

/// Gives the faces points for corners, numbered in the order of their first faces. So neighbours are close
/// in memory too. Returns the vertex that each point is.
fn renumber(faces: &mut [Face], welded: &[u32]) -> Vec<u32> {
    const NEW: u32 = u32::MAX;
    let (mut numbers, mut order, mut next) =
        (vec![NEW; welded.len()], vec![0; welded.len() + 1], 0);
    for face in faces {
        for corner in &mut face.corners {
            let point = welded[*corner as usize];
            let number = &mut numbers[point as usize];
            order[next as usize] = point;
            (*number, next) = ((*number).min(next), next + u32::from(*number == NEW));
            *corner = *number;
        }
    }
    order.truncate(next as usize);
    order
}
