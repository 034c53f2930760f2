//! From a triangle's number to the colour and the normal at each of its points.
//!
//! A triangle is set up where it is first met, and remembered, since the next row mostly shows the same.
//! A batch's new triangles are set up together, so that the waits for their memory overlap.

mod detail;
mod placed;

use hither_stage::geometry::glam::{Vec2, Vec3, Vec4};
use hither_stage::geometry::{Finish, Gloss, Material};
use hither_stage::{Error, Pixels};

use self::detail::Detail;
use self::placed::Placed;
use crate::spots::{CAPACITY, Spots};
use crate::view::View;

/// A light blue-grey, for a surface that has no colour of any kind.
const PLAIN: Vec3 = Vec3::new(0.58, 0.66, 0.78);

/// The most surfaces that are remembered. They stay in the second-level cache.
const REMEMBERED: usize = 1 << 12;

/// Sets up surfaces for one thread.
pub(crate) struct Surfaces<'v> {
    view: &'v View<'v>,
    latest: Option<Placed<'v>>,
    /// A triangle's number and its place in `known`, at the number's hash.
    places: Vec<(u32, u16)>,
    known: Vec<Surface>,
    /// For the surfaces that need more than a normal and one colour.
    details: Vec<Detail<'v>>,
}

/// One triangle as the camera sees it.
struct Surface {
    /// The [normal](Spots::normals) at the anchor, and its change for a pixel across and for one down.
    normal: [Vec4; 3],
    /// The [finish](Spots::finishes), unless it varies.
    finish: Vec4,
    anchor: Vec2,
    detail: Option<u32>,
}

impl Surface {
    const BLANK: Self =
        Self { normal: [Vec4::ZERO; 3], finish: Vec4::ZERO, anchor: Vec2::ZERO, detail: None };
}

impl<'v> Surfaces<'v> {
    pub(crate) fn new(view: &'v View<'v>) -> Self {
        let mut surfaces = Self {
            view,
            latest: None,
            places: Vec::new(),
            known: Vec::with_capacity(REMEMBERED),
            details: Vec::new(),
        };
        surfaces.forget();
        surfaces
    }

    fn forget(&mut self) {
        self.places.clear();
        self.places.resize(REMEMBERED, (Pixels::NOTHING, 0));
        self.known.clear();
        self.known.push(Surface::BLANK);
        self.details.clear();
    }

    /// Finds what the surface is like at each point of a batch.
    #[inline(always)]
    pub(crate) fn describe(&mut self, spots: &mut Spots) -> Result<(), Error> {
        let places = self.look_up(spots)?;
        for (index, &place) in places.iter().enumerate().take(spots.len) {
            let Surface { normal: [at_anchor, across, down], finish, anchor, .. } =
                self.known[usize::from(place)];
            let (x, y) = (Vec4::splat(spots.xs[index]), Vec4::splat(spots.ys[index]));
            spots.normals[index] =
                (at_anchor + across * (x - anchor.x) + down * (y - anchor.y)).to_array();
            spots.finishes[index] = finish.to_array();
        }
        if !self.details.is_empty() {
            self.add_details(&places, spots);
        }
        Ok(())
    }

    /// Each point's place among the known surfaces.
    #[inline(always)]
    fn look_up(&mut self, spots: &Spots) -> Result<[u16; CAPACITY], Error> {
        if self.known.len() + CAPACITY > REMEMBERED {
            self.forget();
        }
        let (mut places, mut new, mut new_count) = ([0; CAPACITY], [0_u8; CAPACITY], 0);
        let table = &mut self.places[..REMEMBERED];
        for (index, (&number, place)) in
            spots.triangles.iter().zip(&mut places).take(spots.len).enumerate()
        {
            let entry = &mut table[hash(number)];
            if entry.0 != number {
                *entry = (number, (self.known.len() + new_count) as u16);
                new[new_count] = index as u8;
                new_count += 1;
            }
            *place = entry.1;
        }
        for index in new[..new_count].iter().map(|&it| usize::from(it)) {
            let surface = match spots.triangles[index] {
                Pixels::NOTHING => Surface::BLANK,
                number => self
                    .set_up(number, spots.position(index))
                    .ok_or(Error::UnknownTriangle(number))?,
            };
            self.known.push(surface);
        }
        Ok(places)
    }

    #[inline(always)]
    fn set_up(&mut self, number: u32, anchor: Vec2) -> Option<Surface> {
        let view = self.view;
        let triangle = view.scene.triangle(number)?;
        self.latest.take_if(|latest| !latest.is_of(triangle.instance()));
        let placed = self.latest.get_or_insert_with(|| Placed::new(view, triangle.instance()));
        let (normals, [at_anchor, across, down]) = placed.normals(triangle, anchor);

        let finish = Finish::of(view.scene, triangle);
        let gloss = gloss_of(&finish);
        let is_detailed =
            finish.colour_varies() || glow_of(&finish) != Vec3::ZERO || view.shadows.is_some();
        let detail = is_detailed.then(|| {
            self.details.push(Detail::new(view, triangle, finish, normals));
            self.details.len() as u32 - 1
        });
        Some(Surface {
            normal: [at_anchor.extend(gloss.exponent()), across.extend(0.0), down.extend(0.0)],
            finish: colour_of(&finish, Vec3::X, [Vec3::ZERO; 2]).extend(gloss.strength()),
            anchor,
            detail,
        })
    }

    fn add_details(&self, places: &[u16], spots: &mut Spots) {
        for (index, &place) in places.iter().enumerate().take(spots.len) {
            if let Some(detail) = self.known[usize::from(place)].detail {
                self.details[detail as usize].describe(self.view, spots, index);
            }
        }
    }
}

/// Multiplies by the golden ratio, which spreads out numbers that come in any even steps.
#[inline(always)]
fn hash(number: u32) -> usize {
    (number.wrapping_mul(0x9e37_79b9) >> (u32::BITS - REMEMBERED.ilog2())) as usize
}

/// From 0 to 1, at a point and over a footprint as for [`Finish::colour_at`].
#[inline]
pub(crate) fn colour_of(finish: &Finish, weights: Vec3, footprint: [Vec3; 2]) -> Vec3 {
    finish.colour_at(weights, footprint).map_or(PLAIN, |colour| not_negative(colour).min(Vec3::ONE))
}

#[inline]
pub(crate) fn gloss_of(finish: &Finish) -> Gloss {
    finish.material().map(Material::gloss).unwrap_or_default()
}

#[inline]
pub(crate) fn glow_of(finish: &Finish) -> Vec3 {
    finish.material().map_or(Vec3::ZERO, |material| not_negative(material.emission()))
}

/// NaN becomes zero too.
#[inline]
fn not_negative(colour: Vec3) -> Vec3 {
    Vec3::select(colour.cmpgt(Vec3::ZERO), colour, Vec3::ZERO)
}
