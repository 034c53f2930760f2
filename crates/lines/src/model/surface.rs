//! The whole scene as one welded mesh.

use hither_stage::geometry::adjacency::{HalfEdge, Twins};
use hither_stage::geometry::glam::{DAffine3, DVec3};
use hither_stage::geometry::threads::{self, prelude::*};
use hither_stage::geometry::{Aabb, Instance, Mesh, Scene, Sphere, Triangle};

use crate::Error;
use crate::box_tree::{Bounds, PARALLEL_ITEMS, order};
use crate::tolerance::SAME_POINT;
use crate::weld::Welder;

/// About the most that finding and drawing the edges takes.
const BYTES_PER_TRIANGLE: usize = 400;

/// A face is a sliver if it is fewer tolerances wide than this. Rounding decides its normal.
pub(super) const SLIVER_WIDTH: f64 = 2.0;

/// Its coordinates have their origin in the middle of the scene, and a unit of about its size.
#[derive(Clone, Debug)]
pub(crate) struct Surface {
    pub(crate) to_world: DAffine3,
    pub(crate) bounds: Aabb,
    /// [`SAME_POINT`] in these coordinates.
    pub(crate) tolerance: f64,
    pub(crate) points: Vec<DVec3>,
    /// In [spatial order](order).
    pub(crate) faces: Vec<Face>,
    /// Round each [run](order::RUN) of the faces.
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
    pub(super) fn of(scene: &Scene) -> Result<Self, Error> {
        check_room(scene)?;
        let to_world = unit_frame(scene)?;
        let (mut vertices, mut firsts) = (Vec::new(), Vec::new());
        for instance in scene.instances() {
            firsts.push(vertices.len() as u32);
            let (placement, positions) =
                (placement(instance, &to_world), instance.mesh().used_positions());
            vertices.extend(
                positions.map(|it| it.map_or(DVec3::NAN, |it| placement.transform_point3(it))),
            );
        }
        let ((bounds, tolerance, welded, points), (mut faces, runs)) = threads::join(
            || {
                let (bounds, tolerance) = measure(&vertices);
                let (welded, points) = weld(&vertices, tolerance);
                (bounds, tolerance, welded, points)
            },
            || faces_in_order(scene, &to_world, &vertices, &firsts),
        );
        drop(vertices);
        let points = renumber(&mut faces, &welded, &points);
        Ok(Self { to_world, bounds, tolerance, points, faces, runs, normals: Vec::new() })
    }

