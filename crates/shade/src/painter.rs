//! Colours the image row by row.
//!
//! A pixel that shows one triangle is shaded at its centre, with its neighbours. One that has
//! [parts](crate::parts) is shaded once for each triangle in it, and blended.

use std::ops::Range;

use hither_kit::simd::prelude::*;
use hither_kit::simd::{dispatch, f32x8, i32x8, u32x8};
use hither_stage::geometry::glam::{Vec2, Vec3};
use hither_stage::geometry::srgb;
use hither_stage::{Error, Pixels};

use crate::blend::{self, Share};
use crate::lanes::LANES;
use crate::parts::{Reader, Sampled};
use crate::rig;
use crate::shadows::Shadows;
use crate::spots::{CAPACITY, Spots};
use crate::surface::Surfaces;
use crate::view::Subject;

const CENTRES: [f32; LANES] = [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5];

/// One thread's tools.
pub(crate) struct Painter<'v> {
    view: &'v Subject<'v>,
    surfaces: Surfaces<'v>,
    spots: Box<Spots>,
    /// A row's triangles, without those of the pixels that are blended.
    unblended: Vec<u32>,
    shares: Vec<Share>,
    colours: Vec<Vec3>,
    points_shaded: usize,
}

impl<'v> Painter<'v> {
    pub(crate) fn new(view: &'v Subject<'v>) -> Self {
        Self {
            view,
            surfaces: Surfaces::new(view),
            spots: Spots::new(view.shadows.map_or(0, Shadows::lamp_count)),
            unblended: Vec::new(),
            shares: Vec::new(),
            colours: Vec::new(),
            points_shaded: 0,
        }
    }

    /// Paints the rows from `top` on, and returns how many points it shaded. `painted` has, for each row,
    /// the columns that may hold anything but the background, and is brought up to date.
    pub(crate) fn paint_band(
        &mut self,
        top: usize,
        band: &mut [[u8; 4]],
        painted: &mut [Range<usize>],
    ) -> Result<usize, Error> {
        self.surfaces.forget();
        self.spots.clear();
        self.points_shaded = 0;
        let width = self.view.sampled.centres.size().0 as usize;
        let mut parts = Reader::new(&self.view.sampled, top..top + painted.len());
        for (y, (row, painted)) in (top..).zip(band.chunks_mut(width).zip(painted)) {
            row[std::mem::replace(painted, 0..width)].fill(self.view.background);
            *painted = self.paint_row(y, &mut parts, row)?;
        }
        Ok(self.points_shaded)
    }

    /// Returns the columns that it may have changed.
    fn paint_row(
        &mut self,
        y: usize,
        reader: &mut Reader,
        row: &mut [[u8; 4]],
    ) -> Result<Range<usize>, Error> {
        let Sampled { centres, parts, .. } = self.view.sampled;
        let in_image = y * row.len()..(y + 1) * row.len();
        let (triangles, depths) =
            (&centres.triangles()[in_image.clone()], &centres.depths()[in_image]);
        self.shares.clear();
        reader.for_each_pixel(y, |pixel| {
            let x = usize::from(pixel[0].x);
            blend::share_out(pixel, (triangles[x], depths[x]), parts.offsets(), &mut self.shares);
        });
        let (Some(first), Some(last)) = (self.shares.first(), self.shares.last()) else {
            return self.paint_centres(y, triangles, depths, row);
        };
        let blended = usize::from(first.x)..usize::from(last.x) + 1;
        let mut unblended = std::mem::take(&mut self.unblended);
        triangles.clone_into(&mut unblended);
        for share in &self.shares {
            unblended[usize::from(share.x)] = Pixels::NOTHING;
        }
        let plain = self.paint_centres(y, &unblended, depths, row)?;
        self.unblended = unblended;
        self.paint_blended(parts.top() + y, row)?;
        Ok(if plain.is_empty() {
            blended
        } else {
            plain.start.min(blended.start)..plain.end.max(blended.end)
        })
    }

    fn paint_centres(
        &mut self,
        y: usize,
        triangles: &[u32],
        depths: &[f32],
        row: &mut [[u8; 4]],
    ) -> Result<Range<usize>, Error> {
        dispatch!(self.view.level, simd => self.centres(simd, y, (triangles, depths), row))
    }

