//! Rays that need have nothing in common, in streams. A single ray is a stream of one.
//!
//! 1. Each ray is rounded to an `f32` [probe](probe).
//! 2. The probes [go down](descent) the trees together, and rule out nearly every triangle.
//! 3. The one or two [suspects](suspects) of each ray are [decided](hit) in `f64`.
//!
//! So an answer owes nothing to the shape of the trees, or to the other rays.

mod axes;
mod descent;
mod hit;
mod lone;
mod probe;
mod rays;
mod scout;
mod suspects;
#[cfg(test)]
mod tests;
mod tracer;

use std::slice;

use hither_kit::prefetch;
use hither_kit::simd::Level;

pub use self::hit::Hit;
use self::rays::Stream;
pub(crate) use self::tracer::{Answers, Tracer};
use crate::{Bvh, Ray};

/// Says whether a hit of the ray with an index counts.
pub(crate) type Filter<'f> = Option<&'f mut dyn FnMut(usize, &Hit) -> bool>;

impl Bvh {
    /// The nearest hit, on either side of a face. Distances that agree to the precision of `f32`
    /// count as equal, as they do in an image, and go to the lower triangle number. Of faces that
    /// [coincide](hither_stage::Ties), the one that faces the ray wins first.
    pub fn nearest_hit(&self, ray: &Ray) -> Option<Hit> {
        self.nearest_of_one(ray, None)
    }

    /// The [nearest](Self::nearest_hit) of the hits that pass a filter, such as those on other objects than the
    /// one that the ray starts from. The filter sees hits in no fixed order, some more than once, and not those
    /// that are known to be too far.
    pub fn nearest_hit_where(
        &self,
        ray: &Ray,
        mut counts: impl FnMut(&Hit) -> bool,
    ) -> Option<Hit> {
        self.nearest_of_one(ray, Some(&mut |_, hit| counts(hit)))
    }

    /// Whether the ray hits anything. It stops at the first hit that it finds.
    pub fn blocks(&self, ray: &Ray) -> bool {
        self.blocks_one(ray, None)
    }

    /// Whether the ray has any hit that passes a [filter](Self::nearest_hit_where).
    pub fn blocks_where(&self, ray: &Ray, mut counts: impl FnMut(&Hit) -> bool) -> bool {
        self.blocks_one(ray, Some(&mut |_, hit| counts(hit)))
    }

    fn nearest_of_one(&self, ray: &Ray, filter: Filter) -> Option<Hit> {
        let mut hit = [None];
        self.cast_one(ray, filter, Answers::Nearest(&mut hit));
        hit[0]
    }

    fn blocks_one(&self, ray: &Ray, filter: Filter) -> bool {
        let mut is_blocked = [false];
        self.cast_one(ray, filter, Answers::Blocked(&mut is_blocked));
        is_blocked[0]
    }

    fn cast_one(&self, ray: &Ray, mut filter: Filter, mut answer: Answers) {
        let stream = Stream { rays: slice::from_ref(ray), indices: &[0] };
        Tracer::new(self, Level::new()).cast_stream(stream, &mut filter, &mut answer);
    }
}

/// For an element that lies in at most two lines of the cache.
#[inline(always)]
fn prefetch_both_ends<T>(list: &[T], index: usize) {
    let start = list.as_ptr().wrapping_add(index);
    prefetch(start);
    prefetch(start.wrapping_add(1).wrapping_byte_sub(1));
}
