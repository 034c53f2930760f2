//! A texture at one size.

use glam::{Vec2, Vec4};
use hither_base::threads;

use super::Wrap;
use crate::srgb;

/// The rows that a thread averages at a time.
const BAND_ROWS: usize = 32;

#[derive(PartialEq)]
pub(super) struct Level {
    size: [usize; 2],
    texels: Vec<[u8; 4]>,
}

impl Level {
    pub(super) fn new((width, height): (u32, u32), texels: Vec<[u8; 4]>) -> Self {
        Self { size: [width as usize, height as usize], texels }
    }

    pub(super) fn size(&self) -> (u32, u32) {
        (self.size[0] as u32, self.size[1] as u32)
    }

    #[inline]
    pub(super) fn extent(&self) -> Vec2 {
        Vec2::from_array(self.size.map(|side| side as f32))
    }

    /// The next smaller copy, averaged in linear light. `None` once there is only one texel.
    pub(super) fn halved(&self) -> Option<Self> {
        self.texels.get(1)?;
        let size = self.size.map(|side| (side / 2).max(1));
        // Where a side is odd, some texels stand for three.
        let sources = |index: usize, axis: usize| {
            index * self.size[axis] / size[axis]..(index + 1) * self.size[axis] / size[axis]
        };
        let mut texels = vec![[0; 4]; size[0] * size[1]];
        let fill_row = |y: usize, row: &mut [[u8; 4]]| {
            let rows = sources(y, 1);
            for (x, texel) in row.iter_mut().enumerate() {
                let columns = sources(x, 0);
                let line = |y: usize| columns.clone().map(|x| self.linear(x, y)).sum::<Vec4>();
                let mean =
                    rows.clone().map(line).sum::<Vec4>() / (rows.len() * columns.len()) as f32;
                let [red, green, blue] = mean.truncate().to_array().map(srgb::to_byte);
                *texel = [red, green, blue, (mean.w * 255.0 + 0.5) as u8];
            }
        };
        threads::for_each(texels.chunks_mut(BAND_ROWS * size[0]).enumerate(), |(index, band)| {
            for (y, row) in (index * BAND_ROWS..).zip(band.chunks_mut(size[0])) {
                fill_row(y, row);
            }
        });
        Some(Self { size, texels })
    }

    #[inline]
    pub(super) fn nearest(&self, point: Vec2, wrap: [Wrap; 2]) -> Vec4 {
        let place = (point * self.extent()).floor();
        let index = |axis: usize| wrapped(place[axis], self.size[axis], wrap[axis]);
        self.linear(index(0), index(1))
    }

    #[inline]
    pub(super) fn blended(&self, point: Vec2, wrap: [Wrap; 2]) -> Vec4 {
        let place = point * self.extent() - 0.5;
        let place = if place.is_finite() { place } else { Vec2::ZERO };
        let (first, share) = (place.floor(), place - place.floor());
        let [[left, right], [top, bottom]] = [0, 1].map(|axis| {
            [first[axis], first[axis] + 1.0].map(|it| wrapped(it, self.size[axis], wrap[axis]))
        });
        // In this form equal texels give exactly their own value, so that opaque stays opaque.
        let mix = |from: Vec4, to: Vec4, share: f32| from + (to - from) * share;
        let row = |y: usize| mix(self.linear(left, y), self.linear(right, y), share.x);
        mix(row(top), row(bottom), share.y)
    }

    #[inline]
    fn linear(&self, x: usize, y: usize) -> Vec4 {
        let [red, green, blue, alpha] = self.texels[y * self.size[0] + x];
        let alpha = f32::from(alpha) / 255.0;
        Vec4::new(srgb::from_byte(red), srgb::from_byte(green), srgb::from_byte(blue), alpha)
    }
}

/// The texel that a whole number stands for, along an axis that has `count` of them.
#[inline]
fn wrapped(place: f32, count: usize, wrap: Wrap) -> usize {
    let (index, count) = (place as i64, count as i64);
    let within = match wrap {
        _ if (0..count).contains(&index) => index,
        Wrap::Repeat => index.rem_euclid(count),
        Wrap::Clamp => index.clamp(0, count - 1),
        Wrap::Mirror => {
            let in_pair = index.rem_euclid(2 * count);
            in_pair.min(2 * count - 1 - in_pair)
        }
    };
    within as usize
}
