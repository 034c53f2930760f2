//! The points that will be shaded, to which the maps are fitted.

use hither_kit::threads;
use hither_stage::Pixels;
use hither_stage::geometry::glam::DVec2;
use hither_stage::geometry::{Aabb, Projection, Scene};

use crate::canvas::BAND_ROWS;
use crate::parts::{Reader, Sampled};

pub(super) struct Seen<'s> {
    pub(super) projection: &'s Projection,
    pub(super) sampled: Sampled<'s>,
    pub(super) nearest: f64,
    pub(super) scene_bounds: Aabb,
}

impl<'s> Seen<'s> {
    pub(super) fn new(scene: &Scene, projection: &'s Projection, sampled: &Sampled<'s>) -> Self {
        let scene_bounds = scene.rough_bounds();
        let mut seen = Self { projection, sampled: *sampled, nearest: f64::INFINITY, scene_bounds };
        let nearer = |nearest: &mut f64, _, depth| *nearest = nearest.min(depth);
        seen.nearest = seen.gather(&f64::INFINITY, nearer, f64::min);
        seen
    }

    /// Adds each point's position in the image and its depth to a copy of `empty`, band by band, and joins
    /// the bands.
    pub(super) fn gather<T: Clone + Send + Sync>(
        &self,
        empty: &T,
        add: impl Fn(&mut T, DVec2, f64) + Sync,
        join: impl Fn(T, T) -> T + Send + Sync,
    ) -> T {
        let Sampled { centres, parts, .. } = self.sampled;
        let (width, height) = centres.size();
        let in_band = |index: usize| {
            let rows = index * BAND_ROWS..(height as usize).min((index + 1) * BAND_ROWS);
            let mut reader = Reader::new(&self.sampled, rows.clone());
            let mut gathered = empty.clone();
            for y in rows {
                let centre = |x: u32| DVec2::new(x.into(), y as f64) + 0.5;
                for x in 0..width {
                    if let Some((_, depth)) = centres.at(x, y as u32) {
                        add(&mut gathered, centre(x), depth.into());
                    }
                }
                reader.for_each_part(y, |part| {
                    if part.triangle != Pixels::NOTHING {
                        let offset = parts.offsets()[usize::from(part.sample)].as_dvec2();
                        add(&mut gathered, centre(part.x.into()) + offset, part.depth.into());
                    }
                });
            }
            gathered
        };
        let bands = threads::map(0..(height as usize).div_ceil(BAND_ROWS), in_band);
        bands.into_iter().reduce(join).unwrap_or_else(|| empty.clone())
    }
}
