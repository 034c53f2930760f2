//! The filaments that were painted on a triangle.
//!
//! A slicer cuts the triangle into ever smaller ones along the brush's edge, and writes that tree depth
//! first in hexadecimal digits, from the last to the first. A digit's low two bits count the sides that are
//! cut. If none is, the high two are the filament, or else 3 to say that a greater number follows.

use crate::warning::Warnings;

/// The two families of slicers write filaments beyond the sixteenth differently.
#[derive(Clone, Copy)]
pub(in crate::three_mf) enum Brush {
    Bambu,
    Prusa,
}

/// The shares of a triangle that its pieces have, for each count of cut sides. The last is written first.
const PIECES: [&[f64]; 4] = [&[], &[0.5, 0.5], &[0.25, 0.25, 0.5], &[0.25; 4]];

impl Brush {
    /// The filament that covers most of the triangle, of which 0 is that of its volume.
    pub(in crate::three_mf) fn main_filament(self, code: &str, warnings: &mut Warnings) -> u16 {
        let Some(shares) = self.shares(code) else {
            if !code.is_empty() {
                warnings.leave_out("paint that cannot be read");
            }
            return 0;
        };
        if shares.len() > 1 {
            warnings.leave_out("paint that is finer than a triangle");
        }
        shares.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(filament, _)| filament)
    }

    /// In the order of the filaments.
    fn shares(self, code: &str) -> Option<Vec<(u16, f64)>> {
        let mut digits = code.chars().rev().map_while(|it| it.to_digit(16)).map(|it| it as u16);
        let (mut shares, mut waiting) = (Vec::new(), vec![1.0]);
        while let Some(share) = waiting.pop() {
            let digit = digits.next()?;
            match (PIECES[usize::from(digit & 3)], digit >> 2) {
                ([], 3) => add(&mut shares, self.greater(&mut digits)?, share),
                ([], filament) => add(&mut shares, filament, share),
                (pieces, _) => waiting.extend(pieces.iter().map(|piece| piece * share)),
            }
        }
        Some(shares)
    }

    /// A filament from the third on.
    fn greater(self, digits: &mut impl Iterator<Item = u16>) -> Option<u16> {
        let mut filament = 3_u16;
        loop {
            match (self, digits.next()?) {
                (Self::Prusa, 14) => return Some(17 + digits.next()? + 16 * digits.next()?),
                (Self::Bambu, 15) => filament = filament.checked_add(15)?,
                (_, digit) => return filament.checked_add(digit),
            }
        }
    }
}

fn add(shares: &mut Vec<(u16, f64)>, filament: u16, share: f64) {
    match shares.binary_search_by_key(&filament, |entry| entry.0) {
        Ok(place) => shares[place].1 += share,
        Err(place) => shares.insert(place, (filament, share)),
    }
}
