//! The whole scene as one welded mesh.

use hither_stage::geometry::glam::{DAffine3, DVec3};
use hither_stage::geometry::threads::prelude::*;
use hither_stage::geometry::{Aabb, Instance, Scene, Triangle};

use crate::Error;
use crate::box_tree::{Bounds, spatial_order};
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
    /// In [spatial order](spatial_order).
    pub(crate) faces: Vec<Face>,
    /// Of unit length, or zero for a sliver.
    pub(crate) normals: Vec<DVec3>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Face {
    /// Three different points, anticlockwise from the front.
    pub(crate) corners: [u32; 3],
    pub(crate) triangle: u32,
}

impl Surface {
    pub(super) fn of(scene: &Scene) -> Result<Self, Error> {
        check_room(scene)?;
        let to_world = unit_frame(scene)?;
        let vertices = || scene.instances().iter().flat_map(|it| used_vertices(it, &to_world));
        let (bounds, count) = vertices()
            .flatten()
            .fold((Aabb::EMPTY, 0), |(bounds, count), it| (bounds.including(it), count + 1));
        let reach = vertices().flatten().map(|it| it.distance_squared(bounds.centre()));
        let tolerance = SAME_POINT * reach.fold(0.0, f64::max).sqrt();

        let mut welder = Welder::new(tolerance, count);
        let mut faces = Vec::with_capacity(scene.triangle_count());
        for instance in scene.instances() {
            let welded: Vec<_> =
                used_vertices(instance, &to_world).map(|it| Some(welder.add(it?))).collect();
            faces.extend(welded_faces(instance, &welded));
        }
        let points = welder.into_points();
        let mut surface = Self { to_world, bounds, tolerance, points, faces, normals: Vec::new() };

        let order = spatial_order(surface.faces.len(), |it| Bounds::round(surface.corners(it)));
        surface.faces = order.par_iter().map(|&it| surface.faces[it as usize]).collect();
        surface.normals = (0..order.len()).into_par_iter().map(|it| surface.normal(it)).collect();
        Ok(surface)
    }

    #[inline]
    pub(crate) fn corners(&self, face: usize) -> [DVec3; 3] {
        let [a, b, c] = self.faces[face].corners;
        [self.point(a), self.point(b), self.point(c)]
    }

    #[inline]
    pub(crate) fn point(&self, index: u32) -> DVec3 {
        self.points[index as usize]
    }

    #[inline]
    pub(super) fn is_sliver(&self, face: usize) -> bool {
        self.normals[face] == DVec3::ZERO
    }

    /// Whether a face's corners are in one line, but for the rounding of `f64`.
    pub(super) fn is_line(&self, face: usize) -> bool {
        self.is_sliver(face) && is_narrower(self.corners(face), SAME_POINT * self.tolerance)
    }

    fn normal(&self, face: usize) -> DVec3 {
        let corners = self.corners(face);
        let is_sliver = is_narrower(corners, SLIVER_WIDTH * self.tolerance);
        if is_sliver { DVec3::ZERO } else { Triangle(corners).normal().unwrap_or_default() }
    }
}

fn is_narrower(corners @ [a, b, c]: [DVec3; 3], width: f64) -> bool {
    let longest = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
    Triangle(corners).scaled_normal().length_squared() <= width * width * longest
}

/// Instancing lets a small file hold more triangles than fit in memory, or than have numbers for
/// their edges. Running out later would abort the process.
fn check_room(scene: &Scene) -> Result<(), Error> {
    let count = scene.triangle_count();
    let bytes = count.saturating_mul(BYTES_PER_TRIANGLE);
    let fits = count < u32::MAX as usize / 4 && Vec::<u8>::new().try_reserve_exact(bytes).is_ok();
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

/// Each vertex of an instance in the surface's coordinates; `None` if no finite triangle uses it.
fn used_vertices(instance: &Instance, to_world: &DAffine3) -> impl Iterator<Item = Option<DVec3>> {
    let mesh = instance.mesh();
    let mut is_used = vec![false; mesh.positions().len()];
    for (triangle, _) in mesh.triangles() {
        mesh.indices()[triangle].iter().for_each(|&vertex| is_used[vertex as usize] = true);
    }
    // The two translations meet first: far from the origin they nearly cancel.
    let centred = DAffine3::from_translation(-to_world.translation) * *instance.transform();
    let scale = to_world.matrix3.x_axis.x.recip();
    let placed = mesh.positions().iter().map(move |&it| centred.transform_point3(it) * scale);
    placed.zip(is_used).map(|(point, is_used)| is_used.then_some(point))
}

fn welded_faces(instance: &Instance, welded: &[Option<u32>]) -> impl Iterator<Item = Face> {
    let triangles = instance.triangle_numbers().zip(instance.mesh().indices());
    triangles.filter_map(|(triangle, &[a, b, c])| {
        let [a, b, c] = [welded[a as usize]?, welded[b as usize]?, welded[c as usize]?];
        let corners = if instance.is_mirrored() { [a, c, b] } else { [a, b, c] };
        (a != b && b != c && c != a).then_some(Face { corners, triangle })
    })
}
