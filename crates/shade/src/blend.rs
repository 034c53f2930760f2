//! From the parts of a pixel to one point on each of its triangles, and from their colours to the pixel's.

use hither_stage::Pixels;
use hither_stage::geometry::glam::{Vec2, Vec3, Vec4};
use hither_stage::geometry::srgb;

use crate::parts::Part;

/// All that one triangle has of one pixel.
#[derive(Clone, Copy)]
pub(crate) struct Share {
    pub(crate) x: u16,
    pub(crate) triangle: u32,
    /// The mean of its samples, from the pixel's centre. Unlike the centre, that is inside the triangle.
    pub(crate) offset: Vec2,
    pub(crate) depth: f32,
    /// Those of a pixel add up to 1.
    pub(crate) weight: f32,
}

/// Appends the shares of one pixel, given its parts and the triangle and depth at its centre.
pub(crate) fn share_out(
    parts: &[Part],
    centre: (u32, f32),
    offsets: &[Vec2],
    shares: &mut Vec<Share>,
) {
    let recorded = parts.iter().fold(0_u32, |bits, part| bits | 1 << part.sample);
    let like_centre = (0..offsets.len() as u8).filter(|sample| recorded >> sample & 1 == 0);
    let like_centre = like_centre.map(|sample| Part {
        sample,
        triangle: centre.0,
        depth: centre.1,
        weight: 1.0,
        ..parts[0]
    });

    let mut of_centre: &[Part] = &[];
    for own in parts.chunk_by(|a, b| a.triangle == b.triangle) {
        if own[0].triangle == centre.0 {
            of_centre = own;
        } else {
            shares.extend(Share::of(own.iter().copied(), offsets));
        }
    }
    shares.extend(Share::of(of_centre.iter().copied().chain(like_centre), offsets));
}

impl Share {
    /// `None` if the parts weigh nothing.
    fn of(parts: impl Iterator<Item = Part>, offsets: &[Vec2]) -> Option<Self> {
        let (mut sum, mut last) = (Vec4::ZERO, None);
        for part in parts {
            sum += offsets[usize::from(part.sample)].extend(part.depth).extend(1.0) * part.weight;
            last = Some(part);
        }
        let (Part { x, triangle, .. }, mean) = (last.filter(|_| sum.w > 0.0)?, sum / sum.w);
        let weight = sum.w / offsets.len() as f32;
        Some(Self { x, triangle, offset: Vec2::new(mean.x, mean.y), depth: mean.z, weight })
    }
}

/// The colour of a pixel with these shares. `colours` gives that of each but the background's.
///
/// Light is added up in linear colour, and alpha is the share that is covered.
pub(crate) fn blended(
    shares: &[Share],
    colours: &mut impl Iterator<Item = Vec3>,
    background: [u8; 4],
) -> [u8; 4] {
    let [red, green, blue, alpha] = background;
    let behind = Vec3::from_array([red, green, blue].map(srgb::from_byte)).extend(1.0)
        * (f32::from(alpha) / 255.0);
    let mut sum = Vec4::ZERO;
    for share in shares {
        let own = if share.triangle == Pixels::NOTHING { None } else { colours.next() };
        sum += own.map_or(behind, |colour| colour.extend(1.0)) * share.weight;
    }
    if sum.w > 0.0 {
        let [red, green, blue] = (sum.truncate() / sum.w).to_array().map(srgb::to_byte);
        [red, green, blue, (sum.w * 255.0 + 0.5) as u8]
    } else {
        background
    }
}