    #[inline(always)]
    fn centres<S: Simd>(
        &mut self,
        simd: S,
        y: usize,
        (triangles, depths): (&[u32], &[f32]),
        row: &mut [[u8; 4]],
    ) -> Result<Range<usize>, Error> {
        let (columns, rows) = self.view.sampled.centres.drawn_area();
        let in_view = self.view.sampled.parts.top() + y;
        let start = columns.start as usize / LANES * LANES;
        let end = if rows.contains(&(y as u32)) {
            (columns.end as usize).next_multiple_of(LANES)
        } else {
            start
        };
        let (whole, rest) = triangles[start..end.min(triangles.len())].as_chunks::<LANES>();
        let last = padded(rest, Pixels::NOTHING);
        let mut painted = 0..0;
        for (index, group) in whole.iter().chain([&last]).enumerate() {
            let first = start + index * LANES;
            if *group != [Pixels::NOTHING; LANES] {
                painted = if painted.is_empty() { first } else { painted.start }
                    ..row.len().min(first + LANES);
                self.push_group(
                    simd,
                    Vec2::new(first as f32, in_view as f32),
                    group,
                    &depths[first..],
                );
            }
            if self.spots.len == CAPACITY || (index == whole.len() && self.spots.len > 0) {
                self.shade()?;
                self.write_groups(simd, row);
                self.spots.clear();
            }
        }
        Ok(painted)
    }

    #[inline(always)]
    fn push_group<S: Simd>(
        &mut self,
        simd: S,
        corner: Vec2,
        triangles: &[u32; LANES],
        depths: &[f32],
    ) {
        let spots = &mut *self.spots;
        let own = spots.len..spots.len + LANES;
        spots.triangles[own.clone()].copy_from_slice(triangles);
        (f32x8::load_array(simd, CENTRES) + corner.x).store_slice(&mut spots.xs[own.clone()]);
        spots.ys[own.clone()].fill(corner.y + 0.5);
        let depths = depths.first_chunk().copied().unwrap_or_else(|| padded(depths, 0.0));
        spots.depths[own].copy_from_slice(&depths);
        spots.len += LANES;
    }

    #[inline(always)]
    fn write_groups<S: Simd>(&self, simd: S, row: &mut [[u8; 4]]) {
        let (spots, bytes) = (&*self.spots, srgb::byte_table());
        let mut steps = [[0; CAPACITY]; 3];
        for first in (0..spots.len).step_by(LANES) {
            for (steps, values) in steps.iter_mut().zip(&spots.colours) {
                let scaled = f32x8::from_slice(simd, &values[first..first + LANES])
                    * f32::from(u16::MAX)
                    + 0.5;
                scaled.to_int::<i32x8<S>>().store_slice(&mut steps[first..first + LANES]);
            }
        }
        let background = u32x8::splat(simd, u32::from_le_bytes(self.view.background));
        for first in (0..spots.len).step_by(LANES) {
            let mut colours = u32x8::splat(simd, 0xff << 24);
            for (steps, shift) in steps.iter().zip([0, 8, 16]) {
                let steps = &steps[first..first + LANES];
                colours |=
                    u32x8::from_fn(simd, |lane| bytes[usize::from(steps[lane] as u16)].into())
                        << shift;
            }
            let is_blank = u32x8::from_slice(simd, &spots.triangles[first..first + LANES])
                .simd_eq(Pixels::NOTHING);
            let pixels = is_blank.select(background, colours).to_array().map(u32::to_le_bytes);
            let rest = &mut row[spots.xs[first] as i32 as usize..];
            match rest.first_chunk_mut() {
                Some(whole) => *whole = pixels,
                None => rest.copy_from_slice(&pixels[..rest.len()]),
            }
        }
    }

    /// Paints the shares, which are those of this row of the view.
    fn paint_blended(&mut self, y: usize, row: &mut [[u8; 4]]) -> Result<(), Error> {
        let shares = std::mem::take(&mut self.shares);
        self.colours.clear();
        for batch in shares.chunks(CAPACITY) {
            for share in batch.iter().filter(|it| it.triangle != Pixels::NOTHING) {
                let centre = Vec2::new(share.x.into(), y as f32) + 0.5;
                self.spots.push(share.triangle, centre + share.offset, share.depth);
            }
            self.shade()?;
            self.colours.extend((0..self.spots.len).map(|index| self.spots.colour(index)));
            self.spots.clear();
        }

        let mut colours = self.colours.iter().copied();
        for pixel in shares.chunk_by(|a, b| a.x == b.x) {
            row[usize::from(pixel[0].x)] =
                blend::blended(pixel, &mut colours, self.view.background);
        }
        self.shares = shares;
        Ok(())
    }

    #[inline(never)]
    fn shade(&mut self) -> Result<(), Error> {
        let spots = &mut *self.spots;
        self.points_shaded +=
            spots.triangles[..spots.len].iter().filter(|&&it| it != Pixels::NOTHING).count();
        dispatch!(self.view.level, simd => self.surfaces.describe(simd, spots))?;
        rig::light(self.view.level, self.view.rig, spots);
        Ok(())
    }
}

/// Fills up the group at the end of a row.
#[cold]
fn padded<T: Copy>(values: &[T], filling: T) -> [T; LANES] {
    std::array::from_fn(|lane| values.get(lane).copied().unwrap_or(filling))
}