    /// What belongs in `normals`. It is apart so that other work on the faces can go on beside it.
    pub(super) fn find_normals(&self) -> Vec<DVec3> {
        let faces = (0..self.faces.len()).into_par_iter().with_min_len(PARALLEL_ITEMS);
        faces.map(|face| self.normal(face)).collect()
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

    #[inline]
    pub(super) fn is_sliver(&self, face: usize) -> bool {
        self.normals[face] == DVec3::ZERO
    }

    /// Whether a face's corners are three points in one line, but for the rounding of `f64`.
    pub(super) fn is_line(&self, face: usize) -> bool {
        let corners = self.corners(face);
        self.faces[face].proper_corners().is_some()
            && is_narrower(corners, Triangle(corners).scaled_normal(), SAME_POINT * self.tolerance)
    }

    #[inline]
    fn normal(&self, face: usize) -> DVec3 {
        let corners = self.corners(face);
        let normal = Triangle(corners).scaled_normal();
        let is_sliver = is_narrower(corners, normal, SLIVER_WIDTH * self.tolerance);
        if is_sliver { DVec3::ZERO } else { normal * normal.length_recip() }
    }
}

#[inline]
fn is_narrower([a, b, c]: [DVec3; 3], scaled_normal: DVec3, width: f64) -> bool {
    let sides = DVec3::new(a.distance_squared(b), b.distance_squared(c), c.distance_squared(a));
    scaled_normal.length_squared() <= width * width * sides.max_element()
}

/// Instancing lets a small file hold more triangles than fit in memory, or than have numbers for
/// their edges. Running out later would abort the process.
fn check_room(scene: &Scene) -> Result<(), Error> {
    let count = scene.triangle_count();
    let vertices = scene
        .instances()
        .iter()
        .map(|it| it.mesh().positions().len())
        .fold(0, usize::saturating_add);
    let bytes = count.max(vertices / 8).saturating_mul(BYTES_PER_TRIANGLE);
    let fits = count <= Twins::MAX_FACES
        && vertices < u32::MAX as usize
        && Vec::<u8>::new().try_reserve_exact(bytes).is_ok();
    if fits { Ok(()) } else { Err(Error::OutOfMemory(count)) }
}

fn unit_frame(scene: &Scene) -> Result<DAffine3, Error> {
    let bounds = scene.instances().iter().map(Instance::bounds).fold(Aabb::EMPTY, Aabb::union);
    // A power of two scales without rounding.
    let unit = libm::ldexp(1.0, libm::frexp(bounds.size().max_element()).1);
    let frame =
        DAffine3::from_translation(bounds.centre()) * DAffine3::from_scale([unit; 3].into());
    let is_usable = frame.is_finite() && bounds.size().is_finite() && unit.is_normal();
    if is_usable { Ok(frame) } else { Err(Error::OutOfRange) }
}

/// From an instance's mesh to the surface's coordinates.
fn placement(instance: &Instance, to_world: &DAffine3) -> DAffine3 {
    // The two translations meet first: far from the origin they nearly cancel.
    let centred = DAffine3::from_translation(-to_world.translation) * *instance.transform();
    DAffine3::from_scale(DVec3::splat(to_world.matrix3.x_axis.x.recip())) * centred
}

/// The vertices' bounds, and the tolerance that suits them. Those that no face uses are NaN.
fn measure(vertices: &[DVec3]) -> (Aabb, f64) {
    let used = vertices.iter().copied().filter(|it| !it.x.is_nan());
    (Aabb::from_points(used.clone()), SAME_POINT * Sphere::from_points(used).radius())
}

/// The number of each vertex's point, and the points.
fn weld(vertices: &[DVec3], tolerance: f64) -> (Vec<u32>, Vec<DVec3>) {
    let mut welder = Welder::new(tolerance, vertices.iter().filter(|it| !it.x.is_nan()).count());
    let point = |&vertex: &DVec3| if vertex.x.is_nan() { u32::MAX } else { welder.add(vertex) };
    (vertices.iter().map(point).collect(), welder.into_points())
}

/// The faces, with vertices for corners, and the boxes round their runs. `firsts` has the number of each
/// instance's first vertex.
fn faces_in_order(
    scene: &Scene,
    to_world: &DAffine3,
    vertices: &[DVec3],
    firsts: &[u32],
) -> (Vec<Face>, Vec<Bounds>) {
    let meshes: Vec<_> = scene.meshes().collect();
    let orders: Vec<_> = meshes.into_par_iter().map(Mesh::spatial_order).collect();
    let instances: Vec<_> = scene.instances().iter().zip(firsts.iter().copied()).collect();
    let instances = order::sorted(&instances, |(instance, _)| {
        let bounds = instance.mesh().bounds().transformed(&placement(instance, to_world));
        Bounds::round(&[bounds.min(), bounds.max()])
    });

    let mut faces = Vec::with_capacity(scene.triangle_count());
    for (instance, first) in instances {
        let (first_triangle, indices) =
            (instance.triangle_numbers().start, instance.mesh().indices());
        faces.extend(orders[instance.mesh_id().index()].iter().map(|&index| {
            let [a, b, c] = indices[index as usize];
            let [a, b, c] = [first + a, first + b, first + c];
            let corners = if instance.is_mirrored() { [a, c, b] } else { [a, b, c] };
            Face { corners, triangle: first_triangle + index }
        }));
    }
    drop(orders);
    order::refined(faces, |&Face { corners: [a, b, c], .. }| {
        Bounds::round(&[vertices[a as usize], vertices[b as usize], vertices[c as usize]])
    })
}

/// Gives the faces points for corners, and returns those in the order of their first faces. So neighbours
/// are close in memory too.
fn renumber(faces: &mut [Face], welded: &[u32], points: &[DVec3]) -> Vec<DVec3> {
    const NEW: u32 = u32::MAX;
    let (mut numbers, mut order, mut next) =
        (vec![NEW; points.len()], vec![0; points.len() + 1], 0);
    for face in faces {
        for corner in &mut face.corners {
            let point = welded[*corner as usize];
            let number = &mut numbers[point as usize];
            order[next as usize] = point;
            (*number, next) = ((*number).min(next), next + u32::from(*number == NEW));
            *corner = *number;
        }
    }
    order[..next as usize]
        .par_iter()
        .with_min_len(PARALLEL_ITEMS)
        .map(|&it| points[it as usize])
        .collect()
}
