//! From a triangle's number to the colour and the normal at each of its points.
//!
//! A triangle is set up where it is first met, and remembered, since the next row mostly shows the same.
//! A batch's new triangles are set up together, on vectors.

mod detail;
mod look;
mod normals;

use std::hint::select_unpredictable;

use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x8, u32x8};
use hither_stage::geometry::glam::Vec4;
use hither_stage::geometry::{Finish, SceneTriangle};
use hither_stage::{Error, Pixels};

use self::detail::Detail;
pub(crate) use self::look::Look;
use self::normals::Placed;
use crate::lanes::LANES;
use crate::smoothing::Facets;
use crate::spots::{CAPACITY, Spots};
use crate::view::Subject;

/// The most surfaces that are remembered. They stay in the second-level cache.
const REMEMBERED: usize = 1 << 11;

/// Sets up surfaces for one thread.
pub(crate) struct Surfaces<'v> {
    view: &'v Subject<'v>,
    /// The instance of the latest triangle, and its look if all its triangles have the same.
    latest: Option<(Placed<'v>, Option<Look>)>,
    /// A triangle's number and its place in `known`, at the number's hash.
    places: Vec<(u32, u16)>,
    known: Box<[Surface]>,
    known_count: usize,
    /// For those that need more than a normal and one colour. It ends with the last of them.
    details: Vec<Option<Detail<'v>>>,
    /// The new triangles of a batch, and the x and the y at which each was met.
    new: Vec<(Facets, [[f32; LANES]; 2])>,
}

/// One triangle as the camera sees it, in one line of the cache.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Surface {
    /// The [normal](Spots::normals) at the image's corner, and its change for a pixel across and down.
    normal: [Vec4; 3],
    /// The [finish](Spots::finishes), unless it varies.
    finish: Vec4,
}

impl<'v> Surfaces<'v> {
    /// It must [forget](Self::forget) before its first use.
    pub(crate) fn new(view: &'v Subject<'v>) -> Self {
        Self {
            view,
            latest: None,
            places: Vec::new(),
            known: vec![Surface::default(); REMEMBERED].into(),
            known_count: 0,
            details: Vec::new(),
            new: vec![Default::default(); CAPACITY / LANES],
        }
    }

    pub(crate) fn forget(&mut self) {
        self.places.clear();
        self.places.resize(REMEMBERED, (Pixels::NOTHING, 0));
        // The first is for the points that show nothing.
        self.known_count = 1;
        self.details.clear();
    }

    /// Finds what the surface is like at each point of a batch.
    #[inline(always)]
    pub(crate) fn describe<S: Simd>(&mut self, simd: S, spots: &mut Spots) -> Result<(), Error> {
        if self.known_count + CAPACITY > REMEMBERED {
            self.forget();
        }
        let (mut places, mut new) = ([0; CAPACITY + LANES], [0; CAPACITY]);
        let mut new = self.look_up(simd, spots, &mut places, &mut new);
        while !new.is_empty() {
            new = &new[self.set_up_some(simd, spots, new)?..];
        }
        let known = &self.known[..REMEMBERED];
        for first in (0..spots.len.min(CAPACITY)).step_by(LANES) {
            for index in (first..first + LANES).map(|index| index % CAPACITY) {
                let Surface { normal: [at_corner, across, down], finish } =
                    known[usize::from(places[index]) % REMEMBERED];
                spots.normals[index] =
                    (at_corner + across * spots.xs[index] + down * spots.ys[index]).to_array();
                spots.finishes[index] = finish.to_array();
            }
        }
        if !self.details.is_empty() {
            self.add_details(&places, spots);
        }
        Ok(())
    }

