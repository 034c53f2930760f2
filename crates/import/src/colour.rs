//! Colours as files give them, brought into linear RGB.

use hither_geometry::glam::{DVec3, Vec3};
use hither_geometry::srgb;

/// From sRGB channels that run from 0 to `full`.
pub(crate) fn from_srgb(channels: DVec3, full: f64) -> Vec3 {
    Vec3::from_array(channels.to_array().map(|channel| match channel as u8 {
        byte if full == 255.0 && f64::from(byte) == channel => srgb::from_byte(byte),
        _ => srgb::decode(channel / full) as f32,
    }))
}

/// Converts sRGB colours in a format that lets them run either to 1 or to 255 without saying
/// which. The brightest decides for all, so that a dark colour is not taken for a bright one.
pub(crate) fn from_srgb_of_unknown_range(colours: &mut [Vec3]) {
    // Colours that were computed can overshoot 1 a little, but not as far as the next byte.
    let full = if colours.iter().any(|colour| colour.max_element() >= 2.0) { 255.0 } else { 1.0 };
    for colour in colours {
        *colour = if colour.is_nan() { Vec3::ONE } else { from_srgb(colour.as_dvec3(), full) };
    }
}

/// The sRGB colours, of unknown range, that some of a list's entries have. They take no memory
/// while none has one.
#[derive(Default)]
pub(crate) struct Colours {
    /// As far as the latest entry with a colour, and NaN for those without.
    given: Vec<Vec3>,
    count: usize,
}

impl Colours {
    #[inline]
    pub(crate) fn push(&mut self, colour: Option<Vec3>) {
        if let Some(colour) = colour {
            self.given.resize(self.count, Vec3::NAN);
            self.given.push(colour);
        }
        self.count += 1;
    }

    /// A colour for each entry, and white for those without, unless none has one.
    pub(crate) fn into_linear(mut self) -> Option<Vec<Vec3>> {
        self.given.first()?;
        self.given.resize(self.count, Vec3::NAN);
        from_srgb_of_unknown_range(&mut self.given);
        Some(self.given)
    }
}

/// Whether an alpha of unknown range lets something show through. Programs that have none write either
/// extreme.
pub(crate) fn is_translucent(alpha: f64) -> bool {
    ![0.0, 1.0, 255.0, 65535.0].contains(&alpha)
}

/// The feature that [`is_translucent`] finds.
pub(crate) const ALPHA: &str = "the alpha of colours";
