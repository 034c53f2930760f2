//! The coordinates in which the surface is held.
//!
//! Boxes round the faces are in `f32`, so the origin must be where the detail is. That is the middle of the
//! scene, unless a few faces lie far from the rest or reach far beyond them.

use hither_stage::geometry::glam::{DAffine3, DVec3};
use hither_stage::geometry::{Aabb, Instance, Triangle};

use crate::Error;
use crate::sample::spread_over;

/// The place of the detail is judged by this many triangles.
const SAMPLE: usize = 64;

/// A scene is lopsided if it is this many times as large as its detailed part.
const LOPSIDED: f64 = 1024.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct UnitFrame {
    /// From coordinates with a unit of about the scene's size.
    pub(super) to_world: DAffine3,
    /// The middle of the smaller faces, in those coordinates.
    pub(super) focus: DVec3,
    pub(super) is_lopsided: bool,
}

impl UnitFrame {
    pub(super) fn of(instances: &[&Instance]) -> Result<Self, Error> {
        let bounds = instances.iter().map(|it| it.bounds()).fold(Aabb::EMPTY, Aabb::union);
        let size = bounds.size().max_element();
        let (focus, spread) = detail(instances).unwrap_or((bounds.centre(), size));
        let is_lopsided = size > LOPSIDED * spread;
        let origin = if is_lopsided { focus } else { bounds.centre() };
        // A power of two scales without rounding.
        let unit = libm::ldexp(1.0, libm::frexp(size).1);
        let to_world = DAffine3::from_translation(origin) * DAffine3::from_scale([unit; 3].into());
        if !(to_world.is_finite() && bounds.size().is_finite() && unit.is_normal()) {
            return Err(Error::OutOfRange);
        }
        Ok(Self { to_world, focus: (focus - origin) / unit, is_lopsided })
    }

    /// From an instance's mesh to these coordinates.
    pub(super) fn placement(&self, instance: &Instance) -> DAffine3 {
        // The two translations meet first: far from the origin they nearly cancel.
        let centred =
            DAffine3::from_translation(-self.to_world.translation) * *instance.transform();
        DAffine3::from_scale(DVec3::splat(self.unit().recip())) * centred
    }

    pub(super) fn unit(&self) -> f64 {
        self.to_world.matrix3.x_axis.x
    }
}

/// The median place of the smaller half of the triangles, and the median distance of those from it.
fn detail(instances: &[&Instance]) -> Option<(DVec3, f64)> {
    let mut starts = vec![0];
    for instance in instances {
        starts.push(starts[starts.len() - 1] + instance.mesh().triangle_count());
    }
    let triangles = spread_over(starts[instances.len()], SAMPLE).filter_map(|number| {
        let place = starts.partition_point(|&start| start <= number) - 1;
        let triangle = instances[place].mesh().triangle(number - starts[place])?;
        Some(triangle.transformed(instances[place].transform()))
    });
    let mut boxes: Vec<_> =
        triangles.filter(Triangle::is_finite).map(|it| Aabb::from_points(it.0)).collect();
    boxes.sort_by(|a, b| a.size().max_element().total_cmp(&b.size().max_element()));
    boxes.truncate(boxes.len().div_ceil(2));

    let median = |measure: &dyn Fn(&Aabb) -> f64| {
        let mut values: Vec<_> = boxes.iter().map(measure).collect();
        values.sort_unstable_by(f64::total_cmp);
        values.get(values.len() / 2).copied()
    };
    let along = |axis: usize| median(&|it| it.centre()[axis]);
    let focus = DVec3::new(along(0)?, along(1)?, along(2)?);
    Some((focus, median(&|it| it.including(focus).size().max_element())?))
}