    /// Finds each point's place among the surfaces, and returns the points at which a new one is met. Which
    /// those are cannot be predicted, so there is no branch.
    #[inline(always)]
    fn look_up<'n, S: Simd>(
        &mut self,
        simd: S,
        spots: &Spots,
        places: &mut [u16; CAPACITY + LANES],
        new: &'n mut [u8; CAPACITY],
    ) -> &'n [u8] {
        let (table, first_free, mut count) = (&mut self.places[..REMEMBERED], self.known_count, 0);
        for first in (0..spots.len).step_by(u64::BITS as usize) {
            let mut starts = run_starts(simd, &spots.triangles[first..], spots.len - first);
            while starts != 0 {
                let index = (first + starts.trailing_zeros() as usize) % CAPACITY;
                starts &= starts - 1;
                let number = spots.triangles[index];
                let entry = &mut table[hash(number)];
                let is_new = entry.0 != number;
                *entry =
                    (number, select_unpredictable(is_new, (first_free + count) as u16, entry.1));
                // The next run overwrites what is too much.
                places[index..index + LANES].fill(entry.1);
                new[count % CAPACITY] = index as u8;
                count += usize::from(is_new);
            }
        }
        &new[..count]
    }

    /// Sets up the triangles at the first of these points, as far as they are of one instance. Returns how
    /// many.
    #[inline(always)]
    fn set_up_some<S: Simd>(
        &mut self,
        simd: S,
        spots: &Spots,
        points: &[u8],
    ) -> Result<usize, Error> {
        let (view, number_at) = (self.view, |point: u8| spots.triangles[usize::from(point)]);
        let first = match number_at(points[0]) {
            Pixels::NOTHING => {
                self.known[self.known_count] = Surface::default();
                self.known_count += 1;
                return Ok(1);
            }
            number => view.scene.triangle(number).ok_or(Error::UnknownTriangle(number))?,
        };
        self.latest.take_if(|(placed, _)| !std::ptr::eq(placed.instance, first.instance()));
        let (placed, common) = self
            .latest
            .get_or_insert_with(|| (Placed::new(view, first.instance()), common_look(view, first)));

        let numbers = placed.instance.triangle_numbers();
        let points =
            &points[..points.iter().take_while(|&&it| numbers.contains(&number_at(it))).count()];
        let index_at = |&point: &u8| (number_at(point) - numbers.start) as usize;
        placed.prefetch(points.iter().map(index_at));
        for (points, (facets, [xs, ys])) in points.chunks(LANES).zip(&mut self.new) {
            for (lane, &point) in (0..LANES).zip(points) {
                facets.set(lane, &placed.facet(index_at(&point)));
                [xs[lane], ys[lane]] = spots.position(point.into()).to_array();
            }
        }

        for (points, (facets, [xs, ys])) in points.chunks(LANES).zip(&self.new) {
            let normals = placed.normals(
                simd,
                facets,
                [f32x8::load_array_ref(simd, xs), f32x8::load_array_ref(simd, ys)],
            );
            let linear = [
                normals.linear[0].by_lane(),
                normals.linear[1].by_lane(),
                normals.linear[2].by_lane(),
            ];
            let new = &mut self.known[self.known_count..][..points.len()];
            for (lane, surface) in (0..LANES).zip(new) {
                let look = if let Some(look) = common {
                    *look
                } else {
                    let number = number_at(points[lane]);
                    let triangle =
                        view.scene.triangle(number).ok_or(Error::UnknownTriangle(number))?;
                    let at_corners = normals.at_corners.map(|normal| normal.in_lane(lane));
                    Detail::if_needed(
                        view,
                        triangle,
                        at_corners,
                        (&mut self.details, self.known_count + lane),
                    )
                };
                let [at_corner, across, down] =
                    [linear[0][lane], linear[1][lane], linear[2][lane]].map(Vec4::from_array);
                *surface = Surface {
                    normal: [at_corner + Vec4::W * look.gloss.exponent(), across, down],
                    finish: look.colour.extend(look.gloss.strength()),
                };
            }
            self.known_count += points.len();
        }
        Ok(points.len())
    }

    fn add_details(&self, places: &[u16], spots: &mut Spots) {
        for (index, &place) in places.iter().enumerate().take(spots.len) {
            if let Some(detail) = self.details.get(usize::from(place)).and_then(Option::as_ref) {
                detail.describe(self.view, spots, index);
            }
        }
    }
}

/// The look of all the triangles of this one's instance, if they have the same and need no detail.
fn common_look(view: &Subject, triangle: SceneTriangle) -> Option<Look> {
    let finish = Finish::of(view.scene, triangle);
    let look = Look::of(&finish);
    (triangle.instance().mesh().has_one_finish() && !Detail::is_needed(view, &finish, &look))
        .then_some(look)
}

/// A bit for each of the first 64 points, or of so many, that starts a group or has another triangle than
/// the one before.
#[inline(always)]
fn run_starts<S: Simd>(simd: S, triangles: &[u32], count: usize) -> u64 {
    let mut starts = 0;
    for (index, group) in triangles[..64].as_chunks::<LANES>().0.iter().enumerate() {
        let group = u32x8::load_array_ref(simd, group);
        let before = group.slide::<{ LANES - 1 }>(group);
        starts |= (group.simd_ne(before).to_bitmask() | 1) << (index * LANES);
    }
    starts & u64::MAX >> 64_usize.saturating_sub(count)
}

/// Multiplies by the golden ratio, which spreads out numbers that come in any even steps.
#[inline(always)]
fn hash(number: u32) -> usize {
    (number.wrapping_mul(0x9e37_79b9) >> (u32::BITS - REMEMBERED.ilog2())) as usize
}
