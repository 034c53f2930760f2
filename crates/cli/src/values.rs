//! Reads the values of options. Clap puts the option's name in front of each message.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use hither::Camera;
use hither::glam::DVec3;
use hither::raster::Rect;
use hither::shade::Shading;

pub(crate) const SHADINGS: &[(&str, Shading)] =
    &[("smooth", Shading::Smooth), ("flat", Shading::Flat), ("unlit", Shading::Unlit)];

/// Accepts the names in a table, in any letter case.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    table: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(table.iter().map(|(name, _)| name)).try_map(|given| {
        let row = table.iter().find(|(name, _)| name.eq_ignore_ascii_case(&given));
        row.map(|&(_, value)| value).ok_or("it is not one of the possible values")
    })
}

pub(crate) fn size(text: &str) -> Result<(u32, u32), String> {
    let side = |it: &str| it.trim().parse().ok().filter(|it| (1..=Camera::MAX_SIDE).contains(it));
    let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    let sides = side(width).zip(side(height));
    sides.ok_or_else(|| {
        format!(
            "give a width and a height from 1 to {}, such as 1920x1080, or one side of a square",
            Camera::MAX_SIDE
        )
    })
}

pub(crate) fn vector(text: &str) -> Result<DVec3, &'static str> {
    let numbers: Result<Vec<f64>, _> = text.split(',').map(|it| it.trim().parse()).collect();
    match numbers.as_deref() {
        Ok(&[x, y, z]) if DVec3::new(x, y, z).is_finite() => Ok(DVec3::new(x, y, z)),
        _ => Err("give three finite numbers with commas between them, such as 3,-2,0.5"),
    }
}

pub(crate) fn direction(text: &str) -> Result<DVec3, &'static str> {
    Some(vector(text)?).filter(|&it| it != DVec3::ZERO).ok_or("a direction cannot be zero")
}

pub(crate) fn rectangle(text: &str) -> Result<Rect, &'static str> {
    let numbers: Result<Vec<i32>, _> = text.split(',').map(|it| it.trim().parse()).collect();
    match numbers.as_deref() {
        Ok(&[x, y, width @ 0..=i32::MAX, height @ 0..=i32::MAX]) => {
            Ok(Rect::new(x..x.saturating_add(width), y..y.saturating_add(height)))
        }
        _ => {
            Err("give the left, the top, the width and the height in pixels, such as 10,20,300,200")
        }
    }
}

pub(crate) fn share(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|it| (0.0..=1.0).contains(it))
        .ok_or("give a number from 0 to 1")
}

pub(crate) fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.trim().parse().ok().filter(|it: &f64| it.is_finite() && *it > 0.0);
    number.ok_or("give a number above 0, such as 2.5")
}

/// sRGB and alpha.
pub(crate) fn colour(text: &str) -> Result<[u8; 4], &'static str> {
    let text = text.to_ascii_lowercase();
    let digits = match text.as_str() {
        "white" => "ffffff",
        "black" => "000000",
        "transparent" => "00000000",
        other => other.strip_prefix('#').unwrap_or(other),
    };
    match (digits.len(), u32::from_str_radix(digits, 16)) {
        (6, Ok(rgb)) if !digits.starts_with('+') => Ok((rgb << 8 | 0xff).to_be_bytes()),
        (8, Ok(rgba)) if !digits.starts_with('+') => Ok(rgba.to_be_bytes()),
        _ => Err("give white, black, transparent, or hexadecimal RRGGBB or RRGGBBAA"),
    }
}
