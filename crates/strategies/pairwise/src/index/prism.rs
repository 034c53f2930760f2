//! The bounds of a group.

use hither_kit::base::greater;
use hither_stage::DepthPlane;
use hither_stage::geometry::glam::{DVec2, DVec3, DVec4};

use super::Entry;
use super::hull::{Hull, MOST_SIDES};
use crate::outline::ON_LINE;

/// Sides stand off by this many pixels: more than rounding, so that a row of edges has some width,
/// and less than a probe is inset, so that what only touches it is left out.
const PADDING: f64 = ON_LINE / 64.0;

/// The part of a box that is within some sides and between two parallel planes.
#[derive(Debug)]
pub(super) struct Prism {
    pub(super) min: DVec3,
    pub(super) max: DVec3,
    /// Those that are not needed shut nothing out.
    pub(super) sides: [Side; MOST_SIDES],
    pub(super) front: DepthPlane,
    /// How much deeper the other plane is.
    pub(super) thickness: f64,
}

/// The range of some points in screen space, and of their depths behind a plane.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub(super) min: DVec4,
    pub(super) max: DVec4,
}

/// A line in the image with all of something on one side of it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Side {
    pub(super) outward: DVec2,
    pub(super) offset: f64,
}

impl Prism {
    /// The tightest whose sides run as those of a hull, and whose planes have a normal.
    pub(super) fn round<'e>(
        entries: impl Iterator<Item = &'e Entry>,
        hull: &Hull,
        normal: DVec3,
    ) -> Self {
        let mut outwards = [DVec2::ZERO; MOST_SIDES];
        outwards.iter_mut().zip(hull.normals()).for_each(|(outward, normal)| *outward = normal);
        let slope = Some(normal.truncate() / -normal.z).filter(|it| it.is_finite());
        let origin = hull.corners().next().unwrap_or_default();
        let level = DepthPlane::new(origin.extend(0.0), slope.unwrap_or_default());

        let mut offsets = [f64::NEG_INFINITY; MOST_SIDES];
        let (mut bounds, mut blur) = (Extent::EMPTY, 0.0);
        for entry in entries {
            blur = greater(blur, entry.blur);
            for vertex in &entry.vertices {
                bounds.include(vertex.extend(vertex.z - level.at(vertex.truncate())));
                for (offset, outward) in offsets.iter_mut().zip(&outwards) {
                    *offset = greater(*offset, outward.dot(vertex.truncate()));
                }
            }
        }
        let margin = DVec4::new(PADDING, PADDING, blur, blur);
        let bounds = Extent { min: bounds.min - margin, max: bounds.max + margin };
        Self {
            min: bounds.min.truncate(),
            max: bounds.max.truncate(),
            sides: std::array::from_fn(|it| Side {
                outward: outwards[it],
                offset: offsets[it] + PADDING,
            }),
            front: DepthPlane::new(origin.extend(bounds.min.w), level.slope()),
            thickness: bounds.max.w - bounds.min.w,
        }
    }
}

impl Extent {
    pub(super) const EMPTY: Self = Self { min: DVec4::MAX, max: DVec4::MIN };

    #[inline]
    pub(super) fn include(&mut self, point: DVec4) {
        self.min = self.min.min(point);
        self.max = self.max.max(point);
    }
}

impl Side {
    #[inline]
    pub(super) fn distance(&self, point: DVec3) -> f64 {
        self.outward.dot(point.truncate()) - self.offset
    }
}
